"""The habits of a national service that one sheet cannot show, judged from all of its sheets together."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stations.formats.wmo.layout import StationSheet, letters
from stations.formats.wmo.parameters import CLOUD_SCALES, cloud_amounts
from stations.formats.wmo.position import angles_of

# Of decimals, four pairs in ten are 60 or more. Of minutes, only a rare slip is.
_LEAST_SHARE_OVER_60 = 0.15
_FIELDS = re.compile(r"\d+")


@dataclass(frozen=True)
class Conventions:
    """`decimal_degrees`: 47|75|39|N is 47.7539. `cloud_unit` is for sheets whose label or values leave it open."""

    decimal_degrees: bool
    cloud_unit: str


def service_of(station: StationSheet) -> str:
    return letters(station.country)


def conventions_by_service(stations: Iterable[StationSheet]) -> dict[str, Conventions]:
    services = defaultdict(list)
    for station in stations:
        services[service_of(station)].append(station)
    return {name: Conventions(_are_decimals(own), _cloud_unit(own)) for name, own in services.items()}


def _are_decimals(stations: list[StationSheet]) -> bool:
    """One impossible number is a slip. Seconds over 60 alone are hundredths of a minute."""
    written = {angles_of(station) for station in stations}
    fields = [
        _FIELDS.findall(angle)[1:3] for angles in written for angle in angles if not re.search(r"\d[.,]\d", angle)
    ]
    minutes, seconds = (np.array([int(each[at][:2]) for each in fields if len(each) > at]) > 60 for at in (0, 1))
    is_habit = minutes.sum() >= max(1, _LEAST_SHARE_OVER_60 * len(minutes))
    return bool(is_habit and (minutes.sum() >= 2 or seconds.sum() >= max(1, _LEAST_SHARE_OVER_60 * len(seconds))))


def _cloud_unit(stations: list[StationSheet]) -> str:
    """The smallest scale that holds the cloudiest month of all the sheets but a few, which may be slips."""
    maxima = np.array([np.fmax.reduce(cloud_amounts(station.blocks)) for station in stations])
    maxima = maxima[maxima > 0]
    if (maxima > CLOUD_SCALES["tenths"]).sum() > len(maxima) / 2:
        return "%"
    small = maxima[maxima <= CLOUD_SCALES["tenths"]]
    if not len(small):
        return "okta"
    return next(unit for unit, full in CLOUD_SCALES.items() if (small > full).sum() <= 0.05 * len(small))
