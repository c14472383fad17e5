"""Twelve monthly values interpolated together.

A station's year is split into its mean, its annual wave and the rest. Each band has a kernel of its own, since a
sensor's bias sits in the mean, and winter fog or a monsoon in the wave. The mean's band also gives the year's error.
"""

import heapq
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from gis.geometry.sphere import Places
from gis.interpolation.kernel import Pairs, same_region
from gis.interpolation.kriging import MOST_STATIONS_IN_FIT, Guide, Kriging, Network
from gis.interpolation.near_and_far import near_and_far
from gis.interpolation.polynomials import Tolerance, by_polynomials, joined
from sunzone_base.arrays import Array

_MOST_STATIONS = 800  # kriging costs the cube of this; larger networks are merged with their nearest neighbours
_PAIRS_AT_ONCE = 50_000  # of a place and a station: so many stay in the processor's cache
_FAR_PRECISION = 5e-4  # on a grid, of the spread of the values' yearly means
_KM_PER_METRE_OF_RISE = 0.1  # when merging, 100 m of elevation sets two stations as far apart as 10 km
# Of a station's own error, half is shared with neighbours of its kind, and a quarter is left to the site's term.
_NEARBY_SHARE, _LONE_SHARE, _NEARBY_KM = 0.5, 0.25, 100.0

_ANGLES = 2 * np.pi * np.arange(12) / 12
_WAVES = np.array([wave(k * _ANGLES) for k in range(1, 6) for wave in (np.cos, np.sin)])
_BASIS = np.vstack([np.ones(12), np.sqrt(2) * _WAVES, np.cos(6 * _ANGLES)]) / np.sqrt(12)
_BANDS = (slice(0, 1), slice(1, 3), slice(3, 12))
_ROWS_IN_BAND = np.array([1, 2, 9])
_SHARE_IN_FIT = (1.0, 0.6, 0.3)  # a band of more rows shows its kernel at fewer stations
_TYPICAL_VARIANCES = np.array([12.0, 1.0, 0.1])[:, None]  # what a yearly spread of 1 brings to each band


def band_variances(monthly_rms: ArrayLike) -> Array:
    """The variance of a band's terms, from what the mean, the wave and the rest each add to a month's error."""
    return (12 * np.square(monthly_rms).T / _ROWS_IN_BAND).T


class SeasonalGuide(NamedTuple):
    """A monthly field that is known everywhere, and what to expect of it. The last three have a row a band."""

    monthly: Array  # (12, stations)
    covariate: Array  # one more value of each station, which the twelve months' mean may follow too
    slopes: Array
    variances: Array  # (band, 3): of its level's error, of its pattern's error, and of a station's site
    shared_noise: Array  # (band, kinds, stations): standard deviations of the errors that all stations of a kind share


