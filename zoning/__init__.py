"""Climatic zones: normalise, weight and cluster the stations, then carry their zones over the country.

`parameters` normalises and weights the yearly means, and `cluster` groups the stations by them. `fields` interpolates
the parameters, `surface` gives any place its zone, and `zone_map` tidies that into a grid and polygons.
"""
