"""Running every candidate model against every measured series: the slow part of ranking, done once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from irradiance.atmosphere.climatology import Climatology
from irradiance.models.catalogue import DEFAULT_MODEL, Model, get_model
from irradiance.models.clear_days import check_output
from irradiance.ranking import calibration
from irradiance.ranking.daily_errors import Tally
from irradiance.ranking.daylight_samples import MOST_SAMPLES, StationSamples, sample_station
from irradiance.ranking.sensor_level import suspect_level
from irradiance.ranking.settings import RankingSettings
from irradiance.ranking.sites import BenchSites, allsky_ratios
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, listed, notice, phrase

__all__ = ["Bench", "BenchSites", "prepare"]

_VALUES = ["ghi_w_m2", "dni_w_m2", "dhi_w_m2", "temp_air_c", "rh_pct"]
_SHOWN_DAYS, _SHOWN_A_DAY = 96, 48


@dataclass
class Bench:
    """All that ranking needs.

    tallies   on clear samples: ghi, dni, dhi, ghi_shape (each day's gain removed) and calibrated; on all: all_sky
    days      a row for each day of each station, as in `StationSamples`, with station and suspect
    shown     a bounded choice of samples for the figures, with each model's GHI in a column `model:NAME`
    factors   station, model, turbidity_factor: what calibration found
    """

    settings: RankingSettings
    models: list[Model]
    site_names: pd.Index
    allsky_ratios: Array = field(default_factory=lambda: np.empty(0))
    tallies: dict[str, Tally] = field(default_factory=dict)
    days: pd.DataFrame = field(default_factory=pd.DataFrame)
    shown: pd.DataFrame = field(default_factory=pd.DataFrame)
    factors: pd.DataFrame = field(default_factory=pd.DataFrame)
    notices: list[Notice] = field(default_factory=list)


def _estimates(models: list[Model], samples: StationSamples) -> dict[str, Array]:
    """Each component of each model, (models, samples); NaN where a model lacks it."""
    zenith_deg = samples.rows["zenith_deg"].to_numpy()
    values = np.full((3, len(models), zenith_deg.size), np.nan)
    for row, model in enumerate(models):
        parts = model.function(zenith_deg, samples.air)
        check_output(model, *parts)
        for component, part in enumerate(parts):
            if part is not None:
                values[component, row] = part
    return dict(zip(("ghi", "dni", "dhi"), values, strict=True))


def _gain_removed(estimated: Array, measured: Array, day: Array) -> Array:
    """A model scaled, day by day, to the measured total."""
    return estimated * np.bincount(day, measured)[day] / np.maximum(np.bincount(day, estimated)[day], 1e-9)


def _tallies(samples: StationSamples, estimates: dict[str, Array]) -> Iterator[tuple[str, Tally]]:
    day, clear, ghi = (samples.rows[name].to_numpy() for name in ("day", "clear", "ghi"))
    yield "all_sky", Tally.of(list(estimates["ghi"]), ghi, day)
    for component, estimated in estimates.items():
        measured = samples.rows[component].to_numpy()
        if (used := clear & np.isfinite(measured)).any():
            yield component, Tally.of(list(estimated[:, used]), measured[used], day[used])
    if clear.any():
        scaled = [_gain_removed(estimated[clear], ghi[clear], day[clear]) for estimated in estimates["ghi"]]
        yield "ghi_shape", Tally.of(scaled, ghi[clear], day[clear])


def _calibrated(models: list[Model], samples: StationSamples, ghi_estimates: Array) -> tuple[Tally, dict[str, float]]:
    """Models that take no turbidity stay as they are, so that all are still scored on the same samples."""
    clear = samples.rows["clear"].to_numpy()
    zenith_deg, ghi, day = (samples.rows[name].to_numpy()[clear] for name in ("zenith_deg", "ghi", "day"))
    air = samples.air.map(lambda values: values[clear])
    estimates, factors = list(ghi_estimates[:, clear]), {}
    for row, model in enumerate(models):
        if calibration.responds_to_turbidity(model):
            estimates[row], factors[model.name] = calibration.held_out(model, zenith_deg, air, ghi, day)
    return Tally.of(estimates, ghi, day), factors


def _shown(models: list[Model], samples: StationSamples, ghi_estimates: Array, most_days: int) -> pd.DataFrame:
    """The clearest day of each stretch of the series, thinned."""
    clear_samples, day = samples.days["clear_samples"].to_numpy(), samples.rows["day"].to_numpy()
    candidates = np.flatnonzero(clear_samples)
    stretches = np.array_split(candidates, min(most_days, candidates.size))
    whole_days = [np.flatnonzero(day == stretch[np.argmax(clear_samples[stretch])]) for stretch in stretches]
    stride = 1 + (max(map(len, whole_days)) - 1) // _SHOWN_A_DAY
    # Each day starts at another offset, or the figures would show the same few heights of the sun.
    kept = np.concatenate([rows[5 * n % min(stride, rows.size) :: stride] for n, rows in enumerate(whole_days)])
    columns = {name: samples.rows[name].to_numpy()[kept] for name in ("solar_hour", "zenith_deg", "clear", "ghi")}
    modelled = {f"model:{model.name}": values[kept] for model, values in zip(models, ghi_estimates, strict=True)}
    return pd.DataFrame({"date": samples.days["date"].to_numpy()[day[kept]], **columns, **modelled})


class _Collector:
    """Gathers stations one at a time, so that only their daily sums stay in memory."""

    def __init__(self, bench: Bench, stations: int) -> None:
        self.bench, self.shown_days = bench, min(max(_SHOWN_DAYS // stations, 1), 48)
        self.tallies: dict[str, list[Tally]] = defaultdict(list)
        self.days: list[pd.DataFrame] = []
        self.shown: list[pd.DataFrame] = []
        self.factors: list[tuple[str, str, float]] = []
        self.named: dict[str, list[str]] = defaultdict(list)

    def add(self, station: str, samples: StationSamples, allsky_index: Array) -> None:
        models, clear_days = self.bench.models, np.count_nonzero(samples.days["clear_samples"])
        estimates = _estimates(models, samples)
        tallies = dict(_tallies(samples, estimates))
        if self.bench.settings.calibrate and clear_days > 1:
            tallies["calibrated"], factors = _calibrated(models, samples, estimates["ghi"])
            self.factors += [(station, *pair) for pair in factors.items()]
        elif self.bench.settings.calibrate and clear_days:
            self.named["not_calibrated"].append(station)
        first_day = sum(map(len, self.days))
        for name, tally in tallies.items():
            self.tallies[name].append(tally.shifted(first_day))
        doubt = suspect_level(station, samples, allsky_index)
        self.bench.notices += [doubt] if doubt else []
        self.days.append(samples.days.assign(station=station, suspect=doubt is not None))
        if clear_days and len(self.shown) < _SHOWN_DAYS:
            self.shown.append(_shown(models, samples, estimates["ghi"], self.shown_days).assign(station=station))
        if not clear_days:
            self.named["no_clear_periods"].append(station)
        if samples.thinned:
            self.named["series_thinned"].append(station)

    def finish(self) -> None:
        bench = self.bench
        bench.tallies = {name: Tally.join(parts) for name, parts in self.tallies.items()}
        bench.days, bench.shown = (pd.concat(p or [pd.DataFrame()], ignore_index=True) for p in (self.days, self.shown))
        bench.factors = pd.DataFrame(self.factors, columns=["station", "model", "turbidity_factor"])
        bench.notices += [_warning(code, names) for code, names in self.named.items()]


_WARNINGS = {
    "series_not_measured": phrase(
        "The series of {names} come from a satellite or a model. Models are ranked on measurements only."
    ),
    "no_clear_periods": phrase(
        "No cloudless period was found at {names}. Finding one takes values an hour apart or closer and a right "
        "time zone. If you know the days to be clear, set clear = true for the file."
    ),
    "series_thinned": phrase("At {names}, models are scored on evenly spaced days that hold about {most:,} samples."),
    "not_calibrated": phrase("Turbidity was not calibrated at {names}: with one clear day, none can be held out."),
}


def _warning(code: str, names: list[str]) -> Notice:
    return notice(code, _WARNINGS[code], names=listed(names), most=MOST_SAMPLES)


def prepare(series: pd.DataFrame, sites: BenchSites, climatology: Climatology, settings: RankingSettings) -> Bench:
    """Score the candidates on the measured series of the sites.

    `series` has station, time (UTC, middle of the interval), interval_s, ghi_w_m2, declared_clear and
    radiation_origin, and may have dni_w_m2, dhi_w_m2, temp_air_c and rh_pct.
    """
    bench = Bench(settings, settings.candidates("clear_sky"), pd.Index(sites.names))
    if series.empty:
        return bench
    usable = (series["ghi_w_m2"].notna() & series["station"].isin(bench.site_names)).to_numpy()
    measured = (series["radiation_origin"] == "measured").to_numpy()
    if left_out := sorted(series["station"][usable & ~measured].unique()):
        bench.notices.append(_warning("series_not_measured", left_out))
    if not (usable & measured).any():
        return bench
    ratios = allsky_ratios([get_model(DEFAULT_MODEL), *bench.models], sites, climatology)
    bench.allsky_ratios = ratios[1:]
    by_station = series[usable & measured].groupby("station", observed=True)
    collector = _Collector(bench, by_station.ngroups)
    for station in sorted(by_station.groups):
        rows = by_station.get_group(station).reindex(columns=["time", "interval_s", "declared_clear", *_VALUES])
        site = bench.site_names.get_loc(station)
        if samples := sample_station(rows.sort_values(["time", "interval_s", "ghi_w_m2"]), sites, site, climatology):
            collector.add(station, samples, ratios[0, :, site])
        else:
            collector.named["no_clear_periods"].append(station)
    collector.finish()
    return bench
