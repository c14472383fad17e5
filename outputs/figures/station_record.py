"""A picture of each station's record: its normals, its days and its hours, with what the checks set aside."""

import re
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.spatial import KDTree

from gis.geometry.sphere import xyz_km
from irradiance.atmosphere.sun import KLEIN_DAYS, day_length_h, extraterrestrial_kwh_m2_day
from outputs.figures.panel import shortened
from outputs.figures.style import (
    ACCENT,
    MUTED,
    NAVY,
    PAGE_WIDTH_CM,
    PALE,
    RULE,
    Margins,
    in_any_script,
    month_axis,
    new_axes,
    new_figure,
    place_axes,
)
from outputs.text.check_listing import described
from outputs.text.vocabulary import RADIATION_SOURCES, heading, term
from stations.quality.rows import GHI, SUNSHINE, day_of_year
from stations.records import Records
from sunzone_base.arrays import DAY_S, Array
from sunzone_base.languages import Lang
from sunzone_base.messages import joined, phrase, phrase_in

_MOST_FINDINGS = 8
_NEIGHBOURS, _NEIGHBOURS_REACH_KM = 6, 500
_PANEL_CM = 5.6
_MONTHS = np.arange(1, 13)
_CEILINGS = {GHI: extraterrestrial_kwh_m2_day, SUNSHINE: day_length_h}
_CEILING_STYLE: dict[str, Any] = {"color": MUTED, "linestyle": "--", "linewidth": 0.8}


@dataclass(frozen=True)
class _Record:
    normals: pd.DataFrame
    days: pd.DataFrame
    series: pd.DataFrame


@dataclass(frozen=True)
class _Station:
    """`read` and `kept` have the same rows. `neighbours` are the kept normals of the nearest stations."""

    site: pd.Series
    read: _Record
    kept: _Record
    neighbours: list[pd.DataFrame]
    findings: pd.DataFrame


def save_station_pictures(
    read: Records, kept: Records, lang: Lang, folder: Path, progress: Callable[[int, int], None]
) -> None:
    """One PNG a station. `read` is the same data as `kept`, with every check overruled."""
    folder.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context():
        named = zip(_stations(read, kept), _file_names(kept.sites["station"]), strict=True)
        for number, (station, file_name) in enumerate(named, 1):
            with in_any_script(_station_figure(station, lang)) as figure:
                figure.savefig(folder / file_name, dpi=130)
            progress(number, len(kept.sites))


def _file_names(stations: Iterable[str]) -> Iterator[str]:
    """Safe on any file system: the suffix spares the names that Windows reserves, and letter case tells none apart."""
    seen: Counter[str] = Counter()
    for station in stations:
        stem = re.sub(r"[^\w-]+", "_", station)[:40]
        seen[stem.casefold()] += 1
        yield f"{stem}_record{seen[stem.casefold()] if seen[stem.casefold()] > 1 else ''}.png"


def _by_station(table: pd.DataFrame) -> Callable[[str], pd.DataFrame]:
    rows = table.groupby("station", observed=True).indices if len(table) else {}
    return lambda name: table.iloc[rows.get(name, [])]


def _stations(read: Records, kept: Records) -> Iterator[_Station]:
    as_read, as_kept = ([_by_station(table) for table in (of.normals, of.days, of.series)] for of in (read, kept))
    findings, names = _by_station(kept.findings), kept.sites["station"].tolist()
    points = xyz_km(kept.sites["longitude"].to_numpy(), kept.sites["latitude"].to_numpy())
    _, nearest = KDTree(points).query(points, _NEIGHBOURS + 1, distance_upper_bound=_NEIGHBOURS_REACH_KM)
    for number, name in enumerate(names):
        yield _Station(
            kept.sites.iloc[number],
            _Record(*(rows(name) for rows in as_read)),
            _Record(*(rows(name) for rows in as_kept)),
            [as_kept[0](names[other]) for other in nearest[number] if other not in (number, len(names))],
            findings(name),
        )


