"""Sunlight: each zone's best-ranked model, run over a raster grid.

`atmosphere` gives the sun and the air of a place and day, and `models` turn them into irradiance. `ranking` scores
the models against measurements and chooses each zone's. `mapping` runs that model over the grid, scaled to the
stations, and `pv` carries the result to tilted planes and PV output. `site` does the same for one place, by the hour.
"""
