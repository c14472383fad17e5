"""The satellite or reanalysis grid that lies under the stations.

`load.load_background` is the way in. Each path that the study names goes to a reader in `formats`; `power_service`
fetches such files. What the readers find is averaged into `normals`, sampled over the country (`layer`) and put into
kWh/m² a day (`units`, `plausibility`). `blend` lays the layers over the `builtin` grid. The result is a
`background.Background`: a smooth part on `nodes` 0.25° apart, and fine detail that is read a window at a time.
Where a study has no station, `power_cells` gives normals that stand in for them.
"""
