"""Charts of the seasons, and of the regions with their uncertainty."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from outputs.colours import zone_colour
from outputs.figures.panel import shortened
from outputs.figures.records import records_overview
from outputs.figures.sheet import text_width_cm
from outputs.figures.style import (
    ACCENT,
    INK,
    MUTED,
    PAGE_WIDTH_CM,
    PALE_ACCENT,
    Drawing,
    Margins,
    month_axis,
    new_axes,
    new_figure,
)
from outputs.layers import LAYERS
from outputs.results.folder import Results
from outputs.text.key_figures import by_month, interval_90, rank_range
from outputs.text.vocabulary import heading
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase

_MOST_NAMED_REGIONS = 30


def charts(results: Results, lang: Lang) -> Iterator[Drawing]:
    """Those for which the run has the data."""
    yield _seasons(results, lang)
    yield records_overview(results.table("normals"), results.table("quality"), lang)
    if len(regions := results.table("regions")) > 1:
        yield _regions(regions.sort_values(["rank", "region"]), results.summary["headline"]["ghi_kwh_m2_day"], lang)


def _seasons(results: Results, lang: Lang) -> Drawing:
    country, zones = results.table("country").iloc[0], results.table("zones")
    layers = [layer for layer in ("ghi", "pvout") if f"{layer}_01" in country]
    figure = new_figure(PAGE_WIDTH_CM, 5.9 + 0.4 * (len(zones) // 7))
    room = Margins(left=0.9, right=0.1, top=0.6, bottom=1.2 + 0.4 * (len(zones) // 7), across=1.3)
    for layer, axes in zip(layers, new_axes(figure, lang, 1, len(layers), room), strict=True):
        for _, zone in zones.iterrows() if len(zones) > 1 else ():
            axes.plot(
                range(1, 13), by_month(zone, layer), color=zone_colour(zone["zone"]), label=f"Zone {zone['zone']}"
            )
        everywhere = phrase("Whole territory").text(lang)
        axes.plot(range(1, 13), by_month(country, layer), "o-", color=INK, linewidth=1.8, ms=3, label=everywhere)
        low, high = axes.get_ylim()
        # At least a third of the peak is shown, so that a mild season does not look like a collapse.
        axes.set_ylim(max(0, min(low, high / 1.5)), 1.02 * high)
        axes.locator_params(axis="y", nbins=5, steps=[1, 2, 5, 10])
        axes.grid(axis="y")
        axes.set_title(f"{LAYERS[layer].title.text(lang)} ({LAYERS[layer].unit.text(lang)})", fontsize=9)
        month_axis(axes, lang)
    figure.legend(*axes.get_legend_handles_labels(), loc="lower center", ncols=7, borderaxespad=0)
    return Drawing("seasons", figure, phrase("The mean day of each month."))


def _regions(regions: pd.DataFrame, country_mean: float, lang: Lang) -> Drawing:
    named = len(regions) <= _MOST_NAMED_REGIONS
    names = [shortened(name) for name in regions["region"]] if named else []
    left = max([1.2, *(text_width_cm(name, 8) + 0.4 for name in names)])
    figure = new_figure(PAGE_WIDTH_CM, 1.6 + (0.36 * max(len(regions), 4) if named else 5))
    (axes,) = new_axes(figure, lang, margins=Margins(left, 2.2 if named else 0.3, 0.55, 1.05))
    rows = np.arange(1, len(regions) + 1)
    low, high = interval_90(regions["ghi_mean"], regions["ghi_uncertainty_pct"])
    bars = np.column_stack([low, high, np.full(len(rows), np.nan)]).ravel()
    thickness = 4.5 if named else max(0.3, 90 / len(rows))
    axes.plot(bars, rows.repeat(3), color=PALE_ACCENT, linewidth=thickness, solid_capstyle="round")
    axes.axvline(country_mean, color=MUTED, linewidth=0.7, linestyle=(0, (3, 2)))
    axes.plot(regions["ghi_mean"], rows, "o", color=ACCENT, markersize=4.8 if named else 1.6)
    overall = phrase("whole territory").text(lang)
    axes.text(country_mean, 1.015, overall, transform=axes.get_xaxis_transform(), ha="center", size=7.5, color=MUTED)
    axes.set(ylim=(len(rows) + 0.7, 0.3), xlabel=heading("ghi_kwh_m2_day", lang))
    axes.locator_params(axis="x", nbins=7, steps=[1, 2, 5, 10])
    axes.grid(axis="x")
    if named:
        _name_rows(axes, names, [rank_range(row, lang) for _, row in regions.iterrows()], lang)
    else:
        axes.set_ylabel(heading("rank", lang))
    caption = phrase(
        "Mean GHI of each region, with its 90 % interval. Part of the error is common to all regions, so their order "
        "can be firmer than the overlap suggests; the likely ranks (90 %) allow for that."
    )
    return Drawing("regions", figure, caption)


def _name_rows(axes: Axes, names: list[str], ranks: list[str], lang: Lang) -> None:
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "size": 8, "va": "center_baseline"}
    for row, (name, rank) in enumerate(zip(names, ranks, strict=True), start=1):
        axes.text(-0.012, row, name, ha="right", **beside)
        axes.text(1.085, row, rank, ha="center", color=MUTED, **beside)
    title = phrase("Likely rank").text(lang)
    axes.text(1.085, 1.015, title, transform=axes.transAxes, ha="center", size=8, weight="bold")
