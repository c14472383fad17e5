"""What the user should know about a zoning."""

import numpy as np

from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, listed, notice
from zoning.parameters import PARAMETERS
from zoning.partition import Partition

WEAK_SILHOUETTE = 0.5


def on_gaps(names: Array, missing: Array) -> list[Notice]:
    """`missing` is (stations, parameters), true where a value that counts was interpolated."""
    return [
        notice(
            "zoning_value_interpolated",
            "For the zoning, {name} is interpolated from other stations at {stations}.",
            name=parameter.name,
            stations=listed(sorted(names[gaps])),
        )
        for parameter, gaps in zip(PARAMETERS, missing.T, strict=True)
        if gaps.any()
    ]


def on_partition(names: Array, zones: Array, partition: Partition, automatic: bool) -> list[Notice]:
    if len(partition.centres) == 1:
        return [_one_zone(len(names))] if automatic else []
    notices = []
    if partition.odd.any():
        notices.append(_odd(sorted(names[partition.odd])))
    alone = np.bincount(zones)[zones] == 1
    if alone.any():
        notices.append(_alone(sorted(names[alone])))
    if partition.silhouette is not None and partition.silhouette < WEAK_SILHOUETTE:
        notices.append(_weak(len(partition.centres), partition.silhouette))
    return notices


def _one_zone(stations: int) -> Notice:
    return notice(
        "zoning_one_zone",
        "The country is treated as one zone: with {stations} {stations:station|stations}, no two groups with different "
        "climates could be formed.",
        stations=stations,
    )


def _odd(names: list[str]) -> Notice:
    return notice(
        "zoning_odd_station",
        "Unlike any other station, and put in the most similar zone rather than in a zone apart: {names}. "
        "Check the data; if the climate is real, ask for one more zone.",
        names=listed(names),
    )


def _alone(names: list[str]) -> Notice:
    return notice(
        "zoning_lone_station",
        "A zone that rests on one station has very uncertain limits. This is the case for {names}.",
        names=listed(names),
    )


def _weak(count: int, silhouette: float) -> Notice:
    return notice(
        "zoning_weak",
        "The {count} zones are weakly separated (silhouette {silhouette:.2f}; clear groups score over {limit:.1f}). "
        "Read their borders as convenient lines through a gradual change of climate.",
        count=count,
        silhouette=silhouette,
        limit=WEAK_SILHOUETTE,
    )
