"""From stations' values to any place, and from a few places to many cells.

`seasonal` splits twelve months into three bands, each with its `kriging` and its most probable `kernel`. The other
modules carry smooth or gridded values to the cells of a tile.
"""
