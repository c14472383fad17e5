"""The steps of a run, in order: `inputs`, `analysis`, `validation`, `mapping` and `products`."""
