"""Stations into climatic zones, after Guengane et al. (2019)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from sunzone_base.arrays import Array
from sunzone_base.messages import Notice
from zoning import warnings
from zoning.fields import Fields, filled_elevation_m
from zoning.grouping import group
from zoning.parameters import PARAMETERS, ClimateSpace
from zoning.partition import Partition, distinct, memberships, plausible_counts, scored, silhouettes, split
from zoning.settings import ZoningSettings

_COLUMNS = [parameter.column for parameter in PARAMETERS]


@dataclass(frozen=True)
class Zoning:
    """The zone of each station, and what is needed to give one to any other place.

    table    in the order of the stations given: station, zone, index; with details, also membership,
             silhouette and zone_by_ghi, zone_by_tmax, zone_by_rh, zone_by_sunshine
    sites    station, longitude, latitude, zone
    centres  of zones 1, 2, ... in `space`
    """

    table: pd.DataFrame
    sites: pd.DataFrame
    space: ClimateSpace
    fields: Fields
    centres: Array
    automatic: bool
    silhouettes: dict[int, float]
    notices: list[Notice]

    @property
    def count(self) -> int:
        return len(self.centres)

    def describe(self) -> dict[str, Any]:
        """How the zones were found, as plain JSON values. A parameter that did not count has no entries."""

        def by_parameter(values: Array) -> dict[str, float]:
            return {PARAMETERS[at].key: float(values[at]) for at in np.flatnonzero(self.space.weights)}

        return {
            "method": self.space.method,
            "count": self.count,
            "automatic": self.automatic,
            "weights": by_parameter(self.space.weights),
            "means": by_parameter(self.space.means),
            "divisors": by_parameter(self.space.divisors),
            "change_per_km_of_elevation": by_parameter(1000 * self.fields.slopes_per_m),
            "silhouette": self.silhouettes.get(self.count),
            "silhouettes": {str(count): score for count, score in sorted(self.silhouettes.items())},
        }


def zone_stations(yearly: pd.DataFrame, settings: ZoningSettings, *, details: bool = True) -> Zoning:
    """Give every station a zone, numbered from 1 by rising radiation.

    `yearly` has station, latitude, longitude, elevation_m and the yearly means ghi_kwh_m2_day, tmax_c, rh_pct and
    sunshine_h_day, NaN where unknown. Without `details` the zones are the same, and found sooner.
    """
    given = yearly.reindex(columns=["station", "longitude", "latitude", "elevation_m", *_COLUMNS])
    # One fixed order, so that neither the order of rows nor the names can change the result.
    stations = given.reset_index(drop=True).sort_values([*given.columns[1:], "station"])
    recorded = stations[_COLUMNS].to_numpy(float, na_value=np.nan)
    fields, values = _completed(stations, recorded)
    space, partition, _, labels, scores, notices = group(recorded, settings, values)
    points, informed, zones = space.points(values), space.informed(recorded), labels + 1
    scores |= _other_silhouettes(points[informed], scores) if details else {}
    table = stations[["station"]].assign(zone=zones, index=space.index(values))
    if details:
        table = table.assign(**_firmness(points, partition), **_single_parameter_zones(recorded, zones.max()))

    names, automatic = stations["station"].to_numpy(str), settings.zones == "auto"
    notices += warnings.on_gaps(names, np.isnan(recorded) & (space.weights > 0))
    notices += warnings.on_partition(names[informed], zones[informed], partition, automatic)
    sites = stations[["station", "longitude", "latitude"]].assign(zone=zones)
    return Zoning(table.sort_index(), sites, space, fields, partition.centres, automatic, scores, notices)


def _completed(stations: pd.DataFrame, recorded: Array) -> tuple[Fields, Array]:
    """The interpolated parameters, and the stations' values with their gaps filled from them."""
    longitude, latitude, elevation = stations[["longitude", "latitude", "elevation_m"]].to_numpy(float).T
    elevation = filled_elevation_m(longitude, latitude, elevation)
    fields = Fields.fit(longitude, latitude, elevation, recorded)
    return fields, np.where(np.isnan(recorded), fields.at(longitude, latitude, elevation), recorded)


def _other_silhouettes(points: Array, known: dict[int, float]) -> dict[int, float]:
    """Of the numbers of zones that the clusterer had no need to try."""
    tried = (scored(points, split(points, count)) for count in plausible_counts(points) if count not in known)
    return {len(option.centres): option.silhouette for option in tried if option.silhouette is not None}


def _firmness(points: Array, partition: Partition) -> dict[str, Array]:
    several = len(partition.centres) > 1
    return {
        "membership": memberships(points, partition.centres),
        "silhouette": silhouettes(points, partition.labels(points)) if several else np.full(len(points), np.nan),
    }


def _single_parameter_zones(recorded: Array, count: int) -> dict[str, Any]:
    """The zones by each parameter alone, numbered by its rising value; empty where a station lacks it."""
    columns = {}
    for parameter, values in zip(PARAMETERS, recorded.T, strict=True):
        known, zones = np.isfinite(values), np.full(len(values), np.nan)
        if known.any():
            points = values[known, None]
            partition = split(points, min(count, distinct(points)))
            zones[known] = replace(partition, centres=np.sort(partition.centres, axis=0)).labels(points) + 1
        columns[f"zone_by_{parameter.key}"] = pd.array(zones, dtype="Int64")
    return columns
