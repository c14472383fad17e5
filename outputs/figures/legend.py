"""The legend on the right of a large map, written from the top down."""

from typing import Any

from matplotlib.patches import Rectangle

from outputs.colours import Scale
from outputs.figures.sheet import Sheet
from outputs.figures.style import MUTED
from sunzone_base.messages import Phrase, in_language

LEFT_CM = 13.95
_WIDTH_CM = 3.0
_SYMBOL_CM, _INDENT_CM = 0.32, 0.47


class Legend:
    """`top` is the height at which the next entry begins."""

    def __init__(self, sheet: Sheet, top: float) -> None:
        self.sheet, self.top = sheet, top

    @property
    def symbol(self) -> tuple[float, float]:
        """The middle of the next entry's symbol."""
        return LEFT_CM + _SYMBOL_CM / 2, self.top - 0.18

    def title(self, words: Phrase, size: float = 8) -> None:
        self._write(0, words, size=size, weight="bold")

    def colour_bar(self, title: Phrase, unit: Phrase, scale: Scale) -> None:
        self.title(title)
        self._write(0, unit, color=MUTED)
        length = min(4.6, 0.36 * self.top)
        self.sheet.colour_bar(scale, (LEFT_CM, self.top - 0.35 - length), length, upright=True)
        self.top -= 0.75 + length

    def entry(self, words: Phrase | str) -> None:
        """The words for what was just drawn at `symbol`."""
        self._write(_INDENT_CM, words, size=7.5, color=MUTED)
        self.top -= 0.1

    def dot(self, words: Phrase, fill: str, size: float = 4, marker: str = "o") -> None:
        x, y = self.symbol
        self.sheet.dots([x], [y], fill, size, marker)
        self.entry(words)

    def mark(self, words: Phrase, **style: Any) -> None:
        x, y = self.symbol
        self.sheet.line([x], [y], **style)
        self.entry(words)

    def line(self, words: Phrase, **style: Any) -> None:
        self.sheet.line([LEFT_CM, LEFT_CM + _SYMBOL_CM], [self.symbol[1]] * 2, **style)
        self.entry(words)

    def area(self, words: Phrase, **style: Any) -> None:
        self.sheet.axes.add_artist(Rectangle((LEFT_CM, self.top - 0.34), _SYMBOL_CM, _SYMBOL_CM, lw=0, **style))
        self.entry(words)

    def _write(self, indent_cm: float, words: Phrase | str, **style: Any) -> None:
        text = in_language(words, self.sheet.lang)
        self.top = self.sheet.paragraph(LEFT_CM + indent_cm, self.top, text, _WIDTH_CM - 0.85 * indent_cm, **style)
