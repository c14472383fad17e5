"""A figure drawn on in centimetres, with the legends that maps need."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from outputs.colours import Scale
from outputs.figures.style import CM_PER_INCH, INK, MUTED, new_figure, place_axes
from sunzone_base.arrays import Array
from sunzone_base.languages import Lang
from sunzone_base.messages import format_number

CM_PER_POINT = CM_PER_INCH / 72

DISC_CM = 0.37

_CLASSES_PER_TICK = 4
_HALF_HEIGHT_EM = 0.34
_HALO_COLOUR, _HALO_POINTS = "#ffffffd9", 2.1
_BAR_CM = 0.32
_LINE_CM = 0.36


def text_width_cm(text: str, size: float) -> float:
    """An estimate, good enough to keep labels apart; measuring would cost a layout of each."""
    ems = sum(1 if letter >= "\u2e80" else 0.6 if letter.isupper() else 0.48 for letter in text)
    return ems * size * CM_PER_POINT


def class_colours(scale: Scale) -> list[str]:
    """The scale in steps fine enough to look smooth, and coarse enough that the eye can follow one across a map."""
    count = _CLASSES_PER_TICK * (len(scale.ticks) - 1)
    return [scale.colour(scale.low + (step + 0.5) / count * (scale.high - scale.low)) for step in range(count)]


def painted(values: Array, scale: Scale) -> Array:
    """Values as RGBA bytes; NaN is transparent."""
    colours = class_colours(scale)
    palette = np.round(255 * to_rgba_array([*colours, "#ffffff00"])).astype(np.uint8)
    steps = ((values - scale.low) / (scale.high - scale.low) * len(colours)).clip(0, len(colours) - 1)
    return palette[np.nan_to_num(steps, nan=len(colours)).astype(np.uint8)]


@lru_cache(maxsize=2000)
def _outline(words: str, font: FontProperties) -> tuple[Path, float]:
    """The letters' shapes in points, centred on their height, and their width."""
    if not words.strip():
        return Path(np.empty((0, 2))), 0
    letters = TextPath((0, -_HALF_HEIGHT_EM * font.get_size_in_points()), words, prop=font)
    return letters, float(np.asarray(letters.vertices)[:, 0].max(initial=0))


class _Label(Text):
    """One line of text, drawn from outlines that all maps share. Matplotlib would lay it out again for each file."""

    halo = False

    def draw(self, renderer: RendererBase) -> None:
        letters, width = _outline(self.get_text(), self.get_fontproperties().copy())
        placed = Affine2D().translate(-width / 2 * (self.get_horizontalalignment() == "center"), 0)
        placed.rotate_deg(self.get_rotation()).scale(np.asarray(renderer.points_to_pixels(1)).item())
        placed.translate(*self.get_transform().transform(self.get_position()))
        pen = renderer.new_gc()
        pen.set_snap(False)
        if self.halo:
            pen.set_foreground(_HALO_COLOUR)
            pen.set_linewidth(_HALO_POINTS)
            pen.set_joinstyle("round")
            renderer.draw_path(pen, letters, placed)
        pen.set_linewidth(0)
        renderer.draw_path(pen, letters, placed, to_rgba(self.get_color()))


class Sheet:
    """One pair of invisible axes serves every panel and legend, as real axes and ticks are slow to draw."""

    def __init__(self, width_cm: float, height_cm: float, lang: Lang) -> None:
        self.lang = lang
        self.figure = new_figure(width_cm, height_cm)
        self.axes = place_axes(self.figure, 0, 0, width_cm, height_cm)
        self.axes.set(xlim=(0, width_cm), ylim=(0, height_cm), autoscale_on=False, xticks=[], yticks=[])
        self.axes.set_axis_off()

    def text(self, x: float, y: float, words: str, size: float = 8, *, halo: bool = False, **style: Any) -> None:
        """Centred on `y`. A halo of white keeps it readable on any colour."""
        label = _Label(x, y, words, fontsize=size, va="center", zorder=9, clip_on=False, **style)
        label.halo = halo
        self.axes.add_artist(label)

    def line(self, x: Sequence[float] | Array, y: Sequence[float] | Array, **style: Any) -> None:
        self.axes.plot(x, y, **{"zorder": 8, "clip_on": False, "solid_capstyle": "butt", **style})

    def dots(
        self, x: Sequence[float] | Array, y: Sequence[float] | Array, fill: str, size: float = 4, marker: str = "o"
    ) -> None:
        self.line(x, y, linestyle="", marker=marker, markersize=size, mfc=fill, mec=INK, mew=min(size / 7, 0.6))

    def numbers(self, places: Sequence[tuple[float, float]], labels: Sequence[str], colour: str) -> None:
        """Each label in white on a disc."""
        x, y = np.reshape(places, (-1, 2)).T
        self.line(x, y, linestyle="", marker="o", ms=DISC_CM / CM_PER_POINT, mfc=colour, mec="white", mew=0.6)
        for (across, up), label in zip(places, labels, strict=True):
            self.text(across, up + 0.006, label, 6.2, color="white", weight="bold", ha="center")

    def boxes(self, corners: Sequence[tuple[float, float, float, float]], colours: Sequence[str]) -> None:
        """Rectangles by their left, bottom, right and top."""
        shapes = [[(x0, y0), (x1, y0), (x1, y1), (x0, y1)] for x0, y0, x1, y1 in corners]
        boxes = PolyCollection(shapes, facecolors=colours, edgecolors=colours, linewidths=0.2, clip_on=False, zorder=7)
        self.axes.add_collection(boxes, autolim=False)

    def paragraph(self, x: float, top: float, words: str, width_cm: float, **style: Any) -> float:
        """Wrapped text hanging from `top`. Gives the height at which it ends."""
        lines = [""]
        for word in words.split(" "):
            if lines[-1] and text_width_cm(f"{lines[-1]} {word}", style.get("size", 8)) > width_cm:
                lines.append(word)
            else:
                lines[-1] = f"{lines[-1]} {word}".lstrip()
        for number, line in enumerate(lines):
            self.text(x, top - (number + 0.5) * _LINE_CM, line, **style)
        return top - len(lines) * _LINE_CM

    def colour_bar(self, scale: Scale, corner: tuple[float, float], length_cm: float, *, upright: bool) -> None:
        """From its lower left corner. Its end colours also stand for the few values beyond them."""
        x, y = corner
        colours = class_colours(scale)
        edges = np.linspace(0, length_cm, len(colours) + 1)
        steps = pairwise(edges)
        self.boxes(
            [(x, y + a, x + _BAR_CM, y + b) if upright else (x + a, y, x + b, y + _BAR_CM) for a, b in steps], colours
        )
        for along, tick in zip(edges[::_CLASSES_PER_TICK], scale.ticks, strict=True):
            beyond = "≥" * (scale.open_above and tick == scale.high) + "≤" * (scale.open_below and tick == scale.low)
            label = beyond + format_number(tick, f".{scale.decimals}f", self.lang).replace("-", "−")
            if upright:
                self.text(x + _BAR_CM + 0.15, y + along, label, 7.5, color=MUTED)
            else:
                self.text(x + along, y - 0.22, label, 7.5, color=MUTED, ha="center")