@dataclass(frozen=True)
class SeasonalField:
    """A smooth field through (12, stations) values, which may have gaps.

    With a guide, the whole field is `at(places) + slope_matrix @ guide`, for the guide's twelve months at the places,
    plus the first band's `covariate_slope` × the covariate.
    """

    stations: Places
    bands: tuple[Kriging, ...]
    group: Array  # the merged station that each station belongs to
    share: Array  # and its weight there

    @classmethod
    def fit(
        cls,
        stations: Places,
        monthly: Array,
        typical_spread: float,
        noise: Array | None = None,
        guide: SeasonalGuide | None = None,
        *,
        gaps: Array | None = None,
        most_in_fit: int = MOST_STATIONS_IN_FIT,
    ) -> Self:
        """Fit stations that each have at least one month. `noise` holds their (band, station) error variances.

        `gaps` is the share of each station's months that the caller has already filled.
        """
        gaps = np.isnan(monthly).mean(axis=0) if gaps is None else gaps
        noise = np.zeros((len(_BANDS), len(stations))) if noise is None else noise
        of_gaps = _TYPICAL_VARIANCES * (typical_spread * gaps) ** 2
        group = _merge_groups(stations)
        trust = 1 / (noise[0] + of_gaps[0] + typical_spread**2)
        field = cls(stations, (), group, trust / np.bincount(group, trust)[group])
        network, bands = Network(field._merged_places()), []
        harmonics, followed = field._harmonics(monthly, guide.monthly if guide else None)
        for band, rows in enumerate(_BANDS):
            if guide is None or followed is None:
                spread, towards = typical_spread * np.sqrt(_TYPICAL_VARIANCES[band, 0]), None
                errors = field._merged((noise + of_gaps)[[band]] * field.share)[0]
            else:
                level, spread, site = np.sqrt(guide.variances[band]).tolist()
                covariate = field._merged(_BASIS[rows].sum(axis=1, keepdims=True) * guide.covariate)
                towards = Guide(followed[rows], covariate, float(guide.slopes[band]), level, site)
                errors = field._error_covariance(network, noise[band], of_gaps[band], guide.shared_noise[band])
            most = round(most_in_fit * _SHARE_IN_FIT[band])
            bands.append(Kriging.fit(network, harmonics[rows], errors, spread, towards, most))
        return replace(field, bands=tuple(bands))

    def with_values(self, monthly: Array, guide: Array | None = None) -> Self:
        """The same weights for other values of the same stations."""
        harmonics, followed = self._harmonics(monthly, guide)
        bands = (
            band.with_values(harmonics[rows], None if followed is None else followed[rows])
            for band, rows in zip(self.bands, _BANDS, strict=True)
        )
        return replace(self, bands=tuple(bands))

    @property
    def slope_matrix(self) -> Array:
        """The (12, 12) matrix that keeps of a guide's months the share that each band follows."""
        return _BASIS.T * np.repeat([band.kernel.slope for band in self.bands], _ROWS_IN_BAND) @ _BASIS

    def at(self, places: Places) -> Array:
        """Places whose heights are float32, as a grid's are, get a little less precision in far less time."""
        if not _are_cells(places):
            return _BASIS.T @ self._by_pairs(places, lambda _, pairs: np.vstack([b.predict(pairs) for b in self.bands]))
        network = self.bands[0].network

        def pulls(at: Places, which: Array) -> Array:
            pairs = network.pairs(at, network.places[which], np.float32)
            return np.vstack([band.pull(pairs, which) for band in self.bands])

        harmonics = near_and_far(pulls, network.places, places, Tolerance(_FAR_PRECISION * self.bands[0].spread))
        return _BASIS.T @ (harmonics + np.vstack([band.everywhere for band in self.bands]))

    def left_out(self) -> Array:
        """Each station's months as the other stations predict them."""
        return (_BASIS.T @ np.vstack([band.left_out() for band in self.bands]))[:, self.group]

    def nearness(self, places: Places, reach_km: float, among: Array | None = None) -> Array:
        """About 1 within `reach_km` of a station (of those `among`), and smoothly less, to 0 at four times that."""
        xyz_km = self.bands[0].network.places.xyz_km
        if among is not None:
            xyz_km = xyz_km[np.unique(self.group[among])]

        def near(longitude_deg: Array, latitude_deg: Array) -> Array:
            at = Places(longitude_deg, latitude_deg, np.zeros(len(longitude_deg)))
            chords_km2 = (cdist(at.xyz_km[batch], xyz_km, "sqeuclidean") for batch in self._batches(at))
            sums = [np.exp(np.clip(km2 * (-1 / (1.25 * reach_km) ** 2), -50, 0)).sum(axis=1) for km2 in chords_km2]
            return -np.expm1(-8 * np.concatenate(sums))

        position = [places.longitude_deg, places.latitude_deg]
        if not _are_cells(places) or len(places) * len(xyz_km) < 2 * _PAIRS_AT_ONCE:
            return near(*position)
        return joined(by_polynomials(near, position, Tolerance(_FAR_PRECISION / 10), degree=2), len(places))

    def band_variances(self, places: Places) -> Array:
        """The (band, place) error variances, in the form that `fit` takes as noise."""
        return self._by_pairs(places, lambda *here: np.array([band.variance(*here) for band in self.bands]))

    def variance_of_mean(self, places: Places) -> Array:
        """The error variance of the twelve months' mean."""
        return self._by_pairs(places, self.bands[0].variance) / 12

    def covariance_of_mean(self, places: Places) -> Array:
        """How the errors of the twelve months' mean go together from place to place."""
        return self.bands[0].covariance(places, self.bands[0].network.pairs(places)) / 12

    @property
    def site_error_of_mean(self) -> float:
        """The standard deviation of the part of a station's mean that no neighbour shares."""
        return self.bands[0].spread * self.bands[0].kernel.site_spread / np.sqrt(12)

    def carried_in_mean(self, values: Array, places: Places) -> Array:
        """One value a station, interpolated with the weights that the stations have in the twelve months' mean."""
        band = self.bands[0].with_values(self._merged(values[None]))
        return self._by_pairs(places, lambda _, pairs: band.predict(pairs)[0])

    def _batches(self, places: Places) -> list[slice]:
        size = _PAIRS_AT_ONCE // len(self.bands[0].network.places)
        return [slice(start, start + size) for start in range(0, max(len(places), 1), size)]

    def _by_pairs(self, places: Places, evaluate: Callable[[Places, Pairs], Array]) -> Array:
        batches = (places[batch] for batch in self._batches(places))
        return np.concatenate([evaluate(each, self.bands[0].network.pairs(each)) for each in batches], axis=-1)

    def _harmonics(self, monthly: Array, guide: Array | None) -> tuple[Array, Array | None]:
        """Of the merged stations and of the guide there."""
        filled = self._merged(_BASIS @ fill_months(self.stations, monthly))
        return filled, None if guide is None else self._merged(_BASIS @ guide)

    def _error_covariance(self, network: Network, own: Array, lone: Array, shared: Array) -> Array:
        """Between merged stations. Beside a guide it matters that a hundred estimates may all be wrong alike."""
        of_kind = shared / np.maximum(shared.sum(axis=0), 1e-12)
        nearby, shared = self._merged(of_kind * np.sqrt(_NEARBY_SHARE * own)), self._merged(shared)
        lone = self._merged((_LONE_SHARE * own + lone)[None] * self.share)[0]
        likeness = np.exp(-network.own_pairs.distance_km / _NEARBY_KM)
        return np.diag(lone) + shared.T @ shared * same_region(network.own_pairs) + nearby.T @ nearby * likeness

    def _merged(self, rows: Array) -> Array:
        if len(self.stations) <= _MOST_STATIONS:
            return rows
        return np.array([np.bincount(self.group, row * self.share) for row in rows])

    def _merged_places(self) -> Places:
        x, y, z, elevation_m = self._merged(np.vstack([self.stations.xyz_km.T, self.stations.elevation_m]))
        return Places(np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y))), elevation_m)


