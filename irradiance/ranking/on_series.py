"""Rankings drawn from a prepared bench: one that picks a zone's model, and the detailed tables."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from irradiance.ranking import statistics
from irradiance.ranking.bench import Bench
from irradiance.ranking.daily_errors import Tally, within_chance
from irradiance.ranking.daylight_samples import SKIES
from irradiance.ranking.sites import plausible
from sunzone_base.arrays import Array

_QUARTERS = {"DJF": [12, 1, 2], "MAM": [3, 4, 5], "JJA": [6, 7, 8], "SON": [9, 10, 11]}
_MOST_DAYS_LISTED = 20_000
_BIASES = ("bias", "nbias")

Columns = dict[str, Any]


def _ranked(bench: Bench, tally: Tally, component: str, eligible: Array) -> Columns:
    """The columns of one ranking, best first. Models that are not eligible come after those that are."""
    statistic = bench.settings.statistic
    scores = tally.scores()
    if component == "ghi_shape":  # removing the gain leaves no bias to show or to rank by
        scores |= dict.fromkeys(_BIASES, np.zeros(len(bench.models)))
        statistic = "nmae" if statistic in _BIASES else statistic
    loss = statistics.loss(scores, statistic)
    order = np.lexsort((loss, ~eligible))
    order = order[scores["n"][order] > 0]
    rivals = eligible[order] == eligible[order[:1]]
    resampled = tally.resampled_losses(statistic)[order]
    unbeaten = rivals & within_chance(loss[order], resampled, tally.days.size)
    tied = np.logical_or.accumulate(unbeaten[::-1])[::-1]  # the top few, down to the last that is not beaten
    tied[:1] = tied[1:].any()
    firsts = np.argmin(resampled[rivals], axis=0) if order.size else np.empty(0, int)
    return {
        "model": [bench.models[row].name for row in order],
        "rank": np.arange(1, order.size + 1),
        **{name: values[order] for name, values in scores.items()},
        "n": scores["n"][order].astype(int),
        "days": np.full(order.size, tally.days.size),
        "tied": tied,
        "first_pct": 100 * np.bincount(firsts, minlength=order.size) / resampled.shape[1],
        "status": [bench.models[row].status for row in order],
    }


def _trusted(bench: Bench, chosen: Array, tally: Tally) -> Array:
    """The chosen days without those of suspect sensors, unless that leaves the tally nothing."""
    trusted = chosen & ~bench.days["suspect"].to_numpy()
    return trusted if trusted[tally.days].any() else chosen


def rank_clear_sky(bench: Bench, stations: Collection[str]) -> pd.DataFrame | None:
    """The ranking that picks the model to map round these stations; None if they have no clear samples.

    Suspect sensors count only when there is no other, and then by the shape of their curves. A model whose
    clear sky falls below the stations' all-sky means is not `plausible`, and ranks after those that are.
    """
    if "ghi" not in bench.tallies:
        return None
    chosen = _trusted(bench, bench.days["station"].isin(list(stations)).to_numpy(), bench.tallies["ghi"])
    component = "ghi_shape" if bench.days["suspect"].to_numpy()[chosen].any() else "ghi"
    tally = bench.tallies[component].on(chosen)
    if not tally.days.size:
        return None
    fits = plausible(bench.allsky_ratios[..., bench.site_names.isin(list(stations))])
    columns = _ranked(bench, tally, component, fits)
    evidence = "declared_clear_days" if bench.days["declared"].to_numpy()[tally.days].all() else "clear_periods"
    columns["evidence"] = "curve_shape" if component == "ghi_shape" else evidence
    columns["plausible"] = np.sort(fits)[::-1]
    return pd.DataFrame(columns)


def best_for_beam(bench: Bench, stations: Collection[str], forced: str | None) -> str | None:
    """The model whose own beam best matches these stations' clear samples; None if no trusted sensor measures it.

    A `forced` model that competed takes the winner's place.
    """
    if "dni" not in bench.tallies:
        return None
    tally = bench.tallies["dni"].on((bench.days["station"].isin(list(stations)) & ~bench.days["suspect"]).to_numpy())
    if not tally.days.size:
        return None
    fits = plausible(bench.allsky_ratios[..., bench.site_names.isin(list(stations))])
    ranked = _ranked(bench, tally, "dni", fits)["model"]
    return forced if forced in ranked else next(iter(ranked), None)


def _days_with_groups(bench: Bench, zone_of_station: Mapping[str, int]) -> pd.DataFrame:
    season_of = {month: name for name, months in (bench.settings.seasons or _QUARTERS).items() for month in months}
    return bench.days.assign(
        country="all",
        zone=[str(zone_of_station.get(station, "")) for station in bench.days["station"]],
        season=[season_of.get(month, "") for month in bench.days["month"]],
    )


def _groups(days: pd.DataFrame, scope: str) -> Iterator[tuple[Columns, Array]]:
    """The labels and the days of each group of a scope."""
    keys = scope.split("_")
    for values, rows in days.groupby(keys).indices.items():
        labels = dict(zip(keys, values if isinstance(values, tuple) else [values], strict=True))
        if all(labels.values()):
            chosen = np.zeros(len(days), bool)
            chosen[rows] = True
            group = ", ".join(labels.values())
            yield {"scope": scope, "group": group, "season": labels.get("season"), "sky": labels.get("sky")}, chosen


def _rankings(bench: Bench, labels: Columns, chosen: Array, comparisons: list[str]) -> Iterator[pd.DataFrame]:
    suspect = bench.days["suspect"].to_numpy()
    for name in comparisons:
        tally = bench.tallies[name].on(chosen)
        if tally.days.size and (name != "ghi_shape" or suspect[tally.days].all()):
            component = "ghi" if name in ("all_sky", "calibrated") else name
            what = {
                "samples": "all" if name == "all_sky" else "clear",
                "component": component,
                "calibrated": name == "calibrated",
                "suspect": suspect[tally.days].any(),
            }
            yield pd.DataFrame(labels | what | _ranked(bench, tally, component, np.ones(len(bench.models), bool)))


def _ranking_detail(bench: Bench, days: pd.DataFrame) -> pd.DataFrame:
    on_clear: list[str] = [name for name in ("ghi", "ghi_shape", "calibrated", "dni", "dhi") if name in bench.tallies]
    tables: list[pd.DataFrame] = []
    for scope in ("country", "zone", "station", "season", "sky", "season_sky"):
        comparisons = ["all_sky"] if scope.endswith("sky") else on_clear
        for labels, chosen in _groups(days, scope) if comparisons else ():
            trusted = _trusted(bench, chosen, bench.tallies[comparisons[0]])
            if scope == "country" and (trusted != chosen).any():
                tables += _rankings(bench, labels, chosen, comparisons)
                labels = labels | {"group": "trusted"}
            tables += _rankings(bench, labels, trusted, comparisons)
    return pd.concat(tables or [pd.DataFrame()], ignore_index=True)


def _sky_classes(days: pd.DataFrame) -> pd.DataFrame:
    rows, skies = [], days["sky"].to_numpy(str)
    for scope in ("country", "zone", "station", "season"):
        for labels, chosen in _groups(days, scope):
            counts = {sky: np.count_nonzero(skies[chosen] == sky) for sky in SKIES}
            if total := sum(counts.values()):
                rows += [(scope, labels["group"], sky, count, 100 * count / total) for sky, count in counts.items()]
    return pd.DataFrame(rows, columns=["scope", "group", "sky", "days", "share_pct"])


def breakdown(bench: Bench, zone_of_station: Mapping[str, int]) -> dict[str, pd.DataFrame]:
    """The detailed tables by name; those that would be empty are left out. Ranks here go by error alone."""
    if bench.days.empty:
        return {}
    days = _days_with_groups(bench, zone_of_station)
    listed = days[["station", "date", "season", "clearness", "sky", "clear_samples", "suspect"]]
    shown = bench.shown.rename(columns={"ghi": "ghi_w_m2"})
    tables = {
        "ranking_detail": _ranking_detail(bench, days),
        "sky_classes": _sky_classes(days),
        "calibration": bench.factors,
        "bench_days": listed.iloc[:: 1 + (len(listed) - 1) // _MOST_DAYS_LISTED].reset_index(drop=True),
        "bench_samples": shown[sorted(shown.columns, key=lambda name: name != "station")],
    }
    return {name: table for name, table in tables.items() if not table.empty}
