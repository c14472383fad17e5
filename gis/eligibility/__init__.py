"""From land cover, slope and the user's layers to the share of each cell on which a plant may stand.

`settings` chooses the `rules`. `land_cover` (with its `legends`), `steep_land`, `remote_land` and `exclusion_layers`
each say what they would take at points; `eligible_land` averages that over the cells, and applies one after another.
"""
