"""How wrong the mean of an area may be, and what that does to a ranking of areas."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from gis.geometry.sphere import xyz_km
from gis.planning.settings import PlanningSettings
from sunzone_base.arrays import Array

ErrorCovariance = Callable[[Array, Array], Array]
"""Of the relative error of yearly GHI between places, given their longitudes and latitudes."""

_MOST_POINTS = 1200
# Areas share the usual number of points, but each gets enough while the most allows it.
_USUAL_POINTS = 200
_ENOUGH_POINTS_PER_AREA = 32
_DRAWS = 2000
_RANK_RANGE = (0.05, 0.95)
# The beam is what is left when clouds have had their share, so it varies about twice as much as the total.
_DNI_ERROR_PER_GHI_ERROR = 2.0


def error_terms(settings: PlanningSettings) -> dict[str, dict[str, float]]:
    """How each layer's uncertainty follows from that of GHI. summary.json carries this to the web map and report."""
    return {
        "ghi": {"per_ghi_error": 1.0, "model_error_pct": 0.0},
        "dni": {"per_ghi_error": _DNI_ERROR_PER_GHI_ERROR, "model_error_pct": settings.dni_model_error_pct},
        "pvout": {"per_ghi_error": 1.0, "model_error_pct": settings.pv_model_error_pct},
    }


def layer_uncertainty_pct(layer: str, ghi_uncertainty_pct: Array, settings: PlanningSettings) -> Array:
    """The error carried over from GHI and the model's own are taken as independent."""
    terms = error_terms(settings)[layer]
    return np.hypot(terms["per_ghi_error"] * ghi_uncertainty_pct, terms["model_error_pct"])


@dataclass(frozen=True)
class AreaErrors:
    """Relative errors of areas' means: area i shares the error `shared[i]`, and has one of its own besides."""

    covariance: Array
    shared: Array
    own_variance: Array

    @classmethod
    def of(cls, areas: Array, error_covariance: ErrorCovariance) -> "AreaErrors":
        """Errors average out over an area only as far as the covariance says that they do."""
        longitude, latitude = shapely.get_coordinates(shapely.point_on_surface(areas)).T
        order = np.lexsort((shapely.area(areas), latitude, longitude))
        sampled = order[np.linspace(0, len(areas) - 1, min(len(areas), _MOST_POINTS)).round().astype(int)]
        covariance = _covariance_of_means(areas[sampled], error_covariance)
        shared, own_variance = np.empty(len(areas), int), np.zeros(len(areas))
        if len(sampled) < len(areas):
            # Too many to sample each. The rest share a neighbour's error, and differ from it as it does from the next.
            places = xyz_km(longitude, latitude)
            shared, other = KDTree(places[sampled]).query(places, k=2)[1].T
            own_variance = covariance[shared, shared] + covariance[other, other] - 2 * covariance[shared, other]
            own_variance[sampled] = 0
        shared[sampled] = np.arange(len(sampled))
        return cls(covariance, shared, own_variance.clip(0))

    @property
    def deviation_pct(self) -> Array:
        return 100 * np.sqrt(self.covariance.diagonal().clip(0)[self.shared])

    def ranks(self, means: Array) -> dict[str, Array]:
        """Rank 1 is the highest mean. The range holds the true rank nine times in ten, and always spans a tie."""
        ascending = np.sort(means.round(9))
        first = 1 + len(means) - np.searchsorted(ascending, means.round(9), side="right")
        last = len(means) - np.searchsorted(ascending, means.round(9), side="left")
        best, worst = np.quantile(self._drawn_ranks(means), _RANK_RANGE, axis=0, method="inverted_cdf")
        return {"rank": first, "rank_best": np.minimum(best, first), "rank_worst": np.maximum(worst, last)}

    def _drawn_ranks(self, means: Array) -> Array:
        random = np.random.default_rng(0)
        variances, axes = np.linalg.eigh(self.covariance)
        # The symmetric root does not depend on the arbitrary signs of the axes.
        root = (axes * np.sqrt(variances.clip(0))) @ axes.T
        order = np.lexsort((self.own_variance, means, self.shared))
        ranks = np.empty((_DRAWS, len(means)), np.int32)
        for batch in np.array_split(ranks, 20):
            errors = (random.standard_normal((len(batch), len(root))) @ root)[:, self.shared[order]]
            errors += random.standard_normal(errors.shape) * np.sqrt(self.own_variance[order])
            descending = order[np.argsort(-means[order] * (1 + errors), axis=1)]
            np.put_along_axis(batch, descending, np.arange(1, len(means) + 1)[None], axis=1)
        return ranks


def _covariance_of_means(areas: Array, error_covariance: ErrorCovariance) -> Array:
    each = min(_MOST_POINTS // len(areas), max(_USUAL_POINTS // len(areas), _ENOUGH_POINTS_PER_AREA))
    points = np.concatenate([spread_points(area, each) for area in areas])
    covariance = error_covariance(points[:, 0], points[:, 1])
    return covariance.reshape(len(areas), each, len(areas), each).mean(axis=(1, 3))


def spread_points(area: shapely.Geometry, count: int) -> Array:
    """Longitudes and latitudes of points that each stand for an equal part of the area."""
    inner = shapely.get_coordinates(shapely.point_on_surface(area))
    if count == 1:
        return inner
    parts = shapely.get_parts(area)
    west, south, east, north = shapely.bounds(parts).T
    low, high = np.sin(np.radians(south)), np.sin(np.radians(north))
    boxes = (east - west) * (high - low)
    found = [np.empty((0, 2))]
    for part, tries in enumerate(np.round(20 * count * boxes / max(boxes.sum(), 1e-300)).astype(int)):
        # A Fibonacci lattice, even in the sine of latitude and so even on the ground.
        steps = np.arange(tries) + 0.5
        longitude = west[part] + (east - west)[part] * (steps * (np.sqrt(5) - 1) / 2 % 1)
        latitude = np.degrees(np.arcsin(low[part] + (high - low)[part] * steps / max(tries, 1)))
        found.append(np.column_stack([longitude, latitude])[shapely.contains_xy(parts[part], longitude, latitude)])
    points = np.concatenate(found)
    return _representatives(points if len(points) else inner, count)


def _representatives(points: Array, count: int) -> Array:
    """Halve the points along their longer side again and again, and take the most central of each share."""
    sizes, owed = np.array([len(points)]), np.array([count])
    while True:
        starts, share = np.cumsum(sizes) - sizes, np.repeat(np.arange(len(sizes)), sizes)
        halved = (owed > 1) & (sizes > 1)
        if not halved.any():
            break
        longer = (np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts)).argmax(axis=1)
        points = points[np.lexsort((points[np.arange(len(points)), longer[share]], share))]
        first_owed = np.where(halved, owed // 2, owed)
        first_size = np.maximum(sizes * first_owed // owed, 1)
        sizes, owed = np.ravel([first_size, sizes - first_size], "F"), np.ravel([first_owed, owed - first_owed], "F")
        sizes, owed = sizes[sizes > 0], owed[sizes > 0]
    off_centre = np.square(points - (np.add.reduceat(points, starts) / sizes[:, None])[share]).sum(axis=1)
    return np.repeat(points[np.lexsort((off_centre, share))[starts]], owed, axis=0)
