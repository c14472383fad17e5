"""The best-ranked model of each zone, run over a raster grid.

`model_inputs` gives the models their air and `weather` at any place. The `clear_sky_index` is the stations' radiation
over a model's, interpolated. `estimate` is each zone's model times that index, and `tiles` samples it on the grid.
"""
