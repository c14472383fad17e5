"""Users' rasters, in any CRS and resolution, sampled at points or on the atlas's grid a window at a time."""