def _station_figure(station: _Station, lang: Lang) -> Figure:
    lines, days = _finding_lines(station.findings, lang), station.read.days
    panels = [_draw_days] * bool(len(days) and days[[GHI, SUNSHINE]].notna().any(axis=None))
    panels += [_draw_hours] * bool(station.read.series["ghi_w_m2"].notna().any())
    text_cm = 0.5 + 0.36 * len(lines)
    below_cm = text_cm + _PANEL_CM * len(panels)
    figure = new_figure(PAGE_WIDTH_CM, 11 + below_cm)
    grid = new_axes(figure, lang, 2, 2, Margins(top=2.7, bottom=0.7 + below_cm, down=1.4))
    for axes, columns in zip(grid, [[GHI], [SUNSHINE], ["tmax_c", "tmin_c"], ["rh_pct"]], strict=True):
        _draw_normals(axes, station, columns, lang)
    for number, draw in enumerate(reversed(panels)):
        draw(place_axes(figure, 1.4, text_cm + 0.7 + _PANEL_CM * number, PAGE_WIDTH_CM - 3.4, 4.0), station, lang)
    _draw_header(figure, station.site, lang)
    figure.text(0.02, 0.012, "\n".join(lines), va="bottom", fontsize=7.5, linespacing=1.3)
    return figure


def _draw_header(figure: Figure, site: pd.Series, lang: Lang) -> None:
    per_cm = 1 / (figure.get_figheight() * 2.54)
    parts = [phrase("{degrees:.3f}°", degrees=site[axis]) for axis in ("latitude", "longitude")]
    parts += [] if pd.isna(site["elevation_m"]) else [phrase("{height:,.0f} m", height=site["elevation_m"])]
    where = joined(parts, phrase_in("between coordinates", ", "))
    figure.text(0.02, 1 - 0.7 * per_cm, shortened(site["station"], 45), fontsize=11, fontweight="bold")
    figure.text(0.98, 1 - 0.7 * per_cm, where.text(lang), ha="right", color=MUTED)
    keys = {
        phrase("kept"): Line2D([], [], color=NAVY, marker="o", markersize=3),
        phrase("set aside"): Line2D([], [], color=ACCENT, marker="x", linestyle=""),
        phrase("nearest stations"): Line2D([], [], color=RULE),
        phrase("above the air; day length"): Line2D([], [], **_CEILING_STYLE),
    }
    labels = [words.text(lang) for words in keys]
    figure.legend(keys.values(), labels, loc="upper left", bbox_to_anchor=(0.005, 1 - 0.9 * per_cm), ncols=len(keys))


def _finding_lines(findings: pd.DataFrame, lang: Lang) -> list[str]:
    texts = [words for _, words in described(findings, lang)]
    lines = [line for text in texts[:_MOST_FINDINGS] for line in textwrap.wrap(text, 130, subsequent_indent="    ")]
    more = ["…"] * (len(texts) > _MOST_FINDINGS)
    return lines + more or [phrase("Nothing looks wrong.").text(lang)]


def _draw_normals(axes: Axes, station: _Station, columns: list[str], lang: Lang) -> None:
    first, origin = columns[0], station.site["radiation_origin"]
    title = phrase("Temperature (°C)").text(lang) if len(columns) > 1 else heading(first, lang)
    axes.set_title(f"{title}, {term(RADIATION_SOURCES, origin, lang)}" if first == GHI and origin else title)
    month_axis(axes, lang)
    if station.read.normals[columns].isna().all(axis=None):
        none = phrase("no monthly values").text(lang)
        axes.set_yticks([])
        axes.text(0.5, 0.5, none, transform=axes.transAxes, ha="center", color=MUTED)
        return
    for column in columns:
        read, kept = station.read.normals[column].to_numpy(), station.kept.normals[column].to_numpy()
        for neighbour in station.neighbours:
            axes.plot(_MONTHS, neighbour[column].to_numpy(), color=RULE, linewidth=0.8, zorder=1)
        axes.plot(_MONTHS, kept, "o-", color=NAVY, markersize=3)
        axes.plot(_MONTHS, np.where(np.isnan(kept), read, np.nan), "x", color=ACCENT, clip_on=False)
    if first in _CEILINGS:
        axes.plot(_MONTHS, _CEILINGS[first](station.site["latitude"], KLEIN_DAYS), **_CEILING_STYLE)
    if len(columns) == 1:
        axes.set_ylim(min(0, station.read.normals[first].min()), max(axes.get_ylim()[1], 100 * (first == "rh_pct")))


