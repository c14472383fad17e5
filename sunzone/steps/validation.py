"""Stations held out in turn, and predicted by the whole method fitted again without them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from gis.geometry.sphere import Places
from gis.grid.workers import cores, on_threads
from irradiance.ranking.held_out import METHODS, folds, held_out_rows, inverse_distance
from irradiance.ranking.held_out import scores as scores
from stations.completion.climate import Climate
from sunzone.steps.analysis import Analysis
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

# With fewer stations, the folds' threads would wait for one another in Python; with more, they would fill the memory.
_SIDE_BY_SIDE = range(100, 10_000)


def hold_out(analysis: Analysis, progress: Callable[[int, int], None]) -> pd.DataFrame:
    """held_out.csv. What is scored has passed only the checks that need no other station."""
    climate, measuring, fold = _to_score(analysis)
    names = (*METHODS[:3], "uncertainty_pct", *(METHODS[3:] if analysis.inputs.background else ()))
    monthly = {name: np.full((12, len(fold)), np.nan) for name in names}

    def run_fold(number: int) -> None:
        if (rest := _refitted(analysis, fold == number)) is not None:
            scored = measuring & (fold == number)
            for name, values in predictions(rest, climate.places[scored]).items():
                monthly[name][:, scored] = values

    threads, count = (analysis.inputs.study.workers or cores()) if len(fold) in _SIDE_BY_SIDE else 1, fold.max() + 1
    if count:
        progress(0, count)
        with threadpool_limits(1):
            for done, _ in enumerate(on_threads(run_fold, range(count), threads), 1):
                progress(done, count)
    monthly["measured"], uncertainty_pct = climate.measured_kwh_m2_day, monthly.pop("uncertainty_pct")[0]
    return held_out_rows(climate.names, analysis.station_zones, monthly, uncertainty_pct, fold)


def not_scored(analysis: Analysis, held_out: pd.DataFrame) -> list[str]:
    """The stations with a pyranometer that have no row in held_out.csv, though no sampling left them out."""
    records = analysis.inputs.records
    set_aside = records.findings.query("action == 'sensor_set_aside' and variable == 'ghi_kwh_m2_day'")["station"]
    climate, measuring, fold = _to_score(analysis)
    return sorted({*set_aside, *climate.names[measuring & (fold >= 0)]} - {*held_out["station"]})


def predictions(analysis: Analysis, places: Places) -> dict[str, Array]:
    """Monthly GHI by each method, and the uncertainty of the year."""
    zoned, national = analysis.estimate(), analysis.estimate(zoned=False)
    layers, climate = zoned.layers(places, ["ghi_uncertainty"]), analysis.climate
    alike = {*zoned.zone_models} == {*national.zone_models}
    predicted = {
        "sunzone": layers["ghi"],
        "uncertainty_pct": layers["ghi_uncertainty"],
        "national_model": (layers if alike else national.layers(places, []))["ghi"],
        "idw": inverse_distance(climate.places, climate.measured_kwh_m2_day, places),
    }
    if background := analysis.inputs.background:
        predicted["background"] = background.ghi.at(places)
        with suppress(InputError):  # the stations that remain may make no map by themselves
            predicted["stations_only"] = analysis.estimate(stations_only=True).layers(places, [])["ghi"]
    return predicted


def _to_score(analysis: Analysis) -> tuple[Climate, Array, Array]:
    """The stations before any check against their neighbours, which of them measure radiation, and their folds."""
    records = analysis.inputs.records
    climate = analysis.climate.with_normals(records.own_normals, records.own_origin)
    measuring: Array = np.any(np.isfinite(climate.measured_kwh_m2_day), axis=0)
    return climate, measuring, folds(climate.places, measuring)


def _refitted(analysis: Analysis, held_out: Array) -> Analysis | None:
    """None if what remains cannot make an atlas. If it is only too little for the zones asked, they are found anew."""
    if held_out.all():
        return None
    study, rest = analysis.inputs.study, analysis.without(held_out)
    any_count = study.model_copy(update={"zoning": study.zoning.model_copy(update={"zones": "auto"})})
    for attempt in (rest, replace(rest, inputs=replace(rest.inputs, study=any_count))):
        with suppress(InputError):
            if attempt.clear_sky_index and attempt.zones:
                return attempt
    return None
