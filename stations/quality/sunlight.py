"""The sun over the intervals of a series, well enough to judge values by: a third of a degree, at any length."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from irradiance.atmosphere.sun import dni_extra_w_m2
from stations.quality.rows import Groups, Rows, day_of_year
from sunzone_base.arrays import DAY_S, Array

RADIANS_PER_S = 2 * np.pi / DAY_S


@dataclass(frozen=True)
class Sunlight:
    """For the rows of a series, grouped in solar days: cos(zenith) = steady + swing · cos(hour angle)."""

    days: Groups
    hour_angle: Array  # of each row, in radians from noon
    span: Array  # of each row: the radians of the day that it stands for
    steady: Array  # of each day, like the next three
    swing: Array
    sunset: Array
    normal_w_m2: Array

    @classmethod
    def over(cls, rows: Rows, sites: pd.DataFrame) -> "Sunlight":
        from pvlib.solarposition import declination_spencer71, equation_of_time_spencer71

        days = Groups(*rows.record_keys, rows["when"])
        site, day = rows["site"][days.first], day_of_year(rows["when"][days.first]).astype(float)
        latitude, declination = np.radians(sites["latitude"].to_numpy()[site]), declination_spencer71(day)
        ahead_s = sites["longitude"].to_numpy()[site] * DAY_S / 360 + 60 * equation_of_time_spencer71(day)
        hour_angle = _wrapped((rows["second"] % DAY_S + ahead_s[days.of_row] - DAY_S / 2) * RADIANS_PER_S)
        steady, swing = np.sin(latitude) * np.sin(declination), np.cos(latitude) * np.cos(declination)
        sunset = np.arccos(np.clip(-steady / swing, -1, 1))
        return cls(days, hour_angle, _span_s(rows) * RADIANS_PER_S, steady, swing, sunset, dni_extra_w_m2(day))

    def with_clock_ahead(self, ahead_s: Array) -> "Sunlight":
        """The sun as it was, when each day's stamps are later than the truth by `ahead_s`."""
        return replace(self, hour_angle=_wrapped(self.hour_angle - ahead_s[self.days.of_row] * RADIANS_PER_S))

    def each_row(self, daily: Array) -> Array:
        return daily[self.days.of_row]

    def highest(self, slack_s: float) -> Array:
        """The greatest cos(zenith) in each interval, were the clock wrong by up to `slack_s`."""
        from_noon = np.maximum(np.abs(self.hour_angle) - self.span / 2 - slack_s * RADIANS_PER_S, 0)
        return self.each_row(self.steady) + self.each_row(self.swing) * np.cos(from_noon)

    def daylight(self) -> tuple[Array, Array]:
        """For each interval, the radians that the sun is up, and the integral of cos(zenith) over them."""
        sunset = self.each_row(self.sunset)
        begin = np.clip(self.hour_angle - self.span / 2, -sunset, sunset)
        end = np.clip(self.hour_angle + self.span / 2, -sunset, sunset)
        # The midnight sun does not set at the day's edge, so an interval across that edge counts whole.
        unsetting = sunset >= np.pi
        begin[unsetting] = (self.hour_angle - self.span / 2)[unsetting]
        end[unsetting] = (self.hour_angle + self.span / 2)[unsetting]
        height = self.each_row(self.steady) * (end - begin) + self.each_row(self.swing) * (np.sin(end) - np.sin(begin))
        return end - begin, np.maximum(height, 0)

    @property
    def whole_day(self) -> Array:
        """Each day's integral of cos(zenith), in the units of `daylight`."""
        return 2 * (self.steady * self.sunset + self.swing * np.sin(self.sunset))


def _wrapped(angle: Array) -> Array:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def _span_s(rows: Rows) -> Array:
    """A row's interval, cut short where the next row comes sooner, so that no time counts twice."""
    gap_s = np.diff(rows["second"], append=rows["second"][-1])
    return np.maximum(np.where(gap_s > 0, np.minimum(gap_s, rows["interval_s"]), rows["interval_s"]), 1).astype(float)
