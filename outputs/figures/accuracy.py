"""Charts of how far to trust the atlas: its errors at held-out stations, and its stations against the background."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from outputs.colours import source_colour
from outputs.figures.geography import Geography
from outputs.figures.maps import small_map_size_cm
from outputs.figures.style import (
    ACCENT,
    INK,
    MUTED,
    NAVY,
    PAGE_WIDTH_CM,
    Drawing,
    Margins,
    new_axes,
    new_figure,
)
from outputs.results.folder import Results
from outputs.text.caveats import is_from_cells
from outputs.text.vocabulary import METHODS, RADIATION_SOURCES, heading
from sunzone_base.languages import Lang
from sunzone_base.messages import format_number, phrase

_MOST_POINTS = 2500
_LIGHT = "#b9c6d1"
_GHI, _BACKGROUND = "ghi_kwh_m2_day", "background_ghi_kwh_m2_day"


def accuracy_charts(geography: Geography, lang: Lang) -> Iterator[Drawing]:
    """Those for which the run has the data."""
    results, stations = geography.results, geography.stations
    if results.summary["validation"]["measured"]:
        yield _validation(results, lang)
    if _BACKGROUND in stations and not is_from_cells(results):
        # A station with only temperature takes its level from the background, and would seem to confirm it.
        own = stations[stations["radiation_source"] != "temperature"].dropna(subset=[_GHI, _BACKGROUND])
        if len(own):
            yield _against_background(_thinned(own), small_map_size_cm(geography), lang)


def _against_background(stations: pd.DataFrame, size_cm: tuple[float, float], lang: Lang) -> Drawing:
    figure = new_figure(*size_cm)
    (axes,) = new_axes(figure, lang, margins=Margins(left=1.3, right=0.3, top=0.55, bottom=1.05))
    size = float(np.clip(30 / np.sqrt(len(stations)), 1.8, 4.5))
    for source, words in RADIATION_SOURCES.items():
        if len(own := stations[stations["radiation_source"] == source]):
            style: dict[str, Any] = {"ms": size, "mfc": source_colour(source), "mec": INK, "mew": size / 8}
            axes.plot(own[_BACKGROUND], own[_GHI], "o", label=words.text(lang), **style)
    _diagonal(axes, lang)
    axes.set(xlabel=phrase("Background").text(lang), ylabel=phrase("Stations").text(lang))
    axes.legend(loc="best", fontsize=7.5, markerscale=4.5 / size, handletextpad=0.2, borderaxespad=0.1)
    caption = phrase("Each station’s yearly GHI against the background’s. On the line, they agree.")
    return Drawing("background", figure, caption)


def _diagonal(axes: Axes, lang: Lang) -> None:
    """Give both axes of GHI one range, and draw the line of equal values."""
    ends = np.array([axes.get_xlim(), axes.get_ylim()])
    limits = (max(0, ends.min()), ends.max())
    axes.plot(limits, limits, color=INK, linewidth=0.6)
    axes.set(xlim=limits, ylim=limits)
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    axes.set_title(heading(_GHI, lang), fontsize=9)


def _validation(results: Results, lang: Lang) -> Drawing:
    figure = new_figure(PAGE_WIDTH_CM, 8.6)
    left, right = new_axes(figure, lang, 1, 2, Margins(left=1.2, right=0.2, top=0.6, bottom=1.05, across=1.5))
    held_out = results.table("held_out")
    months, years = held_out[held_out["month"] > 0], held_out[held_out["month"] == 0]
    _against_measured(left, _thinned(months), _thinned(years), lang)
    _errors_by_method(right, results.table("validation"), lang)
    caption = phrase(
        "Left: GHI estimated at stations that were held out, against what they measured{sample}. Right: the error of "
        "each method on the same stations; shorter is better.",
        sample=phrase(" (a sample)") if len(months) > _MOST_POINTS else "",
    )
    return Drawing("validation", figure, caption)


def _thinned(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.sample(min(len(rows), _MOST_POINTS), random_state=0)


def _against_measured(axes: Axes, months: pd.DataFrame, years: pd.DataFrame, lang: Lang) -> None:
    size = float(np.clip(60 / np.sqrt(len(months) + 1), 1.8, 4))
    for rows, colour, label in ((months, "#7fa3bf", phrase("month")), (years, ACCENT, phrase("year"))):
        axes.plot(rows["measured"], rows["sunzone"], "o", color=colour, ms=size, mew=0, label=label.text(lang))
    _diagonal(axes, lang)
    axes.set(xlabel=heading("measured", lang), ylabel=phrase("Estimated").text(lang))
    axes.legend(loc="upper left", markerscale=4.5 / size, handletextpad=0.2)


def _errors_by_method(axes: Axes, validation: pd.DataFrame, lang: Lang) -> None:
    overall = validation[validation["zone"].astype(str) == "all"].dropna(subset="rmse_pct")
    titles = {"monthly": phrase("Monthly values"), "yearly": phrase("Yearly values")}
    rows = overall["method"].nunique() + 1
    for group, (period, title) in enumerate(titles.items()):
        errors = overall[overall["period"] == period].set_index("method")["rmse_pct"]
        if len(errors):
            axes.text(0, rows * group + 0.1, title.text(lang), size=8.5, weight="bold", color=MUTED)
        for place, method in enumerate((name for name in METHODS if name in errors), start=1):
            y = rows * group + place
            axes.barh(y, errors[method], 0.32, color=NAVY if method == "sunzone" else _LIGHT)
            axes.text(0, y - 0.27, METHODS[method].text(lang), size=7.5)
            axes.text(
                errors[method], y + 0.06, f"  {format_number(errors[method], '.1f', lang)} %", size=8, va="center"
            )
    axes.set(ylim=(2 * rows - 0.6, -0.8), xlim=(0, 1.18 * max([0.1, *overall["rmse_pct"]])))
    axes.set_axis_off()
    axes.set_title(phrase("Typical error (RMSE)").text(lang), fontsize=9)
