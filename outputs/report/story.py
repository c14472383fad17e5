"""The report as plain data. Neither Typst nor Word is given anything else, so nobody's text is read as markup."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import zip_longest
from typing import Any

import pandas as pd

from outputs.colours import zone_colour
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, format_number, in_language, number, phrase, verbatim

Block = dict[str, Any]

_UNBROKEN_SPACE = re.compile(r"(?<=\d) (?=%|km|kW|GW|TWh|MW|°C|[hm]\b)|(?<=[±«]) | (?=[:;?!»])")
_UNPRINTABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")  # Word's XML cannot hold them


@dataclass(frozen=True)
class Report:
    """All the words of the report: those of its first page, then its blocks in order."""

    lang: Lang
    created: datetime
    footer: str
    summary: Block
    blocks: list[Block]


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


def decimals_for(values: pd.Series) -> str:
    """One format for a column, that shows its usual value to about three digits."""
    usual = values[values > 0].median()
    return f",.{0 if usual >= 100 or pd.isna(usual) else 1 if usual >= 3 else 2 if usual >= 0.1 else 3}f"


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
        self._counts: Counter[Phrase] = Counter()

    def say(self, *parts: Phrase | str | dict[str, str] | None) -> str:
        """Sentences in the report's language, joined; units and spaced punctuation stay with their words."""
        texts = (in_language(verbatim(part) if isinstance(part, dict) else part, self.lang) for part in parts if part)
        return _UNBROKEN_SPACE.sub("\u00a0", _UNPRINTABLE.sub(" ", " ".join(texts)))

    def add(self, kind: str, **content: Any) -> None:
        self.blocks.append({"kind": kind, **content})

    def chapter(self, title: Phrase) -> None:
        self.add("chapter", text=self.say(title))

    def section(self, title: Phrase) -> None:
        self.add("section", text=self.say(title))

    def paragraph(self, *parts: Phrase | str | dict[str, str] | None, leads: bool = False) -> None:
        """One that `leads` is best kept on the same page as what follows it. One without words is left out."""
        if any(parts):
            self.add("paragraph", text=self.say(*parts), leads=leads)

    def callout(self, *parts: Phrase | str | dict[str, str] | None) -> None:
        self.add("callout", text=self.say(*parts))

    def bullets(self, items: Iterable[Phrase | str | dict[str, str]], *, small: bool = False) -> None:
        for item in items:
            self.add("bullet", text=self.say(item), small=small)

    def figure(self, name: str) -> None:
        """A figure across the page, if the run has it."""
        if name in self.captions:
            self.add("figures", items=[self._drawing(name)], note="")

    def gallery(self, names: Iterable[str], note: Phrase | None = None) -> None:
        """Those of the named figures that the run has, two to a row. The note fills the place beside an odd one."""
        found = [self._drawing(name) for name in names if name in self.captions]
        for left, right in zip_longest(found[::2], found[1::2]):
            self.add("figures", items=[left, right] if right else [left], note="" if right else self.say(note))
        if found and len(found) % 2 == 0:
            self.paragraph(note)

    def table(self, caption: Phrase, columns: Sequence[Column], *, most: int = 60, bold: Iterable[Any] = ()) -> None:
        """At most so many rows; the workbook has them all."""
        cells = self.cells(columns, bold)
        count = len(cells["rows"])
        cut = phrase("The first {most} of {count:,} rows; tables/atlas.xlsx has them all.", most=most, count=count)
        self.add(
            "table",
            caption=self.say(caption, cut if count > most else None),
            continued=self.say(phrase("(continued)")),
            **self._numbered(phrase("Table")),
            **cells | {"rows": cells["rows"][:most]},
        )

    def cells(self, columns: Sequence[Column], bold: Iterable[Any] = ()) -> Block:
        """A table without its caption. Empty columns are left out; `bold` marks rows."""
        filled = [(column, list(column.values)) for column in columns]
        columns, values = zip(*(pair for pair in filled if any(map(_is_given, pair[1]))), strict=True)
        cells = [list(map(self._formatter(column), own)) for column, own in zip(columns, values, strict=True)]
        return {
            "columns": [
                {"title": self.say(c.title), "unit": self.say(c.unit), "numeric": c.spec is not None, "grow": c.grow}
                for c in columns
            ],
            "rows": [list(row) for row in zip(*cells, strict=True)],
            "bold": [row for row, marked in enumerate(bold) if marked],
        }

    def _drawing(self, name: str) -> Block:
        return {"name": name, "caption": self.say(self.captions[name]), **self._numbered(phrase("Figure"))}

    def _numbered(self, label: Phrase) -> Block:
        self._counts[label] += 1
        return {"label": self.say(label), "number": self._counts[label]}

    def _formatter(self, column: Column) -> Callable[[Any], Any]:
        def cell(value: Any) -> Any:
            if isinstance(value, dict):
                return value
            if isinstance(value, Phrase | str):
                return _UNPRINTABLE.sub(" ", in_language(value, self.lang))
            if pd.isna(value):
                return "–" if column.spec is not None else ""
            return format_number(value, f"z{column.spec or 'g'}", self.lang).replace("-", "−")

        return cell
