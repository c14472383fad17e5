"""From beam and diffuse on open, level ground to a tilted plane, PV output, and the shade of terrain."""
