"""A results folder: staged in a `workspace`, published whole, and opened again as `Results`."""
