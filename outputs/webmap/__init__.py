"""The web map: one HTML file that holds everything it shows.

`content` gathers a results folder's `outlines`, `stations`, `places` and `power_lines`; the `rasters` take the room
that is left. `page` puts it all into the template in assets/, with the scripts that draw it.
"""
