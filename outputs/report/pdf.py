"""report.pdf. Typst sets the report twice: on one endless page to measure it, then on the pages chosen from that."""

import json
from collections import defaultdict
from collections.abc import Iterator
from importlib.resources import files
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, cast

import typst

from outputs.figures import fonts
from outputs.report.pagination import Piece, paginate
from outputs.report.story import Block, Report

_PAGE_HEIGHT_PT = 728  # between the template's margins, less a millimetre for rounding
_SPACES_ABOVE_PT = {"chapter": 28, "section": 18, "paragraph": 11, "bullet": 8}
_USUAL_SPACE_PT = 15
_FEWEST_ROWS = 3  # of a table on either side of a page break
_LONGEST_WHOLE_TABLE = 8
_TO_START_A_CHAPTER, _TO_INTERRUPT, _TO_PART_FROM_A_HEADING = -0.012, 0.02, 10.0


def write_pdf(report: Report, figures: Path, path: Path) -> None:
    """`figures` is the folder of the report's SVG files."""
    template = files(__package__).joinpath("template.typ").read_bytes()
    found = typst.Fonts(font_paths=[*fonts.FOLDERS])

    def compiler(pages: list[Block] | None) -> typst.Compiler:
        content = vars(report) | {"created": None, "fonts": fonts.FAMILIES, "pages": pages}
        return typst.Compiler(template, root=figures, font_paths=found, sys_inputs={"report": json.dumps(content)})

    marks = json.loads(compiler(None).query("<mark>", field="value"))
    pdf = compiler(_pages(report.blocks, marks)).compile(timestamp=int(report.created.timestamp()))
    path.write_bytes(cast(bytes, pdf))  # written here, so that a full disk raises an OSError


def _pages(blocks: list[Block], marks: list[dict[str, Any]]) -> list[Block]:
    """For each page, the blocks and the rows of tables that it holds."""
    lengths: dict[int, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for mark in marks:
        lengths[mark["block"]][mark["name"]].append(mark["pt"])
    places, pieces = [], []
    for number, block in enumerate(blocks):
        for row, piece in enumerate(_pieces(block, blocks[:number], lengths[number])):
            places.append((number, row))
            pieces.append(piece)
    pages = []
    for page in paginate(pieces, _PAGE_HEIGHT_PT):
        parts: list[Block] = []
        for number, group in groupby(range(page.start, page.stop), key=lambda index: places[index][0]):
            own = list(group)
            space = page.stretch * pieces[own[0]].space_above if parts else 0
            parts.append({"block": number, "rows": [places[own[0]][1], places[own[-1]][1] + 1], "space": space})
        pages.append({"scale": page.scale, "parts": parts})
    return pages


def _pieces(block: Block, earlier: list[Block], lengths: dict[str, list[float]]) -> Iterator[Piece]:
    """A block as one piece, or a long table as one a row."""
    before, before_that = (earlier[-back] if len(earlier) >= back else {} for back in (1, 2))
    space, cost = _SPACES_ABOVE_PT.get(block["kind"], _USUAL_SPACE_PT), 0.0
    if before.get("kind") in ("chapter", "section"):
        space, cost = 12 if before["kind"] == "chapter" else 9, _TO_PART_FROM_A_HEADING
    elif block["kind"] == "chapter":
        cost = _TO_START_A_CHAPTER
    elif before_that.get("kind") == "chapter":
        cost = 3 * _TO_INTERRUPT  # a chapter would begin with a few lines at the foot of a page
    elif before.get("leads"):
        cost = _TO_INTERRUPT
    rows = lengths["row"]
    first, *others = (bottom - top for top, bottom in pairwise([*lengths["top"], *rows[1:], *lengths["bottom"]]))
    yield Piece(first, space, picture=max(lengths["picture"], default=0), break_cost=cost)
    for row, height in enumerate(others, 1):
        divisible = len(rows) > _LONGEST_WHOLE_TABLE and _FEWEST_ROWS <= row <= len(rows) - _FEWEST_ROWS
        cost = _TO_INTERRUPT if divisible else _TO_PART_FROM_A_HEADING
        yield Piece(height, heading=rows[0] - lengths["top"][0], break_cost=cost)
