"""Which variable a column holds, from its heading, its row's label, the titles and the study file."""

import re
from dataclasses import dataclass
from typing import cast

from stations.advice import proposed
from stations.layout.blocks import Block
from stations.layout.captions import Captions
from stations.layout.columns import Column, named_as
from stations.parsing.numbers import unit_beside
from stations.parsing.text import fold
from stations.parsing.units import Unit, find_unit, parse_unit, scaled
from stations.parsing.vocabulary import UNIT_KINDS, Meaning, meaning_of, same_heading, variable_of
from stations.records import RadiationOrigin
from stations.source import Source
from sunzone_base.messages import InputError, phrase

RADIATIONS = ("ghi", "dni", "dhi")


@dataclass(frozen=True)
class Content:
    variable: str
    unit: Unit | None
    origin: RadiationOrigin | None
    heading: str
    whole_unit: Unit | None
    is_named: bool
    """Whether the table's dialect names it."""


def named_variables(source: Source) -> dict[str, str]:
    return {role: name for role, name in source.columns.items() if role in UNIT_KINDS and role != "elevation"}


def content_of(
    column: Column, labels: tuple[str, ...], block: Block, captions: Captions, source: Source
) -> Content | None:
    """`labels` are a row's cells under Variable and Unit. Titles count only where the heading names no quantity."""
    named = named_variables(source)
    is_value = "value" in named_as(column, source)
    is_plain = is_value or not meaning_of(column.heading).unknown
    own = tuple(filter(None, (" ".join(labels), "" if is_value else column.heading)))
    term = block.dialect.term(labels[0]) if labels and is_plain else column.term
    explained = captions.legend.get(column.heading, "")
    if named:
        by_label = [role for role, name in named.items() if labels and same_heading(labels[0], name)]
        by_heading = [role for role in named_as(column, source) if role in named]
        variable = next(iter(by_heading or (by_label if is_plain else [])), None)
    elif term and term.role != "value":
        variable = term.role if term.role in UNIT_KINDS else None
    elif ("value" in source.columns and not is_value) or _is_explained_away(explained):
        variable = None
    else:
        variable = _variable(own, column.shared, captions.titles, source)
    if variable is None:
        return None
    # The letters of a code such as MO_SD_S are no unit.
    near = (*_in_brackets(" ".join(own)), *column.own[1:], *labels[1:], term.unit) if term and term.unit else own
    near += (*column.shared, unit_beside(column.sample[:50]), *_in_brackets(explained))
    titles = [title for title in captions.titles if _is_about(meaning_of(title), variable)]
    unit = _unit(variable, (*near, *titles))
    has_decimals = re.search(r"[.,]", "".join(column.sample))
    whole_unit = None if has_decimals else parse_unit(captions.facts.get("whole_degrees", ""), UNIT_KINDS[variable])
    if variable == "cloud" and not (variable in source.units or (unit and unit.kind == "share")):
        # Oktas and tenths are much the same numbers.
        return None
    heading = " ".join(own) or next((text for text in (*column.shared, *titles) if meaning_of(text).family), variable)
    origin = (
        _origin((*own, explained), (*column.shared, *captions.titles), captions) if variable in RADIATIONS else None
    )
    return Content(variable, unit, origin, heading, whole_unit, is_named=bool(term))


def _in_brackets(text: str) -> list[str]:
    return list(filter(parse_unit, re.findall(r"[(\[]([^()\[\]]*)", text)))


def _is_explained_away(explained: str) -> bool:
    return meaning_of(explained.split(" / ")[-1]).is_foreign


def _variable(own: tuple[str, ...], shared: tuple[str, ...], titles: tuple[str, ...], source: Source) -> str | None:
    meanings = [meaning_of(text) for text in own]
    if any(meaning.unknown or meaning.is_foreign for meaning in meanings):
        return None
    extreme = next((meaning.statistic for meaning in meanings if meaning.statistic not in (None, "mean")), None)
    families = {meaning.family for meaning in meanings if meaning.family}
    if families:
        over = meaning_of(shared[0]) if shared else None
        if len(families) > 1 or (over and over.is_foreign and over.family in families):
            return None
        family = families.pop()
        return variable_of(family, extreme or (over.statistic if over and over.family in (None, family) else None))
    if source.variable and not any(meaning_of(text).family for text in shared):
        return variable_of(source.variable, extreme)
    for text in (*shared, *titles):
        title = meaning_of(text)
        if title.is_foreign:
            return None
        if title.family:
            return _under_title(title, meanings, extreme)
        extreme = extreme or (title.statistic if not title.unknown and title.statistic != "mean" else None)
    return None


