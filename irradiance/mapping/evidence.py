"""What a map with a background rests on, as figures and in words."""

from typing import Any

import numpy as np

from irradiance.background.background import Background
from irradiance.mapping.clear_sky_index import ClearSkyIndex
from sunzone_base.arrays import DAYS_IN_MONTH
from sunzone_base.messages import Notice, Phrase, joined, notice, phrase

_NOTABLE_GAP_PCT = 10.0  # about twice what stations and a background are expected to differ by
_NOTABLE_GAP_OF_NETWORK_PCT = 15.0  # pyranometers that vouch for one another simply correct a smaller one
_FEWEST_IN_NETWORK = 5
_LITTLE_TRUST = 0.3


def describe(index: ClearSkyIndex, *, from_cells: bool) -> dict[str, Any] | None:
    """summary.json's `background`."""
    if index.background is None:
        return None
    return {
        "sources": index.background.describe(),
        "from_cells": from_cells,
        "trust": {name: round(value, 2) for name, value in index.trust._asdict().items()},
        "stations_over_background_pct": stations_over_background_pct(index),
        "statement": _statement(index, index.background, from_cells).translations(),
    }


def stations_over_background_pct(index: ClearSkyIndex) -> float | None:
    """At the stations that have a level of their own, over the months that they have."""
    if index.background_kwh_m2_day is None or not index.telling.any():
        return None
    ghi, background = index.ghi_kwh_m2_day[:, index.telling], index.background_kwh_m2_day[:, index.telling]
    totals = [np.sum(DAYS_IN_MONTH @ np.where(np.isfinite(ghi), values, 0)) for values in (ghi, background)]
    return round(100 * float(totals[0] / totals[1] - 1), 1)


def disagreements(index: ClearSkyIndex) -> list[Notice]:
    """Warnings where the stations and the background cannot both be right."""
    if (gap_pct := stations_over_background_pct(index)) is None:
        return []
    level = notice(
        "stations_unlike_background",
        "The stations differ from the background by {gap:+.0f} % on average, so one of the two is wrong. Check the "
        "stations' units and sensors; --background none maps the stations alone.",
        gap=gap_pct,
    )
    pattern = notice(
        "background_distrusted",
        "The stations contradict the background's pattern, so the map keeps only {kept:.0f} % of it.",
        kept=100 * index.trust.pattern,
    )
    notable_pct = _NOTABLE_GAP_PCT if index.observing.sum() < _FEWEST_IN_NETWORK else _NOTABLE_GAP_OF_NETWORK_PCT
    return [level] * (abs(gap_pct) > notable_pct) + [pattern] * (index.trust.pattern < _LITTLE_TRUST)


def _statement(index: ClearSkyIndex, background: Background, from_cells: bool) -> Phrase:
    ghi = background.ghi
    giving = [row["name"] for row in background.describe() if row["quantity"] == "ghi"]
    names = joined(dict.fromkeys(each.name for each in ghi.origins if each.name.translations() in giving), ", ")
    if from_cells:
        return phrase(
            "No station could be used. The atlas rests on a background alone, {names}, whose cells stand in for "
            "stations. Nothing on the ground has checked it.",
            names=names,
        )
    if (gap_pct := stations_over_background_pct(index)) is None:
        return phrase(
            "The atlas takes its yearly level and its pattern from a background, {names}: no station has radiation or "
            "sunshine to check them by. At most, the stations' temperatures shape the seasons.",
            names=names,
        )
    return phrase(
        "The atlas rests on a background, {names}, corrected by {n} {n:station|stations} with radiation or sunshine. "
        "On average {n:it differs|they differ} from it by {gap:+.1f} %. The background keeps a weight of {level:.0f} % "
        "in the level, and {pattern:.0f} % of its pattern is kept.",
        names=names,
        n=int(index.telling.sum()),
        gap=gap_pct,
        level=100 * index.trust.level,
        pattern=100 * index.trust.pattern,
    )
