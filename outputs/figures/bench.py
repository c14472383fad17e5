"""Figures of the bench, drawn from its tables: day curves, errors, and how clear the days were."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, MultipleLocator

from irradiance.ranking.daylight_samples import SKIES, SKY_LIMITS
from outputs.figures.style import INK, MUTED, PAGE_WIDTH_CM, SERIES_COLOURS, Drawing, Margins, new_axes, new_figure
from outputs.text.vocabulary import model_name
from sunzone_base.arrays import Array
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase

_MOST_MODELS, _MOST_STATIONS, _MOST_DAYS = 4, 4, 4
_MEASURED = phrase("Measured")
_SKY_NAMES = (phrase("Overcast"), phrase("Partly cloudy"), phrase("Clear"))
_SUSPECT = phrase("level in doubt")


def _leaders(detail: pd.DataFrame, ranking: pd.DataFrame) -> list[str]:
    """The zones' own models, then the others, each in the order of their error on the sensors that can be trusted."""
    plain = (detail["scope"] == "country") & (detail["component"] == "ghi") & ~detail["calibrated"].astype(bool)
    national = detail[plain]
    trusted = national[national["group"] == "trusted"]
    ranked = (national if trusted.empty else trusted).sort_values("rank")["model"]
    chosen = set() if ranking.empty else set(ranking["model"][ranking["chosen"].astype(bool)])
    return sorted(ranked, key=lambda model: model not in chosen)[:_MOST_MODELS]


def _evenly(values: Array, most: int) -> Array:
    return values[np.unique(np.linspace(0, len(values) - 1, most).round().astype(int))]


def _lines(models: list[str], lang: Lang) -> dict[str, dict[str, Any]]:
    """How to draw each model: the better ones on top."""
    return {
        model: {
            "color": SERIES_COLOURS[rank],
            "linewidth": 0.9,
            "zorder": 2.9 - rank / 10,
            "label": model_name(model, lang),
        }
        for rank, model in enumerate(models)
    }


def _legend(figure: Figure, axes: Axes) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="upper center", ncols=3, borderaxespad=0.1)


