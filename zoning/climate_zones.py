"""The zoning of Guengane et al. (2019) as a scikit-learn clusterer: normalise, weight, cluster."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from pydantic import ValidationError
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, phrase
from sunzone_base.settings import cause_of
from zoning.parameters import GHI, PARAMETERS, RH, SUNSHINE, TMAX, ClimateSpace
from zoning.partition import Partition, candidates, distinct, scored, split
from zoning.settings import ZoningSettings

_KEYS = [parameter.key for parameter in PARAMETERS]
_COLUMNS = [parameter.column for parameter in PARAMETERS]


class ClimateZones(ClusterMixin, BaseEstimator):
    """Places grouped by their yearly means of radiation, maximum temperature, humidity and sunshine.

    `X` has those four columns in that order, or is a DataFrame with ghi_kwh_m2_day, tmax_c, rh_pct and sunshine_h_day
    (or ghi, tmax, rh and sunshine) among its columns. NaN counts as the network's mean.

    n_zones   a number, or "auto" for the one with the best silhouette
    weights   of the four, in order or by short name
    method    "weighted" clusters the four normalised means, and "index" their weighted sum

    After `fit`, `labels_` run from 0 by rising radiation, so an atlas's zone is the label plus one. `cluster_centers_`
    holds each zone's mean climate, and `silhouettes_` the score of each number of zones that was tried.

    >>> means = [[5.2, 32, 62, 7.4], [5.3, 33, 60, 7.6], [6.0, 37, 35, 9.0], [6.1, 38, 33, 9.1]]
    >>> sunzone.ClimateZones(n_zones=2).fit_predict(means).tolist()
    [0, 0, 1, 1]
    """

    def __init__(
        self,
        n_zones: int | str = "auto",
        weights: Sequence[float] | Mapping[str, float] | None = (0.5, 0.25, 0.125, 0.125),
        method: str = "weighted",
    ) -> None:
        self.n_zones = n_zones
        self.weights = weights
        self.method = method

    def fit(self, X: Any, y: Any = None, *, fill: Array | None = None) -> Self:
        """Find the zones. `fill`, of the shape of `X`, stands in for its gaps, as a run's interpolated values do."""
        settings, recorded = self._settings(), self._means(X, reset=True)
        self.space_, self.warnings_ = ClimateSpace.of_network(recorded, settings)
        values = np.where(np.isnan(recorded), self.space_.means if fill is None else fill, recorded)
        points = self.space_.points(values)
        tried = _partitions(points[self.space_.informed(recorded)], settings.zones)
        best = max(tried, key=lambda option: option.silhouette or 0)

        self.partition_ = _by_rising_radiation(best, points, values)
        self.silhouettes_ = {len(each.centres): each.silhouette for each in tried if each.silhouette is not None}
        self.labels_, self.n_zones_ = self.partition_.labels(points), len(best.centres)
        self.cluster_centers_ = np.array([values[self.labels_ == label].mean(axis=0) for label in range(self.n_zones_)])
        return self

    def predict(self, X: Any) -> Array:
        """The label of the zone that is most like each place."""
        check_is_fitted(self)
        recorded = self._means(X, reset=False)
        return self.partition_.labels(self.space_.points(np.where(np.isnan(recorded), self.space_.means, recorded)))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def _settings(self) -> ZoningSettings:
        weights: Any = {} if self.weights is None else self.weights
        if np.shape(weights) == (len(_KEYS),):
            weights = dict(zip(_KEYS, weights, strict=True))
        try:
            return ZoningSettings.model_validate({"zones": self.n_zones, "weights": weights, "method": self.method})
        except ValidationError as error:
            fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"])).replace("zones", "n_zones")
        cause = phrase("give four numbers") if fault["type"] == "model_type" else cause_of(fault)
        raise InputError("{place}: {reason}", place=place, reason=phrase("{reason}.", reason=cause))

    def _means(self, X: Any, *, reset: bool) -> Array:
        """The four columns in their order. A DataFrame that names some of them lacks the others."""
        if {*getattr(X, "columns", ())} & {*_KEYS, *_COLUMNS}:
            if "month" in X.columns:
                raise InputError('The zones go by yearly means. Average the months first: .groupby("station").mean().')
            X = X.rename(columns=dict(zip(_KEYS, _COLUMNS, strict=True))).reindex(columns=_COLUMNS)
        return self._four_columns(validate_data(self, X, reset=reset, dtype=float, ensure_all_finite="allow-nan"))

    def _four_columns(self, values: Array) -> Array:
        if values.shape[1] != len(_COLUMNS):
            raise InputError(
                "The zones need four columns, not {count}: {names}.", count=values.shape[1], names=", ".join(_COLUMNS)
            )
        return values


def _partitions(points: Array, zones: int | str) -> list[Partition]:
    """One for each number of zones that is worth trying."""
    if isinstance(zones, str):
        return candidates(points) or [split(points, 1)]
    _require_enough(points, zones)
    return [scored(points, split(points, zones))]


def _require_enough(points: Array, zones: int) -> None:
    most = distinct(points)
    if zones > most:
        cause = (
            phrase("only {most} station(s) have a full year of data to zone by", most=most)
            if most == len(points)
            else phrase(
                "the {count} stations have only {most} different climate(s) among them", count=len(points), most=most
            )
        )
        raise InputError(
            "Too few stations for {zones} zones: {cause}. Ask for at most {most} (--zones {most}), use --zones auto, "
            "or add stations.",
            zones=zones,
            cause=cause,
            most=most,
        )


def _by_rising_radiation(partition: Partition, points: Array, values: Array) -> Partition:
    """Where radiation is unknown or equal, more sunshine, then more heat, then drier air stand for it."""
    labels = partition.labels(points)
    brightness = np.nan_to_num(values[:, [GHI, SUNSHINE, TMAX, RH]]) * [1, 1, 1, -1]
    means = [tuple(brightness[labels == label].mean(axis=0).round(9)) for label in range(len(partition.centres))]
    return replace(partition, centres=partition.centres[sorted(range(len(means)), key=means.__getitem__)])
