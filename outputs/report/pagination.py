"""Where the PDF's pages break.

A typesetter fills one page after another, and leaves a hole wherever the next map does not fit. Here all the breaks
are chosen together, as Knuth and Plass (1981) choose those of lines, and figures may shrink a little to close a hole.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

SMALLEST_SCALE = 0.76  # below it the labels of a figure are too small to read
_MOST_STRETCH = 0.7  # of the spaces between blocks
_SHRINKING_COST = 1.2
_EMPTY_LAST_PAGE = 0.25  # so much of the last page may be blank at no cost
_OVERFULL_COST = 1000.0


@dataclass(frozen=True)
class Piece:
    """What no page break divides: a paragraph, a figure, or a row of a table. Lengths are in points."""

    height: float
    space_above: float = 0  # dropped at the top of a page
    picture: float = 0  # the part of the height that can shrink
    heading: float = 0  # added at the top of a page: a table's column headings
    break_cost: float = 0  # of starting a page here; 0.01 weighs as much as leaving a tenth of a page blank


@dataclass(frozen=True)
class Page:
    """The pieces from `start` up to `stop`, with the factors for their pictures and for the spaces between them."""

    start: int
    stop: int
    scale: float
    stretch: float


def paginate(pieces: Sequence[Piece], page_height: float) -> list[Page]:
    """The pages with the least sum of squares of blank space and of shrinking, and the cheapest breaks."""
    best: list[tuple[float, list[Page]]] = [(math.inf if stop else 0.0, []) for stop in range(len(pieces) + 1)]
    for start, first in enumerate(pieces):
        cost_before, pages_before = best[start]
        height, spaces, pictures = first.heading - first.space_above, -first.space_above, 0.0
        for stop, piece in enumerate(pieces[start:], start + 1):
            height += piece.space_above + piece.height
            spaces, pictures = spaces + piece.space_above, pictures + piece.picture
            excess = max(height - page_height, 0)
            fits = excess <= (1 - SMALLEST_SCALE) * pictures
            if not fits and stop > start + 1:
                break
            scale = max(1 - excess / pictures, SMALLEST_SCALE) if pictures else 1.0
            blank, is_last = max(page_height - height, 0), stop == len(pieces)
            cost = cost_before + first.break_cost + _SHRINKING_COST * (1 - scale) ** 2 + (0 if fits else _OVERFULL_COST)
            cost += max(blank / page_height - is_last * _EMPTY_LAST_PAGE, 0) ** 2
            if cost < best[stop][0]:
                stretch = 1 + (min(blank / spaces, _MOST_STRETCH) if spaces else 0)
                best[stop] = cost, [*pages_before, Page(start, stop, scale, stretch)]
    return best[-1][1]
