"""Monthly radiation against the station's own sunshine, and against its neighbours.

Climates differ, so being unlike the neighbours is not enough: a station is suspect only when its own sunshine,
or failing that its temperature range, gives no reason for the difference.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from gis.geometry.sphere import xyz_km
from irradiance.atmosphere.sun import KLEIN_DAYS, day_length_h, extraterrestrial_kwh_m2_day
from stations.quality.checks.limits import clearness_limits, thin_air_gain
from stations.quality.findings import Fault, Journal
from stations.quality.rows import GHI, SUNSHINE, Rows
from sunzone_base.arrays import Array, ratio_or_nan
from sunzone_base.messages import phrase

_NEIGHBOURS = 8
_FEWEST_NEIGHBOURS = 4
_NEAR_KM = 300
_REACH_KM = 1000
_REACH_UP_M = 800
_FEWEST_MONTHS = 6
_SMALL_NETWORK = 10
_LEAST_SUNSHINE_SHARE = 0.09  # of a year's daylight; the cloudiest islands have about 0.13
# Departures are natural logarithms of ratios.
_LEAST_DEPARTURE = 0.17
_LEAST_DEPARTURE_IN_SMALL_NETWORK = 0.25
_LEAST_DEPARTURE_ABOVE_CLEAR_SKY = 0.10
_LEAST_DEPARTURE_OF_MONTH = 0.40
_LEAST_DEPARTURE_FROM_SUNSHINE = 0.30
_LEAST_GAP_OF_MONTH_KWH_M2_DAY = 1.0

_IMPOSSIBLE = Fault(
    "limits",
    "sensor_set_aside",
    phrase(
        "Over the year, {share:.0f} % of the radiation above the air reaches the ground, which no climate gives. "
        "Check the unit and the sensor."
    ),
)
_SUNLESS_YEAR = Fault(
    "limits",
    "sensor_set_aside",
    phrase("Over the year, the sun shines for {share:.0f} % of the daylight, which no climate gives. Check the unit."),
)
_UNLIKE_SUNSHINE = Fault(
    "sunshine", "sensor_set_aside", phrase("Radiation is {pct:.0f} % {side} what the station's own sunshine implies.")
)
_ODD_SUNSHINE = Fault(
    "sunshine",
    "sensor_set_aside",
    phrase("Radiation is {pct:.0f} % {side} what this sunshine implies, yet agrees with the neighbours'."),
)
_UNLIKE_NEIGHBOURS = Fault(
    "neighbours",
    "sensor_set_aside",
    phrase("Radiation is {pct:.0f} % {side} that of its neighbours, and the station's weather does not explain it."),
)
_ODD_MONTH = Fault(
    "neighbours",
    "set_aside",
    phrase(
        "Months out of line with the neighbours and the station's other months, such as one {pct:.0f} % {side} them."
    ),
)
_SIDES = np.array([phrase("below"), phrase("above")])


@dataclass(frozen=True)
class _Network:
    """Monthly arrays are (12, n). The clearnesses are measured, and estimated from sunshine and from temperature."""

    points_km: Array
    elevation_m: Array
    top: Array
    clearness: Array
    by_sunshine: Array
    by_temperature: Array

    @classmethod
    def of(cls, sites: pd.DataFrame, normals: dict[str, Array]) -> "_Network":
        latitude, day = sites["latitude"].to_numpy(), KLEIN_DAYS[:, None]
        top = extraterrestrial_kwh_m2_day(latitude, day)
        # Under a sun that barely rises, the horizon matters more than the sky.
        lit = np.where(top > 1, 1, np.nan)
        return cls(
            xyz_km(sites["longitude"].to_numpy(), latitude),
            sites["elevation_m"].to_numpy(float),
            top,
            lit * ratio_or_nan(np.maximum(normals[GHI], 0.01), top),
            lit * (0.25 + 0.5 * ratio_or_nan(normals[SUNSHINE], day_length_h(latitude, day))),
            0.16 * np.sqrt(np.maximum(normals["tmax_c"] - normals["tmin_c"], 1)),
        )

    def over_year(self, monthly: Array, fewest_months: int = _FEWEST_MONTHS) -> Array:
        """The mean weighted by extraterrestrial radiation; NaN from too few months. Any last axis is kept."""
        known = ~np.isnan(monthly)
        weight = known * (self.top if monthly.ndim == 2 else self.top[..., None])
        mean = ratio_or_nan((np.where(known, monthly, 0) * weight).sum(0), weight.sum(0))
        return np.where(known.sum(0) >= fewest_months, mean, np.nan)

    def beside_neighbours(self, monthly: Array, peers: Array) -> Array:
        """(12, n, neighbours): the logarithm of each value over its neighbours', NaN for those out of reach."""
        nearest, km = self._neighbours(monthly, peers)
        return np.where(np.isnan(km), np.nan, np.log(monthly[..., None] / monthly[:, nearest]))

    def remoteness(self, peers: Array) -> Array:
        """How much more a station may differ from its neighbours because they are far away."""
        return np.sqrt(np.fmax(_median(self._neighbours(self.clearness, peers)[1]) / _NEAR_KM, 1))

    def _neighbours(self, monthly: Array, peers: Array) -> tuple[Array, Array]:
        """The nearest of the `peers` that have values, and how far they are; NaN for those out of reach."""
        peers = np.flatnonzero(peers & (~np.isnan(monthly)).any(0))
        if not len(peers):
            return np.zeros((len(self.points_km), 1), int), np.full((len(self.points_km), 1), np.nan)
        # A hundred metres of height count as much as ten kilometres.
        points = np.column_stack([self.points_km, np.nan_to_num(self.elevation_m) / 10])
        distance, nearest = KDTree(points[peers]).query(points, _NEIGHBOURS + 1, distance_upper_bound=_REACH_KM)
        nearest = peers[np.minimum(nearest, len(peers) - 1)]
        apart_m = np.abs(self.elevation_m[nearest] - self.elevation_m[:, None])
        usable = np.isfinite(distance) & (nearest != np.arange(len(points))[:, None]) & ~(apart_m > _REACH_UP_M)
        return nearest, np.where(usable, distance, np.nan)


