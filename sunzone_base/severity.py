"""How much each warning matters, so that the worst can be told first."""

# Worst first. A code that is not listed ranks with OTHER.
OTHER = "*"
_CODES = f"""
    no_stations radiation_from_temperature lone_sensor_disagrees stations_unlike_background background_far_from_builtin
    prices_in_dollars few_stations wide_temperature_range background_no_cell highland_estimate beyond_reach
    above_stations snow_not_counted

    not_read no_position column_not_read far_stations suspect_radiation suspect_sunshine suspect_temperature wrong_clock
    territories_left_out background_partial dem_partial no_sites no_exclusions
    mostly_water line_leaves_land rugged_land

    radiation_from_sunshine radiation_from_derived radiation_from_satellite {OTHER}

    values_set_aside suspect_sensor_level unconfirmed_model slope_not_applied zoning_weak zoning_parameter_dropped
    zoning_value_interpolated zoning_odd_station zoning_cool_climate unit_inferred encoding footnote wmo_copies
""".split()


def severity_rank(code: str) -> int:
    """Lowest for a map that may be wrong; then come data left out, weak evidence, and remarks on the method."""
    return _CODES.index(code if code in _CODES else OTHER)
