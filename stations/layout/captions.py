"""What the lines over a table, its sheet's name and its file's name say about it."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from stations.layout.blocks import Block, Row, filled
from stations.parsing.text import fold
from stations.parsing.vocabulary import key_of, meaning_of

_LABEL = re.compile(
    r"(?i)(?<![^\W\d])(?:"
    r"(?P<position>lat(?:itude?)?|lon(?:g|gitude?)?|alt(?:itude?)?|[eé]l[eé]v(?:ation|asi)?|lintang|bujur"
    r"|station height|height(?= of station))\b(?: of station[a-z ]*)?\.?[ \t]?(?P<note>\([^)]*\))?"
    r"[ \t]*[:=]?[ \t]*(?=[-+−]?\.?\d|[nsewo] ?\d)"
    r"|(?P<word>(?:nom (?:de la |du )|nama )?(?:station|poste|site|esta[cç][aã]o|estaci[oó]n|stasiun)(?: name)?"
    r"|name|nom(?:e|bre)?|station number|(?:station )?(?:code|c[oó]digo|id|indicatif)(?: \(?(?:omm|wmo|estacao)\)?)?"
    r"|ann[eé]e|year|mois|month)"
    r"(?:[ \t]?[:=][ \t]*|\t))"
)
_ABOVE_SEA = re.compile(r"(?i)(?<![\d.,])(-?\d+(?:\.\d+)?\s?(?:m|metres|ft))\s(?:amsl|a\.?s\.?l)\b")
_REST_OF_POSITION = re.compile(r"(?i)[\d.,°'\" ]*(?:[nsewom]|ft|nord|sud|est|ouest|north|south|east|west)?")
_LEGEND = re.compile(r"[# ]*([^\s:=]+) *(?::? ?- |[=:] )(.*)")
_PLAIN_SHEET = re.compile(r"(?i)(?:sheet|feuil|feuille|tabelle|hoja|data|donn.es)? ?\d{0,4}")
_YEAR = r"(?<![\d/.-])((?:19|20)\d\d)(?![\d/.-])"
_ZONE = re.compile(r"(?<![a-z])(?:utc|gmt|tu|ut)(?![a-z])(?: ?([+-]) ?(\d\d?(?::?[03]0|:?45)?)(?!\d))?")
_SOLAR_TIME = re.compile(r"(?<![a-z])(?:tsv|tst)(?![a-z])|solaire vraie?|true solar")


@dataclass(frozen=True)
class Captions:
    """`titles` run from the nearest to the most general; `facts` are labelled values, such as the latitude."""

    titles: tuple[str, ...]
    facts: dict[str, str]
    hints: tuple[str, ...]
    legend: dict[str, str] = field(default_factory=dict)
    """What lines such as "RH = Daily precipitation" say of a heading."""


def captions_of(block: Block, first: Block, sheet_name: str, path: Path, names_stations: bool) -> Captions:
    """A later table of a sheet keeps what the first one's titles say, unless its own say otherwise."""
    own, facts = _titles(block), facts_in(block.captions)
    names = tuple(filter(None, (sheet_name, re.sub(r"(?:\.[A-Za-z]\w{1,6})+$", "", path.name))))
    # A station that nothing else names is called after the last hint: its sheet, unless that is Feuil1 or Tmax.
    is_telling = (
        meaning_of(sheet_name).unknown and not meaning_of(sheet_name).family and not _PLAIN_SHEET.fullmatch(sheet_name)
    )
    last = names[:1] if is_telling else ()
    titles, hints = own, own + names + last
    if block is not first:
        earlier = facts_in(first.captions)
        if {"station", "code", "latitude"} & set(facts):
            earlier = {key: value for key, value in earlier.items() if key in ("year", "month")}
        names_quantity = any(map(_names_quantity, own))
        is_parallel = len(own) == 1 and len(_titles(first)) > 1 and not _names_quantity(_titles(first)[0])
        if not names_quantity and (block.continues or is_parallel or facts or not own):
            titles += _titles(first)
        if names_quantity or not own or (facts and not {"station", "code"} & set(facts)):
            hints = own + _titles(first) + names + last
        facts = earlier | facts
    if year := re.fullmatch(rf"\D*{_YEAR}\D*", sheet_name):
        facts.setdefault("year", year[1])
    lines = map(_LEGEND.fullmatch, titles)
    entries = [line for line in lines if line and line[1] in block.header[0] and not key_of(line[1])]
    titles = tuple(title for title in titles if title not in {entry[0] for entry in entries})
    # Such a sheet is named after some quantity, and the file's name cannot say which.
    titles += names[:1] if is_telling and names_stations else names
    stated = block.dialect.facts
    hints += (stated["hint"],) if "hint" in stated else ()
    return Captions(titles, facts | stated, hints, {entry[1]: entry[2] for entry in entries})


def _names_quantity(title: str) -> bool:
    return bool(meaning_of(title).family or meaning_of(title).is_foreign)


def _titles(block: Block) -> tuple[str, ...]:
    rows = [row for row in block.captions[-60:] if row is not block.above or len(filled(row)) < 3]
    return tuple(" ".join(filled(row)) for row in reversed(rows))


def facts_in(rows: list[Row]) -> dict[str, str]:
    """The station, its code, its position, and the year or month, as lines outside a table give them."""
    facts = {}
    for row in rows[-60:]:
        line = "\t".join(filled(row))[:1000]
        if height := _ABOVE_SEA.search(line):
            facts["elevation"] = height[1].replace("\t", " ")
        labels = list(_LABEL.finditer(line))
        for label, end in zip(labels, [*(label.start() for label in labels[1:]), len(line)], strict=False):
            key = key_of(label["position"] or label["word"])
            value = _value(line[label.end() : end], label["note"] or "", is_position=bool(label["position"]))
            if key and value:
                facts["station" if key == "name" else key] = value
        if named := re.search(r"(?i)\bstation (?:synoptique |m[eé]t[eé]o\w* )?(?:de |d['’])([^\t(,:;\d]{2,30})$", line):
            facts.setdefault("station", named[1])
        if year := re.search(rf"(?:^|\b(?:annee|year|en|in|for) ){_YEAR}\W*$", fold(line)):
            facts.setdefault("year", year[1])
    if not re.fullmatch(_YEAR, facts.get("year", "")):
        facts.pop("year", None)
    return facts


def _value(text: str, note: str, is_position: bool) -> str:
    """A position may run over several cells: 14 | 02 | N."""
    first, *rest = text.strip("\t ,;(").split("\t")
    if not is_position:
        return re.sub(r" [-–]$", "", first)
    first, *later = re.split(r"[,;)](?: |$)", first)
    cells = [first.rstrip(" ,;)-–")]
    for cell in () if later else rest:
        if _ABOVE_SEA.match(f"{cell} amsl") or not _REST_OF_POSITION.fullmatch(cell):
            break
        cells.append(cell)
    return f"{' '.join(cells)}\t{note}"


def timezone_in(text: str) -> str | None:
    """The clock that a heading such as "Heure (TU)" or "Time UTC+2" names."""
    text = fold(text)
    if _SOLAR_TIME.search(text):
        return "solar"
    if ahead := re.search(r"utc_offset_seconds\W*?(-?)(\d+)", text):
        return f"UTC{ahead[1] or '+'}{int(ahead[2]) // 3600}:{int(ahead[2]) // 60 % 60:02}"
    zone = _ZONE.search(text)
    return zone and f"UTC{zone[1] or ''}{zone[2] or ''}"
