"""What Sunzone tells its user: phrases, warnings and errors, written in English and put into any language later.

The English text is the key of the catalogues, so it must be a literal: scripts/messages.py finds it in the source.
"""

import errno
import string
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

from sunzone_base.languages import Lang, catalogue, current_language, languages


@dataclass(frozen=True, eq=False, repr=False)
class Phrase:
    """Words that `text` gives in any language, and `str` in the current one."""

    text: Callable[[Lang], str]

    @property
    def en(self) -> str:
        return self.text("en")

    @property
    def fr(self) -> str:
        return self.text("fr")

    def filled(self, **values: Any) -> "Phrase":
        """These words as a template, with values in the place of its fields."""
        return Phrase(partial(_filled, self, values))

    def changed(self, change: Callable[[str], str]) -> "Phrase":
        """These words after a function such as `str.lower`."""
        return Phrase(partial(_changed, self, change))

    def translations(self) -> dict[Lang, str]:
        """The form in which results keep words, so that they can be rendered again in another language."""
        return {lang: self.text(lang) for lang in languages()}

    def __str__(self) -> str:
        return self.text(current_language())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.en!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Phrase) and self.en == other.en

    def __hash__(self) -> int:
        return hash(self.en)


@dataclass(frozen=True, eq=False, repr=False)
class Notice(Phrase):
    """A warning about a run, with a code by which programs can recognise it."""

    code: str


class InputError(ValueError):
    """Input that the user can mend. The message names the file, the place, the cause and the fix.

    It takes what `phrase` takes, or a finished phrase.

    >>> try:
    ...     sunzone.load_study(contry="Benin")
    ... except sunzone.InputError as error:
    ...     print(error)
    unknown key contry. Did you mean country?
    """

    def __init__(self, english: str | Phrase = "", /, **values: Any) -> None:
        self.words = _words(english, values)
        self.lang: Lang | None = None
        super().__init__(self.words.en)

    def __str__(self) -> str:
        return self.words.text(self.lang or current_language())


def phrase(english: str, /, **values: Any) -> Phrase:
    """Words to be translated. With values they are a `str.format` template; `{n:zone|zones}` agrees with n.

    Users' text comes as a value, never inside the template. A number takes the language's decimal mark, so pass one
    that the user must type as a string. A value may be another phrase, or an exception.
    """
    return _words(english, values)


def phrase_in(context: str, english: str, /, **values: Any) -> Phrase:
    """A `phrase` whose English has another translation elsewhere."""
    return _words(Phrase(partial(_translated, context, english)), values)


def notice(code: str, english: str | Phrase, /, **values: Any) -> Notice:
    """A warning from what `phrase` takes, or from a finished phrase."""
    return Notice(_words(english, values).text, code)


def verbatim(text: str | Mapping[Lang, str]) -> Phrase:
    """Text that needs no catalogue: a name, or stored `translations`, with English for a language that they lack."""
    return Phrase(partial(_stored, {"en": text} if isinstance(text, str) else dict(text)))


def joined(parts: Iterable[Phrase | str], separator: Phrase | str = " ") -> Phrase:
    return Phrase(partial(_joined, tuple(parts), separator))


def listed(names: list[str], most: int = 6) -> Phrase:
    """Names joined by commas, cut short when there are many."""
    shown = joined(names[:most], ", ")
    return shown if len(names) <= most else phrase("{shown} and {more} more", shown=shown, more=len(names) - most)


def either(choices: Iterable[Phrase | str]) -> Phrase:
    return joined(choices, phrase(" or "))


def number(value: Any, spec: str) -> Phrase:
    return Phrase(partial(format_number, value, spec))


def format_number(value: Any, spec: str, lang: Lang) -> str:
    """Python's `format`, with the language's decimal mark and thousands separator."""
    return format(value, spec).translate({ord(mark): words.text(lang) for mark, words in _MARKS.items()})


def known_language(lang: Lang) -> Lang:
    if lang not in languages():
        raise InputError("{lang!r} is not a language of Sunzone. Choose {known}.", lang=lang, known=either(languages()))
    return lang


def in_language(words: Phrase | str, lang: Lang) -> str:
    return words.text(lang) if isinstance(words, Phrase) else words


def _words(english: str | Phrase, values: dict[str, Any]) -> Phrase:
    template = english if isinstance(english, Phrase) else Phrase(partial(_translated, None, english))
    return template.filled(**values) if values else template


# Phrases are partials of these functions, not closures, so that they can be pickled.
def _translated(context: str | None, english: str, lang: Lang) -> str:
    return english and (catalogue(lang).pgettext(context, english) if context else catalogue(lang).gettext(english))


def _filled(template: Phrase, values: dict[str, Any], lang: Lang) -> str:
    return _LocalFormatter(lang).vformat(template.text(lang), (), values)


def _changed(words: Phrase, change: Callable[[str], str], lang: Lang) -> str:
    return change(words.text(lang))


def _stored(texts: dict[Lang, str], lang: Lang) -> str:
    return texts.get(lang, texts["en"])


def _joined(parts: tuple[Phrase | str, ...], separator: Phrase | str, lang: Lang) -> str:
    return in_language(separator, lang).join(in_language(part, lang) for part in parts)


_MARKS = {".": phrase_in("decimal mark", "."), ",": phrase_in("thousands separator", ",")}
_SYSTEM_ERRORS = {
    errno.ENOENT: phrase("No such file or directory"),
    errno.EACCES: phrase("Permission denied"),
    errno.EEXIST: phrase("File exists"),
    errno.EISDIR: phrase("Is a directory"),
    errno.ENOTDIR: phrase("Not a directory"),
    errno.ENOSPC: phrase("No space left on device"),
    errno.EROFS: phrase("Read-only file system"),
}


class _LocalFormatter(string.Formatter):
    def __init__(self, lang: Lang) -> None:
        self.lang = lang

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, InputError):
            value = value.words
        elif isinstance(value, OSError) and value.strerror:
            value = _SYSTEM_ERRORS.get(value.errno or 0, value.strerror)
        if isinstance(value, Phrase):
            return value.text(self.lang)
        if "|" in format_spec:
            plural = getattr(catalogue(self.lang), "plural", None)
            forms = format_spec.split("|")
            return forms[min(plural(int(value)) if plural else int(value != 1), len(forms) - 1)]
        if isinstance(value, Real):
            return format_number(value, format_spec, self.lang)
        return format(value, format_spec)
