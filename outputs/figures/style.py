"""The house style of all figures. Margins are fixed in centimetres, because automatic layout draws everything twice."""

import gc
import struct
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from isal import isal_zlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import ScalarFormatter

from outputs.figures.fonts import add_fallback_fonts, house_family
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, format_number
from sunzone_base.months import MONTHS

CM_PER_INCH = 2.54
PAGE_WIDTH_CM = 17.0  # the report's text width: a figure this wide is printed at its own size
DPI = 300
_FIGURES_A_COLLECTION = 8  # a figure refers to itself, so its pixels stay until the collector runs, which is slow
_LESS_THE_ROW_ABOVE = 2  # PNG's filter "Up"

INK, MUTED, RULE, PALE = "#1d2a35", "#5d6b78", "#d5dbe0", "#f2f4f6"
ACCENT, PALE_ACCENT, NAVY = "#d9730d", "#f3cfa4", "#16405f"
# After Okabe and Ito: told apart under the common kinds of colour blindness.
SERIES_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#7a6a00", "#555555"]

_STYLE: dict[Any, Any] = {
    "font.size": 8.5,
    "text.color": INK,
    "text.parse_math": False,  # a name may hold $
    "text.hinting": "none",
    "axes.prop_cycle": cycler(color=SERIES_COLOURS),
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.labelcolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # a fixed place spares measuring the axes at each draw
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "legend.handlelength": 1.5,
    "legend.columnspacing": 1.4,
    **{f"{axis}tick.{key}": value for axis in "xy" for key, value in (("color", MUTED), ("labelsize", 8))},
    **{f"{axis}tick.major.{key}": value for axis in "xy" for key, value in (("size", 2.5), ("width", 0.6))},
    "svg.hashsalt": "sunzone",
}


@dataclass(frozen=True)
class Drawing:
    """A figure with the stem of its file names and the caption that the report puts under it."""

    name: str
    figure: Figure
    caption: Phrase


@dataclass(frozen=True)
class Margins:
    """Room in centimetres round a grid of axes, and between its columns (`across`) and rows (`down`)."""

    left: float = 1.4
    right: float = 0.3
    top: float = 0.7
    bottom: float = 1.1
    across: float = 1.4
    down: float = 1.6


class LocalTicks(ScalarFormatter):
    """Tick labels with the language's decimal mark."""

    def __init__(self, lang: Lang) -> None:
        super().__init__(useOffset=False)
        self.set_scientific(False)
        self.lang = lang

    def __call__(self, x: float, pos: int | None = None) -> str:
        label = super().__call__(x, pos)
        return format_number(label, "", self.lang)


def new_figure(width_cm: float, height_cm: float) -> Figure:
    """An empty figure. This switches matplotlib to the house style; `save_drawings` switches it back."""
    matplotlib.rcParams.update(_STYLE | {"font.family": house_family()})
    return Figure(figsize=(width_cm / CM_PER_INCH, height_cm / CM_PER_INCH), dpi=DPI)


def place_axes(figure: Figure, left_cm: float, bottom_cm: float, width_cm: float, height_cm: float) -> Axes:
    """Axes at a place measured from the figure's lower left corner."""
    width, height = figure.get_size_inches() * CM_PER_INCH
    return figure.add_axes((left_cm / width, bottom_cm / height, width_cm / width, height_cm / height))


def new_axes(figure: Figure, lang: Lang, rows: int = 1, columns: int = 1, margins: Margins | None = None) -> list[Axes]:
    """A grid of axes in reading order, with numbers in the language's format."""
    room = margins or Margins()
    width, height = figure.get_size_inches() * CM_PER_INCH
    each_width = (width - room.left - room.right - (columns - 1) * room.across) / columns
    each_height = (height - room.top - room.bottom - (rows - 1) * room.down) / rows
    grid = []
    for row in reversed(range(rows)):
        for column in range(columns):
            left, bottom = (
                room.left + column * (each_width + room.across),
                room.bottom + row * (each_height + room.down),
            )
            axes = place_axes(figure, left, bottom, each_width, each_height)
            axes.xaxis.set_major_formatter(LocalTicks(lang))
            axes.yaxis.set_major_formatter(LocalTicks(lang))
            grid.append(axes)
    return grid


def month_axis(axes: Axes, lang: Lang) -> None:
    """Label the x axis, on which the months are 1 to 12, with their initials."""
    axes.set_xticks(range(1, 13), [month.text(lang)[0].upper() for month in MONTHS])
    axes.set_xlim(0.5, 12.5)


@contextmanager
def in_any_script(figure: Figure) -> Iterator[Figure]:
    """The figure, ready to be saved with names in scripts that the house font lacks."""
    add_fallback_fonts(figure)
    with warnings.catch_warnings():
        # A script for which the machine has no font is drawn as boxes; the tables still hold the text.
        warnings.filterwarnings("ignore", message="Glyph .* missing from|Matplotlib currently does not support")
        yield figure


def save_drawing(drawing: Drawing, folder: Path) -> None:
    """Write NAME.png at 300 dpi and NAME.svg."""
    folder.mkdir(parents=True, exist_ok=True)
    with in_any_script(drawing.figure) as figure:
        (folder / f"{drawing.name}.png").write_bytes(_png(figure))
        figure.savefig(folder / f"{drawing.name}.svg", dpi=DPI, metadata={"Date": None})


def _png(figure: Figure) -> bytes:
    """Pillow would try every filter on every row, which takes half as long as drawing. One filter does as well."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    width, height = canvas.get_width_height()
    pixels = np.asarray(canvas.buffer_rgba()).reshape(height, -1)
    rows = np.full((height, 1 + 4 * width), _LESS_THE_ROW_ABOVE, np.uint8)
    rows[0, 1:] = pixels[0]
    np.subtract(pixels[1:], pixels[:-1], out=rows[1:, 1:])
    per_metre = round(100 * DPI / CM_PER_INCH)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0),  # eight bits each of RGBA
        b"pHYs" + struct.pack(">2IB", per_metre, per_metre, 1),
        b"IDAT" + isal_zlib.compress(rows.data, 2),
        b"IEND",
    )
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", isal_zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def save_drawings(drawings: Iterable[Drawing], folder: Path) -> dict[str, Phrase]:
    """Save drawings as they come, restore the user's matplotlib settings, and give the captions by name."""
    captions = {}
    with matplotlib.rc_context():
        for drawing in drawings:
            save_drawing(drawing, folder)
            captions[drawing.name] = drawing.caption
            if len(captions) % _FIGURES_A_COLLECTION == 0:
                gc.collect()
    return captions