def _draw_days(axes: Axes, station: _Station, lang: Lang) -> None:
    """Daily radiation, or else sunshine, where a drifting or dead sensor shows."""
    days = station.read.days
    column = GHI if days[GHI].notna().any() else SUNSHINE
    day, read = days["date"].to_numpy().astype("datetime64[D]"), days[column].to_numpy()
    lost, one_day = station.kept.days[column].isna().to_numpy(), np.timedelta64(1, "D")
    every_day = np.arange(day.min(), day.max() + one_day, one_day)
    axes.plot(day[~lost].astype(int), read[~lost], ".", color=NAVY, markersize=2, markeredgewidth=0)
    axes.plot(day[lost].astype(int), read[lost], "x", color=ACCENT, markersize=2.5, markeredgewidth=0.5)
    ceiling = _CEILINGS[column](station.site["latitude"], day_of_year(every_day))
    axes.plot(every_day.astype(int), ceiling, **_CEILING_STYLE)
    axes.set_ylim(0, min(axes.get_ylim()[1], 2 * max(ceiling.max(), 1)))
    axes.set_title(phrase("{what}, day by day", what=heading(column, lang)).text(lang))
    _date_ticks(axes, every_day.astype(int), every_day)


def _draw_hours(axes: Axes, station: _Station, lang: Lang) -> None:
    """Irradiance by day and solar hour, where a wrong clock, a gap or light at night shows at once."""
    series = station.read.series
    utc_s = series["time"].dt.tz_convert(None).to_numpy().astype("datetime64[s]").astype(np.int64)
    # The grid moves by whole intervals, so that no value falls on the edge between two cells.
    slots = int(np.clip(DAY_S // max(series["interval_s"].median(), 1), 1, 96))
    offset = station.site["longitude"] / 360 * slots
    slot = utc_s * slots // DAY_S + round(offset)
    day, column = np.unique(slot // slots, return_inverse=True)
    cell, ghi = slot % slots * len(day) + column, series["ghi_w_m2"].to_numpy(float)
    sums, counts = (np.bincount(cell, weights, slots * len(day)) for weights in (np.nan_to_num(ghi), ~np.isnan(ghi)))
    mean = (sums / np.where(counts, counts, np.nan)).reshape(slots, len(day))
    first_h = 24 * (offset - round(offset)) / slots
    scale, extent = matplotlib.colormaps["cividis"].with_extremes(bad=PALE), (0, len(day), first_h, first_h + 24)
    image = axes.imshow(mean, scale, vmin=0, vmax=1100, origin="lower", aspect="auto", extent=extent)
    image.set_interpolation("nearest")
    date = day.astype("datetime64[D]")
    for side in _sunrise_and_sunset_h(station.site["latitude"], day_of_year(date)):
        axes.stairs(side, np.arange(len(day) + 1), baseline=None, color="white", linestyle="--", linewidth=0.8)
    lost = np.unique(column[~np.isnan(ghi) & station.kept.series["ghi_w_m2"].isna().to_numpy()]) + 0.5
    axes.plot(lost, np.full(len(lost), 24.6), "x", color=ACCENT, markersize=3, clip_on=False)
    axes.set_title(phrase("GHI, hour by hour").text(lang), pad=9)
    axes.set(yticks=range(0, 25, 6), ylim=(0, 24), ylabel=phrase("Mean solar time").text(lang))
    _date_ticks(axes, np.arange(len(day)) + 0.5, date)
    axes.figure.colorbar(image, cax=axes.inset_axes((1.02, 0, 0.02, 1)), label="W/m²")


def _sunrise_and_sunset_h(latitude_deg: float, day: Array) -> tuple[Array, Array]:
    from pvlib.solarposition import equation_of_time_spencer71

    noon_h, half_h = 12 - equation_of_time_spencer71(day) / 60, day_length_h(latitude_deg, day) / 2
    return noon_h - half_h, noon_h + half_h


def _date_ticks(axes: Axes, x: Array, date: Array) -> None:
    ticks = np.unique(np.linspace(0, len(x) - 1, 5).astype(int))
    axes.set_xticks(x[ticks], np.datetime_as_string(date[ticks]))
