"""From a file of a named format to readings: one module each, with `recognises` and `read`."""
