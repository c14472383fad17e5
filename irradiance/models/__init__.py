"""From the sun and the air to irradiance.

Every model is a function with a line in `catalogue`. `clear_days` runs a clear-sky model through whole days, and
`decomposition` splits a month's global irradiation into beam and diffuse.
"""
