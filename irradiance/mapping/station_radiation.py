"""The stations' monthly radiation as the map takes it: each value with its source and its likely error."""

from dataclasses import dataclass

import numpy as np

from sunzone_base.arrays import Array

# The relative error of a yearly mean, by source: the part that a whole network shares, and each station's own.
# Pyranometers share their calibration; each one's own error is learnt when the stations are interpolated.
ERRORS = {
    "measured": (0.01, 0.0),
    "satellite": (0.04, 0.03),
    "derived": (0.05, 0.04),
    "sunshine": (0.04, 0.03),
    "temperature": (0.10, 0.09),
}


@dataclass(frozen=True)
class Radiation:
    """Monthly radiation of the stations. Errors are relative, and kept by month so that sources can mix."""

    ghi_kwh_m2_day: Array  # (12, stations), NaN where nothing could be said
    source: Array  # (12, stations), a key of ERRORS or "none"
    shared_error: Array  # (12, stations) standard deviation
    own_variance: Array  # (12, band, stations), as SeasonalField takes noise

    @property
    def station_source(self) -> Array:
        """The source of most of each station's known months."""
        counts = np.array([(self.source == name).sum(axis=0) for name in ERRORS])
        return np.where(counts.any(axis=0), np.array(list(ERRORS), object)[counts.argmax(axis=0)], "none")

    def station_errors(self) -> tuple[Array, Array]:
        """`shared_error` and `own_variance`, averaged over each station's known months."""
        months = np.maximum(np.isfinite(self.ghi_kwh_m2_day).sum(axis=0), 1)
        return self.shared_error.sum(axis=0) / months, self.own_variance.sum(axis=0) / months
