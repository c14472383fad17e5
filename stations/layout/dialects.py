"""What a weather service, an archive or a provider means by its headings. The entries are data, in dialects.toml.

A dialect adds to the vocabulary: a column that it does not name is read as in any table. What the file itself says,
and above that the study file, comes first.
"""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple

from pydantic import Field

from stations.parsing.vocabulary import heading_forms, squeezed
from stations.records import RadiationOrigin
from sunzone_base.settings import Settings

OTHER = "other"
"""The role of a column that is not what its heading suggests."""
_ROWS_SEARCHED = 120
_CHARACTERS_SEARCHED = 3000


class Entry(Settings):
    """One entry of dialects.toml. A table matches it if it has all of `has`, and `text` is found."""

    name: str
    has: tuple[str, ...] = ()
    """Headings or labels of rows. Bars part alternatives."""
    text: str = ""
    """A pattern for the first lines, as they are or with semicolons between cells. Its named groups are facts."""
    columns: dict[str, str] = Field(default_factory=dict)
    """For each key or variable its headings, the best first, with their units in square brackets."""
    whole_degrees: str = ""
    """The unit of temperatures that are written without decimals."""
    radiation: RadiationOrigin | None = None
    timezone: str | None = None
    stamps: Literal["start", "centre", "end"] | None = None
    """Of steps under a day. A spreadsheet adds midnight to a day's date, which must not make it the day before."""
    day_stamps: Literal["end"] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    missing: tuple[float, ...] = ()
    line: str = ""
    """For a file without headings or separators, a pattern for each line. Its named groups are the columns."""
    day: str = ""
    """A pattern for each of the days that follow one another in a line's group `days`."""
    descriptions: str = ""
    """A pattern for the names of files that come with the data and hold none."""


class Term(NamedTuple):
    """What one heading stands for. Of several columns with one role, that of the lowest rank is read."""

    role: str
    unit: str
    rank: int


@dataclass(frozen=True)
class Dialect:
    """The entries that a table matches, taken together. That of an ordinary table is empty."""

    name: str = "table"
    terms: dict[str, Term] = field(default_factory=dict)
    facts: dict[str, str] = field(default_factory=dict)
    """The settings of the entries, and what their patterns found: station, code, hint."""
    missing: tuple[float, ...] = ()

    def term(self, *headings: str) -> Term | None:
        """The very spelling comes first, since TM may be the maximum where Tm is the minimum."""
        forms = (_plain(form) for each in headings for form in (each, *heading_forms(each))) if self.terms else ()
        return next((self.terms[form] for form in forms if form in self.terms), None)


@cache
def entries() -> list[Entry]:
    content = files(__package__).joinpath("dialects.toml").read_text(encoding="utf-8")
    return [Entry(**entry) for entry in tomllib.loads(content)["dialect"]]


def dialect_of(rows: list[list[str]], head: str = "") -> Dialect:
    """The dialect of a sheet's rows. `head` is the start of a text file as it is written."""
    rows = rows[:_ROWS_SEARCHED]
    words = {
        form
        for cell in {cell for row in rows for cell in row if cell[:1].isalpha() or cell[:1] == "#"}
        for form in heading_forms(cell)
    }
    lines = [*head[: 3 * _CHARACTERS_SEARCHED].splitlines(), *map(";".join, rows)]
    text = "\n".join(line[:_CHARACTERS_SEARCHED] for line in lines)
    matches = [
        (entry, found)
        for entry in entries()
        if not entry.line
        and all(not words.isdisjoint(_alternatives(wanted)) for wanted in entry.has)
        and (found := re.search(entry.text, text, re.IGNORECASE | re.MULTILINE))
    ]
    return _merged([match for match in matches if match[0].name == matches[0][0].name]) if matches else Dialect()


def is_description(file_name: str) -> bool:
    return any(entry.descriptions and re.fullmatch(entry.descriptions, file_name) for entry in entries())


@cache
def _alternatives(headings: str) -> frozenset[str]:
    return frozenset(map(squeezed, headings.split("|")))


def _merged(matches: list[tuple[Entry, re.Match[str]]]) -> Dialect:
    terms: dict[str, Term] = {}
    facts: dict[str, str] = {}
    for entry, found in matches:
        for role, heading, unit in _headings(entry):
            term = Term(role, unit, len(terms))
            for form in (heading.strip(), squeezed(heading)):
                terms.setdefault(_plain(form), term)
        stated = entry.model_dump(
            include={"whole_degrees", "radiation", "timezone", "stamps", "day_stamps", "date_order"}
        )
        facts = {key: value.strip() for key, value in (stated | found.groupdict()).items() if value} | facts
    return Dialect(matches[0][0].name, terms, facts, tuple(code for entry, _ in matches for code in entry.missing))


def _headings(entry: Entry) -> Iterable[tuple[str, str, str]]:
    for role, headings in entry.columns.items():
        for written in headings.split("|"):
            heading, _, unit = written.partition("[")
            yield role, heading, unit.strip("] ")


def _plain(form: str) -> str:
    """A spreadsheet drops the zeros before a code."""
    return form.lstrip("0")