def _median(values: Array) -> Array:
    """Over the last axis; NaN where there are too few neighbours."""
    count = (~np.isnan(values)).sum(-1, keepdims=True)
    ordered = np.sort(values, -1)
    middle = np.take_along_axis(ordered, (count - 1) // 2, -1) + np.take_along_axis(ordered, count // 2, -1)
    return np.where(count >= _FEWEST_NEIGHBOURS, middle / 2, np.nan)[..., 0]


def _in_words(departure: Array) -> dict[str, Array]:
    return {"pct": 100 * np.abs(np.expm1(departure)), "side": _SIDES[(departure > 0).astype(int)]}


def check_years(sites: pd.DataFrame, normals: dict[str, Array], journal: Journal) -> Array:
    """Each station alone: blank the years that no climate gives, and return the stations that so lose radiation."""
    rows, network = Rows.of_sites(len(sites)), _Network.of(sites, normals)
    low, high = clearness_limits("year", sites["latitude"].to_numpy(), network.elevation_m)
    clearness = network.over_year(network.clearness)
    # Half a year may be a dry season, as clear as single months are.
    high = high + 0.06 * (np.isnan(normals[GHI]).sum(0) > 2)
    suspect = journal.record(_IMPOSSIBLE, rows, GHI, (clearness < low) | (clearness > high), share=100 * clearness)
    sunny = (network.over_year(network.by_sunshine, 10) - 0.25) / 0.5
    sunless = journal.record(_SUNLESS_YEAR, rows, SUNSHINE, sunny < _LEAST_SUNSHINE_SHARE, share=100 * sunny)
    normals[SUNSHINE][:, sunless] = normals[GHI][:, suspect] = np.nan
    return suspect


def check_network(sites: pd.DataFrame, normals: dict[str, Array], journal: Journal) -> Array:
    """Blank suspect values in the (12, n) `normals`, and return the stations whose pyranometer is suspect."""
    rows, network = Rows.of_sites(len(sites)), _Network.of(sites, normals)
    measured = (sites["radiation_origin"] == "measured").to_numpy()

    unlike, departure = _unlike_sunshine(network)
    unlike &= measured
    everyone = np.ones(len(sites), bool)
    like_neighbours = np.abs(_median(network.over_year(network.beside_neighbours(network.clearness, everyone)))) < 0.1
    odd_sunshine = journal.record(_ODD_SUNSHINE, rows, SUNSHINE, unlike & like_neighbours, **_in_words(departure))
    suspect = journal.record(_UNLIKE_SUNSHINE, rows, GHI, unlike & ~like_neighbours, **_in_words(departure))
    normals[SUNSHINE][:, odd_sunshine] = network.by_sunshine[:, odd_sunshine] = np.nan

    judged = measured & ~suspect
    unlike, _ = _unlike_neighbours(network, judged)
    # Again without the first suspects, which make their healthy neighbours look wrong and hide each other.
    unlike, departure = _unlike_neighbours(network, judged & ~unlike)
    suspect |= journal.record(_UNLIKE_NEIGHBOURS, rows, GHI, unlike & judged, **_in_words(departure))
    normals[GHI][:, suspect] = np.nan
    _check_months(network, normals[GHI], measured & ~suspect, journal)
    return suspect


def _unlike_sunshine(network: _Network) -> tuple[Array, Array]:
    """Against FAO's Ångström-Prescott, which thin air and snow beat by up to a tenth for each kilometre of height."""
    paired = np.where(np.isnan(network.clearness + network.by_sunshine), np.nan, 1)
    measured, implied = (network.over_year(paired * values, 1) for values in (network.clearness, network.by_sunshine))
    departure, few_months = np.log(measured / implied), np.isfinite(paired).sum(0) < _FEWEST_MONTHS
    limit = np.where(few_months, _LEAST_DEPARTURE_OF_MONTH, _LEAST_DEPARTURE_FROM_SUNSHINE)
    return (departure < -limit) | (departure > limit + 3 * thin_air_gain(network.elevation_m)), departure


def _unlike_neighbours(network: _Network, peers: Array) -> tuple[Array, Array]:
    gaps = network.over_year(network.beside_neighbours(network.clearness, peers))
    departure = _median(gaps)
    known = departure[peers & ~np.isnan(departure)]
    if len(known) > _SMALL_NETWORK:
        limit = max(_LEAST_DEPARTURE, 3 * 1.4826 * float(np.median(np.abs(known))))
    else:
        limit = _LEAST_DEPARTURE_IN_SMALL_NETWORK
    # A monthly mean above FAO's clear-sky value is doubtful by itself, so less is asked of the neighbours.
    above_clear_sky = (network.clearness > 0.75 + thin_air_gain(network.elevation_m)).any(0)
    limits = np.where(above_clear_sky & (departure > 0), _LEAST_DEPARTURE_ABOVE_CLEAR_SKY, limit)
    limits = limits * network.remoteness(peers)
    # On the edge between two climates, some neighbours agree with the station.
    side = np.sign(departure)
    alone = (side[:, None] * gaps < limits[:, None] / 4).sum(1) <= 0.25 * (~np.isnan(gaps)).sum(1)
    unexplained = _unexplained(network, peers, departure, network.over_year)
    return (np.abs(departure) > limits) & alone & (side * unexplained > 0.6 * limits), departure


def _unexplained(network: _Network, peers: Array, departure: Array, summary: Callable[[Array], Array]) -> Array:
    """What is left of a departure once the station's sunshine, or else its temperature range, is allowed for."""
    for estimate in (network.by_temperature, network.by_sunshine):
        left = _median(summary(network.beside_neighbours(network.clearness / estimate, peers)))
        departure = np.where(np.isnan(left), departure, left)
    return departure


def _check_months(network: _Network, ghi: Array, judged: Array, journal: Journal) -> None:
    departure = _median(network.beside_neighbours(network.clearness, judged))
    unexplained = _unexplained(network, judged, departure, np.asarray)
    departure, unexplained = (monthly - np.nan_to_num(_median(monthly.T)) for monthly in (departure, unexplained))
    odd = (np.abs(departure) > _LEAST_DEPARTURE_OF_MONTH * network.remoteness(judged)) & judged
    odd &= np.sign(departure) * unexplained > 0.75 * _LEAST_DEPARTURE_OF_MONTH
    odd &= ghi * np.abs(np.expm1(-departure)) > _LEAST_GAP_OF_MONTH_KWH_M2_DAY
    site, month = np.divmod(np.arange(ghi.size), 12)
    rows = Rows("normals", {"site": site, "when": month})
    odd = journal.record(_ODD_MONTH, rows, GHI, odd.T.ravel(), **_in_words(departure.T.ravel()))
    ghi[month[odd], site[odd]] = np.nan