def _under_title(title: Meaning, meanings: list[Meaning], extreme: str | None) -> str | None:
    family = str(title.family)
    if any(meaning.unit and meaning.unit.kind not in (*UNIT_KINDS[family], "bare") for meaning in meanings):
        return None
    if title.statistic == "both":
        is_mean = any(meaning.statistic == "mean" for meaning in meanings)
        return variable_of(family, extreme) if extreme or is_mean else None
    # Max under "Maximum temperature" is the record, not the mean.
    return None if extreme and title.statistic in ("max", "min") else variable_of(family, extreme or title.statistic)


def _is_about(title: Meaning, variable: str) -> bool:
    if title.family is None:
        return not title.unknown
    return not title.is_foreign and variable in {variable_of(title.family, kind) for kind in (None, "max", "min")}


def _unit(variable: str, texts: tuple[str, ...]) -> Unit | None:
    bare = None
    for text in texts:
        unit = find_unit(text, UNIT_KINDS[variable])[0]
        if unit and unit.kind != "bare":
            return scaled(unit, bare.factor) if bare and not unit.name[0].isdigit() else unit
        bare = bare or unit
    return bare


def _origin(own: tuple[str, ...], titles: tuple[str, ...], captions: Captions) -> RadiationOrigin:
    """A title that says measured is no proof: the provider's name may stand in the next."""
    origins = [meaning_of(text).origin for text in own]
    for title in map(meaning_of, titles):
        is_telling = title.names_provider or (title.origin == "derived" and not title.unknown)
        is_general = is_telling and title.family is None and not title.is_foreign
        origins += [title.origin] if (title.family in RADIATIONS or is_general) and title.origin != "measured" else []
    return cast(RadiationOrigin, next(filter(None, origins), captions.facts.get("radiation", "measured")))


def without_rivals(contents: dict[Column, Content], source: Source, place: str) -> dict[Column, Content]:
    """One column for each variable. The same thing in two units is no rivalry; two sensors are."""
    chosen: dict[tuple, Column] = {}
    for column, content in sorted(contents.items(), key=lambda pair: not pair[1].is_named):
        first = chosen.setdefault((content.variable, content.origin, column.label), column)
        rival = contents[first]
        is_settled = rival.is_named and not content.is_named
        if first is not column and rival.unit == content.unit and first.sample != column.sample and not is_settled:
            headings = {each.variable: other.heading for other, each in reversed(contents.items())}
            setting = proposed(source, "columns", {content.variable: first.heading} | headings)
            can_choose = not same_heading(column.heading, first.heading) and first.heading and not column.label
            raise InputError(
                "{place}: columns {index} ({heading!r}) and {other_index} ({other_heading!r}) could both be "
                "{variable}. Remove or rename one{choice}",
                place=place,
                index=first.index + 1,
                heading=rival.heading,
                other_index=column.index + 1,
                other_heading=content.heading,
                variable=content.variable,
                choice=phrase(", or choose in the study file: {setting}", setting=setting) if can_choose else ".",
            )
    return {column: content for column, content in contents.items() if column in chosen.values()}


def refuse_english_insolation(contents: list[Content], words: str, source: Source, place: str) -> None:
    """Insolation is the hours of sunshine in French, but often the radiation in English. `words` are the table's."""
    if source.columns or source.variable or "sunshine" in source.units:
        return
    words = fold(words)
    is_english = re.search(r"\b(?:months?|monthly|year|day|daily|name|mean|feb|february)\b", words)
    is_french = re.search(r"\b(?:mois|annee|jour|nom|moyenne|fevr?|fevrier|duree|duration|humidite)\b", words)
    if not is_english or is_french or any(content.variable == "ghi" for content in contents):
        return
    for content in contents:
        if content.variable == "sunshine" and content.unit is None and "insolation" in fold(content.heading):
            raise InputError(
                "{place}: {heading!r} could be sunshine or radiation. Write its unit beside it, such as (h) or "
                "(kWh/m2), or if it is sunshine set {setting} for this file in the study file.",
                setting=proposed(source, "units", {"sunshine": "h"}),
                place=place,
                heading=content.heading,
            )
