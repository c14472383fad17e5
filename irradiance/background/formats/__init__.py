"""Readers of gridded radiation. A new format is one module with `recognises` and `read`, and one entry in `read`.

`files` lists what is behind a path. Each reader turns its files into `part.Part`s, which say what a file holds, where
and when, and how to read a window of it. `names` reads what the files' names say.
"""
