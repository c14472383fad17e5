"""The stations' monthly radiation as the map takes it: each value with its source and its likely error."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from gis.interpolation.seasonal import band_variances
from sunzone_base.arrays import DAYS_IN_MONTH, Array, ratio_or_zero


class SourceErrors(NamedTuple):
    """Assumed relative errors: of the yearly mean, and what the annual wave and the other seasons add to a month's."""

    shared: tuple[float, float, float]  # by a whole network
    own: tuple[float, float, float]  # each station's


# The best source first. Pyranometers share their calibration; each one's own error is learnt by the kriging.
ERRORS = {
    "measured": SourceErrors((0.01, 0.005, 0.005), (0.0, 0.0, 0.0)),
    "satellite": SourceErrors((0.04, 0.03, 0.02), (0.03, 0.03, 0.025)),
    "derived": SourceErrors((0.05, 0.04, 0.025), (0.04, 0.03, 0.025)),
    "sunshine": SourceErrors((0.04, 0.04, 0.025), (0.03, 0.025, 0.02)),
    "temperature": SourceErrors((0.10, 0.055, 0.04), (0.09, 0.06, 0.05)),
}
SAYS_NOTHING = 1e5  # the variance of a value that is to have no weight


@dataclass(frozen=True)
class Radiation:
    """Monthly radiation of the stations. Errors are relative, and kept by month so that sources can mix."""

    ghi_kwh_m2_day: Array  # (12, stations), NaN where nothing could be said
    source: Array  # (12, stations), a key of ERRORS or "none"
    shared_error: Array  # (12, stations) standard deviation
    own_variance: Array  # (12, band, stations), as SeasonalField takes noise

    @classmethod
    def given(cls, ghi_kwh_m2_day: Array, origin: Array) -> Self:
        """Radiation as it was read, with the errors of each station's `origin`."""
        source = np.where(np.isfinite(ghi_kwh_m2_day), origin, "none")
        shared, own = np.zeros(source.shape), np.zeros((12, 3, source.shape[1]))
        for name, errors in ERRORS.items():
            shared += (source == name) * errors.shared[0]
            own += (source == name)[:, None] * band_variances(errors.own)[:, None]
        return cls(ghi_kwh_m2_day, source, shared, own)

    @property
    def station_source(self) -> Array:
        """The source of most of each station's known months."""
        counts = np.array([(self.source == name).sum(axis=0) for name in ERRORS])
        return np.where(counts.any(axis=0), np.array(list(ERRORS), object)[counts.argmax(axis=0)], "none")

    def station_errors(self) -> tuple[Array, Array]:
        """`shared_error` and `own_variance`, averaged over each station's known months."""
        return self._over_months(self.shared_error), self._over_months(self.own_variance)

    def shared_noise(self) -> Array:
        """The (band, source, station) standard deviations of the errors that all stations of a source share."""
        yearly = np.array([self._over_months(self.shared_error * (self.source == name)) for name in ERRORS])
        shared = np.array([errors.shared for errors in ERRORS.values()]).T
        return np.sqrt(band_variances(shared / shared[0]))[..., None] * yearly

    def levelled(self, background_kwh_m2_day: Array, by_cloud: Array) -> Self:
        """Stations with temperature alone take their yearly level from the background, and keep their own seasons.

        The daily range follows the clouds from month to month, but from place to place it follows the sea and the wind.
        Where `by_cloud`, an estimate that knows the cloud amount too, has every month, it gives the seasons instead.
        """
        known = np.isfinite(self.ghi_kwh_m2_day)
        alone = ((self.source == "temperature") | ~known).all(axis=0)
        cloudy = alone & np.isfinite(by_cloud).all(axis=0)
        ghi = np.where(cloudy & known, by_cloud, self.ghi_kwh_m2_day)
        wanted, found = (DAYS_IN_MONTH @ np.where(known, values, 0) for values in (background_kwh_m2_day, ghi))
        own_variance = self.own_variance.copy()
        own_variance[..., cloudy] = known[:, None, cloudy] * band_variances(ERRORS["derived"].own)[:, None]
        own_variance[:, 0, alone] = SAYS_NOTHING
        ghi = ghi * np.where(alone, ratio_or_zero(wanted, found), 1)
        return replace(self, ghi_kwh_m2_day=ghi, own_variance=own_variance)

    @classmethod
    def of_background(cls, background_kwh_m2_day: Array) -> Self:
        """For stations that have nothing of their own to say."""
        radiation = cls.given(background_kwh_m2_day, np.array("satellite", object))
        return replace(radiation, own_variance=np.full_like(radiation.own_variance, SAYS_NOTHING))

    def _over_months(self, values: Array) -> Array:
        return values.sum(axis=0) / np.maximum(np.isfinite(self.ghi_kwh_m2_day).sum(axis=0), 1)
