"""From a DEM, or the built-in elevation, to the height, slope and horizons of cells, and the coast."""
