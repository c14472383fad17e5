"""Keep the gettext catalogues in step with the source.

python scripts/messages.py          bring every catalogue up to date, and list what needs translating
python scripts/messages.py pt       start a catalogue for another language
"""

import ast
import string
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
LOCALE = ROOT / "sunzone_base" / "locale"
PACKAGES = ("sunzone_base", "gis", "irradiance", "zoning", "stations", "outputs", "sunzone")
# Where each of these takes its English.
MARKERS = {"phrase": 0, "phrase_in": 1, "notice": 1, "InputError": 0, "NothingToRead": 1, "UnusableError": 0}


def marked_calls() -> Iterator[tuple[str, ast.Call, ast.expr, str | None]]:
    """Each message of the source: its file, its call, its English and its context."""
    for path in (path for package in PACKAGES for path in sorted((ROOT / package).rglob("*.py"))):
        calls = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            name = getattr(call.func, "id", "")
            if name in MARKERS and len(call.args) > MARKERS[name]:
                context = ast.literal_eval(call.args[0]) if name == "phrase_in" else None
                yield path.relative_to(ROOT).as_posix(), call, call.args[MARKERS[name]], context


def literals(english: ast.expr) -> list[str]:
    if isinstance(english, ast.IfExp):
        return literals(english.body) + literals(english.orelse)
    return [english.value] if isinstance(english, ast.Constant) and english.value else []


def template() -> Catalog:
    found = Catalog()
    for file, _, english, context in marked_calls():
        for text in literals(english):
            found.add(text, locations=[(file, None)], context=context)
    return found


def placeholders(text: str) -> set[tuple[str, str, str]]:
    """Fields with their formats. Agreement with a number differs between languages, so it is no placeholder."""
    fields = [(name, spec, conversion or "") for _, name, spec, conversion in string.Formatter().parse(text) if name]
    return {field for field in fields if "|" not in field[1]}


def source_faults() -> Iterator[str]:
    """Messages that no catalogue could match, or that lack a value."""
    for file, call, english, _ in marked_calls():
        if isinstance(english, ast.JoinedStr | ast.BinOp):
            yield f"{file}:{call.lineno}: the English is put together; use a template and values"
        given = {keyword.arg for keyword in call.keywords}
        for text in literals(english) if given and None not in given else []:
            if missing := field_names(text) - given:
                yield f"{file}:{call.lineno}: no value for {sorted(missing)}"


def field_names(text: str) -> set[str]:
    return {name.split(".")[0].split("[")[0] for _, name, _, _ in string.Formatter().parse(text) if name}


def catalogue_faults(catalogue: Catalog, wanted: Catalog) -> Iterator[str]:
    """Messages without a translation, or whose translation has other placeholders."""
    for message in filter(lambda message: message.id, wanted):
        own = catalogue.get(message.id, message.context)
        if own is None or not own.string or own.fuzzy:
            yield f"{message.locations[0][0]}: no translation of {message.id!r}"
        elif placeholders(own.string) != placeholders(own.id) or field_names(own.string) - field_names(own.id):
            yield f"{message.locations[0][0]}: other placeholders in the translation of {message.id!r}"


def read_catalogue(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def write_catalogue(catalogue: Catalog, path: Path) -> None:
    for message in catalogue:
        message.flags -= {"python-format", "python-brace-format"}  # gettext's own checks know no {n:zone|zones}
    with path.open("wb") as file:
        write_po(file, catalogue, width=120, ignore_obsolete=True, include_lineno=False)


def main(new_languages: list[str]) -> None:
    for lang in new_languages:
        if not (LOCALE / f"{lang}.po").exists():
            about = dict.fromkeys(["version", "msgid_bugs_address", "last_translator", "language_team"], "-")
            started = Catalog(lang, header_comment="# Sunzone's messages.", project="Sunzone", fuzzy=False, **about)
            write_catalogue(started, LOCALE / f"{lang}.po")
    wanted = template()
    faults = list(source_faults())
    for path in sorted(LOCALE.glob("*.po")):
        catalogue = read_catalogue(path)
        catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
        write_catalogue(catalogue, path)
        faults += [f"{path.name}: {fault}" for fault in catalogue_faults(catalogue, wanted)]
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main(sys.argv[1:])
