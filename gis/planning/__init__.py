"""What an atlas means for a planner, gathered while the grid is mapped.

    power_lines, voltage, distance   the user's network, read and indexed before the long steps
    planner                          called for each tile: adds the rasters of eligible land, distance and cost, and
    tally, supply, candidates        keeps small sums by area, by cost and by patch of land, from which come
    area_tables, profiles            the tables of the country, its zones and its regions

`economics` and `uncertainty` hold the formulas. `gis.siting` then chooses places among the candidates.
"""
