"""A picture of all the stations' records at a glance."""

import re

import matplotlib
import numpy as np
import pandas as pd

from outputs.figures.panel import shortened
from outputs.figures.style import INK, MUTED, PAGE_WIDTH_CM, Drawing, Margins, new_axes, new_figure
from outputs.text.vocabulary import PARAMETERS
from sunzone_base.arrays import Array
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, phrase, phrase_in

_BLOCKS = {
    "ghi_kwh_m2_day": (PARAMETERS["ghi"], "YlOrBr", phrase("kWh/m²/day")),
    "sunshine_h_day": (PARAMETERS["sunshine"], "Oranges", phrase("h/day")),
    "tmax_c": (phrase("Maximum temp."), "RdPu", phrase("°C")),
    "rh_pct": (PARAMETERS["rh"], "Blues", phrase("%")),
}
_BLOCK_COLUMNS = 13  # twelve months and a gap
_MOST_NAMED = 45
_OVERVIEW = phrase(
    "The stations' monthly normals, January to December: the darker, the higher; grey is missing. "
    "A dot marks radiation that is not measured at the station, and a cross a value that the checks set aside."
)


def records_overview(normals: pd.DataFrame, quality: pd.DataFrame, lang: Lang) -> Drawing:
    """One row of coloured months a station, from the tables of a results folder."""
    normals = normals.sort_values(["station", "month"])
    names = normals["station"].iloc[::12].tolist()
    named = len(names) <= _MOST_NAMED
    figure = new_figure(PAGE_WIDTH_CM, 1.6 + (min(0.36 * len(names), 12.5) if named else 9))
    (axes,) = new_axes(figure, lang, margins=Margins(left=3.6 if named else 0.8, right=0.1, top=1.0, bottom=0.5))
    image = np.ones((len(names), _BLOCK_COLUMNS * len(_BLOCKS) - 1, 4))
    for block, (column, (words, colours, unit)) in enumerate(_BLOCKS.items()):
        values, left = normals[column].to_numpy(float).reshape(-1, 12), block * _BLOCK_COLUMNS
        image[:, left : left + 12], span = _coloured(values, colours, unit)
        label = f"{words.text(lang)}\n{span.text(lang)}"
        axes.text(left - 0.5, 1.015, label, transform=axes.get_xaxis_transform(), va="bottom", fontsize=8)
        for month, initial in ((0, "J"), (11, "D")):
            axes.text(left + month, len(names) - 0.5, initial, ha="center", va="top", color=MUTED, fontsize=7)
        row, month_index = _set_aside(quality, column, names)
        axes.plot(left + month_index, row, "x", color=INK, markersize=3.5 if named else 1.5, markeredgewidth=0.6)
    estimated = (normals["radiation_source"] != "measured") & normals["ghi_kwh_m2_day"].notna()
    row, month_index = np.nonzero(estimated.to_numpy().reshape(-1, 12))
    axes.plot(
        month_index, row, ".", color=INK, markersize=1.5 if named else 0.5, markeredgewidth=0, rasterized=not named
    )
    axes.imshow(image, aspect="auto", interpolation="none")
    axes.set_axis_off()
    for row_number, name in enumerate(names if named else []):
        axes.text(-1, row_number, shortened(name, 20), ha="right", va="center", fontsize=7.5)
    if not named:
        count = phrase("{count:,} stations, by name", count=len(names))
        axes.text(-1, len(names) / 2, count.text(lang), rotation=90, ha="right", va="center", color=MUTED)
    return Drawing("records", figure, _OVERVIEW)


def _coloured(values: Array, colours: str, unit: Phrase) -> tuple[Array, Phrase]:
    if np.isnan(values).all():
        low, high, span = 0.0, 1.0, phrase_in("no data", "none")
    else:
        low, high = np.nanmin(values), np.nanmax(values)
        span = phrase("{low:.1f} to {high:.1f} {unit}", low=low, high=high, unit=unit)
    scale = matplotlib.colormaps[colours].with_extremes(bad="#d5dbe0")
    return scale(0.08 + 0.72 * (values - low) / max(high - low, 1e-9)), span


def _set_aside(quality: pd.DataFrame, column: str, names: list[str]) -> tuple[Array, Array]:
    """The rows and months of the normals that findings set aside: a whole sensor, or months named by their numbers."""
    found = quality[(quality["variable"] == column) & quality["station"].isin(names)]
    row_of, cells = {name: row for row, name in enumerate(names)}, set()
    for station, action, period in zip(found["station"], found["action"], found["period"], strict=True):
        if action == "sensor_set_aside":
            cells |= {(row_of[station], month) for month in range(12)}
        elif action == "set_aside" and re.fullmatch(r"[\d .]+", str(period)):
            cells |= {(row_of[station], int(float(month)) - 1) for month in str(period).split()}
    rows, months = np.array(sorted(cells), int).reshape(-1, 2).T
    return rows, months
