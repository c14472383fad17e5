"""Everything that is written to a results folder. Nothing here computes a result.

Tiles become GeoTIFFs in `rasters`, and `results` publishes them with the tables, all at once. From that folder alone
come the `qgis` project, the `webmap`, and the `report` with its `figures`, all in the words of `text`.
"""
