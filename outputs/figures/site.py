"""The figure of one place."""

from collections.abc import Iterable, Iterator

import pandas as pd
from matplotlib.axes import Axes

from irradiance.models.transposition import FACADES
from outputs.figures.style import MUTED, PAGE_WIDTH_CM, Drawing, Margins, month_axis, new_axes, new_figure
from outputs.layers import LAYERS
from outputs.text.site_headings import short_heading
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, phrase
from sunzone_base.months import MONTHS

_HORIZONTAL = ("ghi", "dni", "dhi", "tilted")
_ROW_CM = 6.4


def _lines(axes: Axes, x: pd.Series, table: pd.DataFrame, columns: Iterable[str], lang: Lang) -> None:
    present = [column for column in columns if column in table]
    for column in present:
        # Over a day, a western wall gets what its eastern mirror gets: dashes let both show.
        dashes = (2.5, 2.5) if "west" in column else ()
        colour = MUTED if column.startswith("dni_extra") else None
        axes.plot(x, table[column], label=short_heading(column, lang), linewidth=1.1, dashes=dashes, color=colour)
    across = 3 if len(present) == 6 else len(present)
    axes.legend(
        loc="upper center",
        bbox_to_anchor=(0.47, -0.22),
        ncols=across,
        handlelength=1.0,
        columnspacing=0.7,
        handletextpad=0.3,
    )
    axes.set_ylim(bottom=0)
    axes.grid(axis="y")


def _year(pair: list[Axes], months: pd.DataFrame, lang: Lang) -> None:
    titles = (phrase("Through the year"), phrase("Walls through the year"))
    for axes, names, title in zip(pair, (_HORIZONTAL, FACADES), titles, strict=True):
        _lines(axes, months["month"], months, (f"{name}_kwh_m2_day" for name in names), lang)
        month_axis(axes, lang)
        axes.set(title=title.text(lang), xlabel=phrase("Month").text(lang), ylabel=LAYERS["ghi"].unit.text(lang))


def _day(three: list[Axes], curves: pd.DataFrame, when: str, lang: Lang) -> None:
    panels = [
        (phrase("The day"), [f"{name}_w_m2" for name in _HORIZONTAL], "W/m²"),
        (phrase("Walls"), [f"{name}_w_m2" for name in FACADES], "W/m²"),
        (phrase("Clear-sky transmittance"), list(curves.filter(like="transmittance_")), ""),
    ]
    lit = curves["solar_hour"][curves["zenith_deg"] < 90]
    first_hour = max(lit.min() - 0.5, 0) if len(lit) else 0
    for axes, (title, columns, unit) in zip(three, panels, strict=True):
        axes.set_xticks(range(0, 25, 3))
        _lines(axes, curves["solar_hour"], curves, columns, lang)
        solar_time = phrase("True solar time (h)").text(lang)
        axes.set(title=title.text(lang) + when, ylabel=unit, xlabel=solar_time, xlim=(first_hour, 24 - first_hour))
        if lit.empty:
            axes.set(ylim=(0, 1), yticks=[0])
            axes.text(12, 0.5, short_heading("polar_night", lang), ha="center", color=MUTED)


def site_figures(
    months: pd.DataFrame, curves: pd.DataFrame, spectrum: pd.DataFrame, description: Phrase, lang: Lang
) -> Iterator[Drawing]:
    """The year if there is one; then the day and the spectrum of the month asked for, or else the sunniest."""
    month = int(curves.groupby("month")["ghi_w_m2"].sum().idxmax())
    rows = 3 if len(months) > 1 else 2
    when = f", {MONTHS[month - 1].text(lang)}" if len(months) > 1 else ""
    figure = new_figure(PAGE_WIDTH_CM, _ROW_CM * rows + 1.5)
    grid = new_axes(figure, lang, rows, 2, Margins(top=1.8, bottom=2.1, across=1.6, down=2.5))
    figure.suptitle(description.text(lang), x=0.02, y=0.99, ha="left", fontsize=9, linespacing=1.4)
    if len(months) > 1:
        _year(grid[:2], months, lang)
    _day(grid[-4:-1], curves[curves["month"] == month], when, lang)
    spectrum = spectrum[spectrum["month"] == month]
    _lines(
        grid[-1], spectrum["wavelength_nm"], spectrum, (f"{name}_w_m2_nm" for name in (*_HORIZONTAL, "dni_extra")), lang
    )
    title = phrase("Clear-sky spectrum at {h:g} h", h=spectrum["solar_hour"].iloc[0])
    wavelength = phrase("Wavelength (nm)").text(lang)
    grid[-1].set(title=title.text(lang) + when, xlabel=wavelength, ylabel="W/m²/nm", xlim=(300, 2600))
    yield Drawing("site", figure, description)
