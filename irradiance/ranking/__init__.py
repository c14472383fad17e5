"""From measurements to each zone's model.

`bench` runs every candidate beside the measured series, and `on_series` ranks them on its daily errors. Without
series, `on_months` ranks them on held-out monthly means. `choice` takes the winner. `held_out` has the folds and the
scores by which the whole map is validated.
"""
