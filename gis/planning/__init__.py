"""From the tallies of tiles to tables for planners: resource, land, yield and cost, with their errors."""
