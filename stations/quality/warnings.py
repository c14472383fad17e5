"""The few findings that change a study enough to be told as warnings; the table of findings has them all."""

from collections import Counter
from collections.abc import Iterable

import pandas as pd

from stations.quality.rows import CLOUD, GHI, SUNSHINE, TEMPERATURES
from sunzone_base.messages import Notice, listed, notice, phrase

_MOST_ALIKE = 5


def shortened(notices: Iterable[Notice]) -> list[Notice]:
    """Without repeats, and only the first few of each kind: a hundred files may all have the same slip."""
    seen: Counter[str] = Counter()
    kept = []
    for told in dict.fromkeys(notices):
        seen[told.code] += 1
        if seen[told.code] <= _MOST_ALIKE:
            kept.append(told)
    for code, count in seen.items():
        if count > _MOST_ALIKE:
            last = max(i for i, told in enumerate(kept) if told.code == code)
            kept[last] = notice(code, "{last} ({more} more of this kind.)", last=kept[last], more=count - _MOST_ALIKE)
    return kept


def summarise(findings: pd.DataFrame) -> list[Notice]:
    """One notice for each grave kind of finding, naming its stations."""
    check, action, radiation = findings["check"], findings["action"], findings["variable"] == GHI
    sensor = action == "sensor_set_aside"
    kinds = [
        ("suspect_radiation", sensor & radiation, phrase("Radiation looks wrong and was set aside at {stations}.")),
        (
            "suspect_sunshine",
            sensor & (findings["variable"] == SUNSHINE),
            phrase("Sunshine looks wrong and was set aside at {stations}."),
        ),
        (
            "suspect_temperature",
            sensor & findings["variable"].isin(TEMPERATURES),
            phrase("Temperatures look wrong and were set aside at {stations}."),
        ),
        (
            "wide_temperature_range",
            (check == "temperature_range") & (action == "noted"),
            phrase(
                "Maximum and minimum temperatures lie so far apart that they may be extremes, not means, at "
                "{stations}. "
                "Radiation estimated from them would be too high."
            ),
        ),
        (
            "wrong_clock",
            action == "not_ranked",
            phrase("The clock disagrees with the sun at {stations}, so those days do not rank models."),
        ),
        (
            "far_stations",
            (check == "position") & (action == "dropped"),
            phrase("Stations far outside the country were left out: {stations}."),
        ),
        (
            "far_from_town",
            (check == "town") & (action == "noted"),
            phrase(
                "These stations lie far from the towns of their names: {stations}. quality.csv gives each town's "
                "position; correct a wrong one under `positions` in [quality]."
            ),
        ),
        (
            "suspect_cloud",
            sensor & (findings["variable"] == CLOUD),
            phrase("Cloud amount looks wrong and was set aside at {stations}."),
        ),
        (
            "station_elevation",
            (check == "elevation") & action.isin(["replaced", "set_aside"]),
            phrase("The elevation cannot be right at {stations}, and was not used."),
        ),
        (
            "same_name",
            check == "name",
            phrase("One name at distant places was taken for several stations: {stations}."),
        ),
        (
            "values_set_aside",
            (action == "set_aside") & ~check.isin(["few_days", "user"]),
            phrase("Some values look wrong and were set aside at {stations}; quality.csv lists them."),
        ),
    ]
    return [
        notice(code, words, stations=listed(findings["station"][found].unique().tolist()))
        for code, found, words in kinds
        if found.any()
    ]
