"""Choosing places once the grid is mapped: where to build, and where to measure.

    selection, footprint   the candidates of `gis.planning` become spread sites, each fitted onto eligible land
    town_land              and off the towns that the land cover misses
    sites, variability     their table, with cost, P50 and P90, and the ranks that the uncertainty allows
    next_stations          the towns where a pyranometer would most reduce that uncertainty
    statements             what summary.json says of it all

`plan` runs these in turn, on what a study hands over as an `atlas.Atlas`.
"""
