"""From an outline, a resolution and a CRS to a grid; from the grid to tiles; and the tiles to their workers."""
