"""The report as plain data. The template receives it as JSON, so nobody's text is ever read as markup."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from outputs.colours import zone_colour
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, format_number, in_language, number, phrase, verbatim

Block = dict[str, Any]

_UNBROKEN_SPACE = re.compile(r"(?<=\d) (?=%|km|kW|GW|TWh|MW|°C|[hm]\b)|(?<=[±«]) | (?=[:;?!»])")


@dataclass(frozen=True)
class Column:
    """`spec` formats numbers; a column without one holds text. Columns that `grow` share the spare width."""

    title: Phrase | str
    values: Iterable[Any]
    spec: str | None = None
    unit: Phrase | str = ""
    grow: float = 0


def rounded(value: float, digits: int = 3) -> Phrase:
    """To some significant digits, so that a rough figure does not look exact."""
    if not math.isfinite(value):
        return phrase("–")
    places = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    spec = f",.{max(places, 0)}f"
    return number(round(value, places), spec)


def zone_cell(zone: int) -> Block:
    """A zone's number beside its colour."""
    return {"text": str(int(zone)), "colour": zone_colour(zone)}


def _is_given(value: Any) -> bool:
    return pd.notna(value) and value != ""


class Story:
    """Gathers the blocks of the report in one language. `captions` holds those of the figures that were drawn."""

    def __init__(self, lang: Lang, captions: dict[str, Phrase]) -> None:
        self.lang = lang
        self.captions = captions
        self.blocks: list[Block] = []

    def say(self, *parts: Phrase | str | dict[str, str] | None) -> str:
        """Sentences in the report's language, joined; units and spaced punctuation stay with their words."""
        texts = (in_language(verbatim(part) if isinstance(part, dict) else part, self.lang) for part in parts if part)
        return _UNBROKEN_SPACE.sub("\u00a0", " ".join(texts))

    def add(self, kind: str, **content: Any) -> None:
        self.blocks.append({"kind": kind, **content})

    def chapter(self, title: Phrase) -> None:
        self.add("chapter", text=self.say(title))

    def section(self, title: Phrase) -> None:
        self.add("section", text=self.say(title))

    def paragraph(self, *parts: Phrase | str | dict[str, str] | None, leads: bool = False) -> None:
        """One that `leads` stays on the same page as what follows it."""
        self.add("paragraph", text=self.say(*parts), leads=leads)

    def callout(self, *parts: Phrase | str | dict[str, str] | None) -> None:
        self.add("callout", text=self.say(*parts))

    def bullets(self, items: Iterable[Phrase | str | dict[str, str]], *, small: bool = False) -> None:
        self.add("bullets", items=[self.say(item) for item in items], small=small)

    def drawing(self, name: str) -> Block:
        """What the template needs to show a figure."""
        return {"path": f"/{name}.svg", "caption": self.say(self.captions[name])}

    def figure(self, name: str, *, ends_page: bool = False) -> None:
        """A figure across the page, if the run has it."""
        if name in self.captions:
            self.add("last_figure" if ends_page else "figure", **self.drawing(name))

    def gallery(self, names: Iterable[str], note: Phrase) -> None:
        """Those of the named figures that the run has, two to a row, and a note after them."""
        if found := [self.drawing(name) for name in names if name in self.captions]:
            self.add("gallery", items=found, note=self.say(note))

    def table(self, caption: Phrase, columns: Sequence[Column], *, most: int = 60, bold: Iterable[Any] = ()) -> None:
        """At most so many rows; the workbook has them all. Empty columns are left out; `bold` marks rows."""
        filled = [(column, list(column.values)) for column in columns]
        columns, values = zip(*(pair for pair in filled if any(map(_is_given, pair[1]))), strict=True)
        cells = [list(map(self._formatter(column), own[:most])) for column, own in zip(columns, values, strict=True)]
        cut = phrase(
            "The first {most} of {count:,} rows; tables/atlas.xlsx has them all.", most=most, count=len(values[0])
        )
        self.add(
            "table",
            caption=self.say(caption, cut if len(values[0]) > most else None),
            columns=[
                {"title": self.say(c.title), "unit": self.say(c.unit), "numeric": c.spec is not None, "grow": c.grow}
                for c in columns
            ],
            rows=[list(row) for row in zip(*cells, strict=True)],
            bold=[row for row, marked in enumerate(bold) if marked],
        )

    def _formatter(self, column: Column) -> Callable[[Any], Any]:
        def cell(value: Any) -> Any:
            if isinstance(value, dict):
                return value
            if isinstance(value, Phrase | str):
                return in_language(value, self.lang)
            if pd.isna(value):
                return "–" if column.spec is not None else ""
            return format_number(value, f"z{column.spec or 'g'}", self.lang).replace("-", "−")

        return cell
