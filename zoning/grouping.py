"""The zoning of Guengane et al. (2019) on an array of yearly means: normalise, weight, cluster."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, phrase
from zoning.parameters import GHI, RH, SUNSHINE, TMAX, ClimateSpace
from zoning.partition import Partition, candidates, distinct, scored, split
from zoning.settings import ZoningSettings


class Grouping(NamedTuple):
    space: ClimateSpace
    partition: Partition
    values: Array  # the means, with their gaps filled
    labels: Array  # from 0, by rising radiation
    silhouettes: dict[int, float]  # of each number of zones that was tried
    notices: list[Notice]


def group(recorded: Array, settings: ZoningSettings, fill: Array | None = None) -> Grouping:
    """Zones for (places, 4) means. `fill` stands in for their gaps; without it, the network's means do."""
    space, notices = ClimateSpace.of_network(recorded, settings)
    values = np.where(np.isnan(recorded), space.means if fill is None else fill, recorded)
    points = space.points(values)
    tried = _partitions(points[space.informed(recorded)], settings.zones)
    best = _by_rising_radiation(max(tried, key=lambda option: option.silhouette or 0), points, values)
    silhouettes = {len(each.centres): each.silhouette for each in tried if each.silhouette is not None}
    return Grouping(space, best, values, best.labels(points), silhouettes, notices)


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
