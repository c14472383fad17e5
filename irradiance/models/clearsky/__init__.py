"""Broadband models of a cloudless sky: functions of the zenith angle and an `Atmosphere`."""
