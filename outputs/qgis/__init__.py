"""Sunzone in QGIS, written without QGIS being installed.

`project` writes a results folder's styles and project as XML: `raster_styles` and `vector_styles` say how each layer
looks, and `tree` where it stands. `plugin_zip` packs the Processing plugin, whose source is in plugin/.
"""