def _day_curves(axes: Axes, samples: pd.DataFrame, models: list[str], lang: Lang) -> None:
    """A station's days side by side on one axes, which is several times quicker than an axes each."""
    clear_share = samples["clear"].astype(float).groupby(samples["date"]).mean()
    clearest = clear_share.nlargest(max(_MOST_DAYS, len(clear_share) // 3)).sort_index()
    dates = _evenly(np.asarray(clearest.index), _MOST_DAYS)
    samples = samples[samples["date"].isin(dates)]
    half_h = math.ceil((samples["solar_hour"] - 12).abs().max()) + 1
    middles = 2 * half_h * np.arange(len(dates))
    x = (
        samples["date"].map(dict(zip(dates, middles, strict=True))).to_numpy(float)
        + samples["solar_hour"].to_numpy()
        - 12
    )
    breaks = np.flatnonzero(np.diff(samples["date"].factorize()[0])) + 1
    clear, measured = samples["clear"].to_numpy(bool), samples["ghi_w_m2"].to_numpy()
    axes.plot(x[clear], measured[clear], "o", color=INK, markersize=2.2, zorder=3, label=_MEASURED.text(lang))
    axes.plot(x[~clear], measured[~clear], "x", color=MUTED, markersize=2.2, markeredgewidth=0.5)
    for model, style in _lines(models, lang).items():
        curve = np.insert(samples[f"model:{model}"].to_numpy(float), breaks, np.nan)
        axes.plot(np.insert(x, breaks, np.nan), curve, **style)
    hours = np.array([-1, 0, 1]) * (6 if half_h > 8 else min(4, half_h - 1))
    labels = [f"{12 + hour} h" + (f"\n{date}" if hour == 0 else "") for date in dates for hour in hours]
    axes.set_xticks((middles[:, None] + hours).ravel(), labels)
    axes.set(xlim=(-half_h, middles[-1] + half_h), ylim=(0, None), ylabel="GHI (W/m²)")
    axes.yaxis.set_major_locator(MaxNLocator(3))
    axes.grid(axis="y")


def _curves(samples: pd.DataFrame, suspects: set[str], models: list[str], lang: Lang) -> Drawing:
    stations = _evenly(np.asarray(samples["station"].unique()), _MOST_STATIONS)
    figure = new_figure(PAGE_WIDTH_CM, 1.3 + 4.2 * len(stations))
    grid = new_axes(figure, lang, len(stations), 1, Margins(top=1.7, bottom=1.0, down=1.6))
    for axes, station in zip(grid, stations, strict=True):
        _day_curves(axes, samples[samples["station"] == station], models, lang)
        doubt = f" ({_SUSPECT.text(lang)})" if station in suspects else ""
        axes.set_title(station[:70] + doubt)
    _legend(figure, grid[0])
    caption = phrase(
        "Measured and modelled global irradiance through some of the clearest days, for the leading clear-sky "
        "models. Hours are mean solar time."
    )
    if not samples["clear"].all():
        crosses = phrase("Crosses were not found clear.")
        caption = phrase("{a} {b}", a=caption, b=crosses)
    return Drawing("bench_curves", figure, caption)


def _error_limits_pct(errors_pct: pd.DataFrame) -> tuple[float, float]:
    """Dawn's large ratios of small numbers may leave the frame, or they would flatten the rest of the day."""
    sizes = errors_pct.abs().fillna(0).max(axis=1)
    widest = 1.1 * max(min(sizes.max(), 4 * sizes.median()), 1)
    return -widest, widest


def _errors(samples: pd.DataFrame, models: list[str], lang: Lang) -> Drawing:
    figure = new_figure(PAGE_WIDTH_CM, 7.2)
    by_hour, scatter, cumulative = new_axes(figure, lang, 1, 3, Margins(top=1.7, across=1.5))
    measured, hour = samples["ghi_w_m2"], samples["solar_hour"].round()
    shares_pct = 100 * (np.arange(len(samples)) + 0.5) / len(samples)
    cumulative.plot(np.sort(measured), shares_pct, color=INK, zorder=3, linewidth=1, label=_MEASURED.text(lang))
    sums = samples[["ghi_w_m2", *(f"model:{model}" for model in models)]].groupby(hour).sum()
    errors_pct = 100 * (sums.drop(columns="ghi_w_m2").div(sums["ghi_w_m2"].where(sums["ghi_w_m2"] > 0), axis=0) - 1)
    for model, style in _lines(models, lang).items():
        by_hour.plot(errors_pct[f"model:{model}"], **style)
        cumulative.plot(np.sort(samples[f"model:{model}"]), shares_pct, **style)
    best = samples[f"model:{models[0]}"]
    top_w_m2 = 1.05 * max(measured.max(), best.max())
    scatter.plot(measured, best, ".", color=SERIES_COLOURS[0], markersize=2.5 if len(best) < 500 else 1)
    scatter.plot([0, top_w_m2], [0, top_w_m2], color=INK, linewidth=0.6)
    scatter.set(xlim=(0, top_w_m2), ylim=(0, top_w_m2))
    by_hour.axhline(0, color=INK, linewidth=0.6)
    by_hour.set_ylim(_error_limits_pct(errors_pct))
    labels = {
        by_hour: [phrase("Error by hour"), phrase("Mean solar time (h)"), phrase("Relative error (%)")],
        scatter: [phrase("First model, and 1:1"), phrase("Measured (W/m²)"), phrase("Modelled (W/m²)")],
        cumulative: [phrase("Distributions"), phrase("GHI (W/m²)"), phrase("Cumulative share (%)")],
    }
    for axes, words in labels.items():
        title, across, up = (each.text(lang) for each in words)
        axes.set(title=title, xlabel=across, ylabel=up)
        axes.locator_params(nbins=4, steps=[1, 2, 3, 5, 10])
    by_hour.xaxis.set_major_locator(MultipleLocator(3 if np.ptp(hour) < 16 else 6))
    cumulative.set(ylim=(0, 100), yticks=range(0, 101, 25))
    _legend(figure, cumulative)
    caption = phrase(
        "The leading clear-sky models against {n:,} clear samples: relative error by hour, the first model against "
        "the measurements, and cumulative distributions.",
        n=len(samples),
    )
    return Drawing("bench_errors", figure, caption)


def _clearness(days: pd.DataFrame, lang: Lang) -> Drawing:
    figure = new_figure(PAGE_WIDTH_CM, 5)
    (axes,) = new_axes(figure, lang, margins=Margins(right=0.5))
    edges = np.arange(21) / 20
    counts = np.bincount(np.clip(np.searchsorted(edges, days["clearness"]) - 1, 0, 19), minlength=20)
    limits = [0, *(round(20 * limit) for limit in SKY_LIMITS), 20]
    colours = (MUTED, SERIES_COLOURS[5], SERIES_COLOURS[1])
    for sky, name, colour, low, high in zip(SKIES, _SKY_NAMES, colours, limits, limits[1:], strict=False):
        axes.stairs(counts[low:high], edges[low : high + 1], fill=True, color=colour)
        share = phrase("{name}: {p:.0f} %", name=name, p=100 * (days["sky"] == sky).mean())
        axes.text((low + high) / 40, 1.03, share.text(lang), ha="center", transform=axes.get_xaxis_transform())
    axes.vlines(SKY_LIMITS, 0, 1, color=INK, linewidth=0.6, transform=axes.get_xaxis_transform())
    axes.set_xticks([0, *SKY_LIMITS, 1])
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    clearness = phrase("Daily clearness index").text(lang)
    axes.set(xlim=(0, 1), xlabel=clearness, ylabel=phrase("Days").text(lang))
    caption = phrase(
        "Clearness of {n:,} measured days: their irradiation over that at the top of the atmosphere. "
        "In dusty air a cloudless day may fall short of the clear class.",
        n=len(days),
    )
    return Drawing("bench_clearness", figure, caption)


def bench_figures(tables: Mapping[str, pd.DataFrame], lang: Lang) -> Iterator[Drawing]:
    """The figures for which the tables have something to show."""
    detail, samples, days = (tables.get(n, pd.DataFrame()) for n in ("ranking_detail", "bench_samples", "bench_days"))
    if days.empty:
        return
    if not samples.empty:
        models = _leaders(detail, tables.get("ranking", pd.DataFrame()))
        suspects = set(days["station"][days["suspect"].astype(bool)])
        yield _curves(samples, suspects, models, lang)
        clear = samples[samples["clear"].astype(bool)]
        trusted = clear[~clear["station"].isin(suspects)]
        if len(clear):
            yield _errors(clear if trusted.empty else trusted, models, lang)
    if days["clearness"].notna().any():
        yield _clearness(days.dropna(subset="clearness"), lang)
