"""The zoning of Guengane et al. (2019) as a scikit-learn clusterer. A run does without it, and so starts sooner."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np
from pydantic import ValidationError
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, phrase
from sunzone_base.settings import cause_of
from zoning.grouping import group
from zoning.parameters import PARAMETERS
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

    def fit(self, X: Any, y: Any = None) -> Self:
        """Find the zones."""
        settings, recorded = self._settings(), self._means(X, reset=True)
        self.space_, self.partition_, values, self.labels_, self.silhouettes_, self.warnings_ = group(
            recorded, settings
        )
        self.n_zones_ = len(self.partition_.centres)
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
