"""The best-ranked model of each zone, run over a raster grid.

`model_inputs` gives the models their air and `weather` at any place. The `clear_sky_index` is radiation over a model's:
a background's, corrected by the `station_radiation` as their errors and the `background_errors` warrant. `uncertainty`
and `evidence` say how sure it is and what it rests on. `estimate` is each zone's model times that index, and `tiles`
samples it on the grid, by way of the `grid_` modules.
"""
