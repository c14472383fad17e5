"""From layers of excluded land, as vectors or rasters, to the share of each cell that may be built on."""
