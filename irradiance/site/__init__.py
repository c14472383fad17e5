"""From a `request` about one place, through its `days` in steps of five minutes, to its `tables`."""