def _are_cells(places: Places) -> bool:
    return places.elevation_m.dtype == np.float32 and len(places) > 0


def _merge_groups(stations: Places) -> Array:
    """The widest group is halved until there are enough, so lone stations stay alone and the cost is near-linear."""
    group = np.arange(len(stations))
    if len(stations) <= _MOST_STATIONS:
        return group
    points = np.column_stack([stations.xyz_km, stations.elevation_m * _KM_PER_METRE_OF_RISE])

    def entry(members: Array) -> tuple[float, int, Array]:
        return -float(np.ptp(points[members], axis=0).max()), int(members[0]), members

    widest_first = [entry(group.copy())]
    while len(widest_first) < _MOST_STATIONS and widest_first[0][0] < -1e-6:
        members = heapq.heappop(widest_first)[2]
        along = points[members, np.ptp(points[members], axis=0).argmax()]
        lower = along < (along.min() + along.max()) / 2
        for half in (members[lower], members[~lower]):
            heapq.heappush(widest_first, entry(half))
    for number, (_, _, members) in enumerate(widest_first):
        group[members] = number
    return group


def fill_months(stations: Places, monthly: Array, guide: Array | None = None) -> Array:
    """Fill gaps with the seasons of the nearest complete stations, shifted to the station's own level.

    With a guide, it is their departures from it that are borrowed. A station without any month stays empty.
    """
    known = np.isfinite(monthly)
    whole = known.all(axis=0)
    partial = known.any(axis=0) & ~whole
    if not partial.any():
        return monthly
    if guide is not None:
        return guide + fill_months(stations, monthly - guide)
    if whole.any():
        nearest = list(range(1, min(4, int(whole.sum())) + 1))
        distance_km, neighbour = KDTree(stations.xyz_km[whole]).query(stations.xyz_km[partial], nearest)
        weights = 1 / (distance_km + 1) ** 2
        seasons = np.sum(monthly[:, whole][:, neighbour] * weights, axis=2) / weights.sum(axis=1)
    else:
        seen = known.any(axis=1)
        seasons = np.interp(range(12), np.flatnonzero(seen), np.nanmean(monthly[seen], axis=1), period=12)[:, None]
    filled = monthly.copy()
    shifted = seasons + np.nanmean(monthly[:, partial] - seasons, axis=0)
    filled[:, partial] = np.where(known[:, partial], monthly[:, partial], shifted)
    return filled
