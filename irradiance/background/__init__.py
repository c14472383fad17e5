"""The satellite or reanalysis grid that lies under the stations.

`load.load_background` is the way in. Each path that the study names goes to a reader in `formats`, and `power` fetches
such files. What the readers find is averaged into normals (`normals`), sampled over the country and put into kWh/m² a
day (`layer`, `units`). `blend` lays these over the `builtin` grid, and the result is a `background.Background`: a
smooth part on `nodes` 0.25° apart, and fine detail that is read a window at a time.
"""
