"""The languages that have a gettext catalogue, and the one in which the user is being spoken to."""

import gettext
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

Lang = str
"""The code of a language, such as "en" or "fr"."""

LOCALE = Path(__file__).parent / "locale"

_current: ContextVar[Lang] = ContextVar("language", default="en")


@cache
def languages() -> tuple[Lang, ...]:
    """English, in which the source is written, then every language with a catalogue."""
    return ("en", *sorted({path.stem for path in LOCALE.glob("*.[pm]o")}))


@cache
def catalogue(lang: Lang) -> gettext.NullTranslations:
    """A wheel holds compiled catalogues. In a clone they are compiled here, so that they are never out of date."""
    if lang == "en" or lang not in languages():
        return gettext.NullTranslations()
    compiled = LOCALE / f"{lang}.mo"
    content = compiled.read_bytes() if compiled.exists() else compile_catalogue(LOCALE / f"{lang}.po")
    return gettext.GNUTranslations(io.BytesIO(content))


def compile_catalogue(path: Path) -> bytes:
    """A .po file in gettext's binary form."""
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    mofile.write_mo(compiled, pofile.read_po(io.BytesIO(path.read_bytes())))
    return compiled.getvalue()


def current_language() -> Lang:
    return _current.get()


@contextmanager
def speaking(lang: Lang | None) -> Iterator[None]:
    """Put progress and errors into a language. An error keeps it after it has left the block."""
    token = _current.set(lang if lang and lang in languages() else _current.get())
    try:
        yield
    except Exception as error:
        if getattr(error, "lang", "") is None:
            vars(error)["lang"] = _current.get()
        raise
    finally:
        _current.reset(token)


def declared_language(study_file: Path) -> Lang | None:
    """The `lang` of a study file, found without parsing it, so that the file's own faults are told in it."""
    try:
        with study_file.open("rb") as file:
            start = file.read(1_000_000).replace(b"\0", b"")  # without its zeros, UTF-16 reads as ASCII
    except OSError:
        return None
    found = re.search(rb"^[ \t\x80-\xff]*lang\s*=\s*\W?(\w+)", start, re.MULTILINE)
    return found[1].decode() if found else None
