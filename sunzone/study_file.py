"""Study files read and overridden, with errors in the user's terms."""

import codecs
import difflib
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast, get_args

from pydantic import BaseModel, ValidationError

from sunzone.study import Study
from sunzone_base.languages import declared_language, speaking
from sunzone_base.messages import InputError, Phrase, joined, phrase
from sunzone_base.settings import cause_of

Step = TypeVar("Step", bound=Callable[..., Any])


def in_the_studys_language(step: Step) -> Step:
    """Give a function of a study and its keywords the study's language for its progress and errors."""

    @wraps(step)
    def spoken(study: Study | Path | str | None = None, /, **settings: Any) -> Any:
        own = study.lang if isinstance(study, Study) else declared_language(Path(study)) if study else None
        with speaking(settings.get("lang") or own):
            return step(study, **settings)

    return cast(Step, spoken)


@in_the_studys_language
def load_study(study: Study | Path | str | None = None, /, **settings: Any) -> Study:
    """A study from a TOML file, with keywords that override it; or from keywords alone.

    Keywords are the file's keys, with tables as dicts, or `zones` and `power_lines` alone. Their paths are relative to
    the current folder, and the file's to the file. A keyword that is None is left out.

    >>> sunzone.load_study(sunzone.EXAMPLE, zones=2).zoning.zones
    2
    """
    if isinstance(study, Path | str):
        study = _validated(_read_toml(Path(study)), Path(study))
    given = study.model_dump(exclude_unset=True) if study else {}
    settings = {key: value for key, value in settings.items() if value is not None}
    for key, table in (("zones", "zoning"), ("power_lines", "planning")):
        if key in settings:
            settings = _merged(settings, {table: {key: settings[key]}})
            del settings[key]
    if settings.keys() & {"country", "boundary"}:
        given |= {"country": None, "boundary": None}
    return _validated(_merged(given, settings), None)


def _merged(base: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in overrides.items():
        both_tables = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = _merged(base[key], value) if both_tables else value
    return merged


def _read_toml(path: Path) -> dict[str, Any]:
    if path.is_dir():
        hint = (
            phrase("Name {path}", path=path / "study.toml")
            if (path / "study.toml").exists()
            else phrase("Try --stations {path}", path=path)
        )
        raise InputError("{path} is a folder, not a study file. {hint}.", path=path, hint=hint)
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(
            "{path} cannot be opened: {error}. `sunzone init DIR` writes a study.", path=path, error=error
        ) from None
    utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        settings = tomllib.loads(content.decode("utf-16" if utf16 else "utf-8-sig"))
    except (UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        raise InputError(
            "{path} is not a readable study file: {cause}", path=path, cause=_toml_advice(path, content, error)
        ) from None
    if isinstance(version := settings.get("format_version"), int) and version > 1:
        raise InputError(
            "{path} has format version {version}, from a newer Sunzone. Upgrade Sunzone to open it.",
            path=path,
            version=version,
        )
    return settings


def _toml_advice(path: Path, content: bytes, error: ValueError) -> Phrase:
    if path.suffix.lower() != ".toml":
        return phrase("it is not TOML. If it holds station records, give it as --stations {path}.", path=path)
    if isinstance(error, UnicodeDecodeError):
        line = content.count(b"\n", 0, error.start) + 1
        return phrase("line {line} is not UTF-8. Save the file with the encoding UTF-8.", line=line)
    at = re.search(r"line (\d+), column (\d+)", str(error))
    where = phrase("line {line}, column {column}", line=at[1], column=at[2]) if at else phrase("its end")
    if re.search("overwrite|twice|redefine", str(error)):
        return phrase("a key or a table stands twice ({where}). Keep one.", where=where)
    if b"\\" in content:
        advice = phrase("Write Windows paths with / or in single quotes: 'C:\\data\\stations.csv'.")
    else:
        advice = phrase("Text goes in quotes, and numbers take a decimal point.")
    return phrase("it breaks the rules of TOML at {where}. {advice}", where=where, advice=advice)


def _validated(settings: Mapping[str, Any], path: Path | None) -> Study:
    try:
        return Study.model_validate(settings, context={"folder": path.parent} if path else None)
    except ValidationError as error:
        problems = dict.fromkeys(_problem(detail) for detail in error.errors())
    placed = [phrase("{place}: {reason}", place=path, reason=problem) if path else problem for problem in problems]
    raise InputError(joined(placed, "\n"))


def _problem(detail: Mapping[str, Any]) -> Phrase:
    place = [part for part in detail["loc"] if part != "[key]"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")
    if detail["type"] == "extra_forbidden":
        hint = _suggestion(tuple(part for part in place if isinstance(part, str)))
        return phrase("unknown key {key}. {hint}", key=key, hint=hint)
    cause, given = cause_of(detail).changed(lambda text: text if text.endswith("?") else f"{text}."), detail["input"]
    shown = "" if isinstance(given, Mapping | list) or repr(given) in cause.en else f" = {given!r}"
    return phrase("{place}: {reason}", place=key + shown, reason=cause) if key else cause


def _suggestion(unknown: tuple[str, ...]) -> Phrase:
    """The nearest key in the same table, or the table in which this key belongs."""
    keys = list(study_keys())
    siblings = [key[-1] for key in keys if key[:-1] == unknown[:-1]]
    if elsewhere := [key for key in keys if key[-1] == unknown[-1]]:
        *table, name = min(elsewhere, key=len)
        if not table:
            return phrase("Did you mean {key}? It belongs at the top of the file, above the first [table].", key=name)
        return phrase("Did you mean {table}.{key}? It belongs under [{table}].", table=".".join(table), key=name)
    if close := difflib.get_close_matches(unknown[-1].lower(), siblings, n=1):
        return phrase("Did you mean {key}?", key=close[0])
    return phrase("The keys here are: {keys}.", keys=", ".join(siblings))


def study_keys(table: type[BaseModel] = Study) -> Iterator[tuple[str, ...]]:
    """Every key of a study file, with the tables that it stands in."""
    for name, field in table.model_fields.items():
        yield (name,)
        for inner in (field.annotation, *get_args(field.annotation)):
            if isinstance(inner, type) and issubclass(inner, BaseModel):
                yield from ((name, *key) for key in study_keys(inner))
