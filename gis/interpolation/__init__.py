"""From stations' values to any place by kriging, and from a coarse lattice of places to many cells."""
