"""Text files: their encoding, their separator and their cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter

import numpy as np

from sunzone_base.arrays import Array
from sunzone_base.messages import phrase

STRAY_BYTES = "sunzone_stray_bytes"
BLANKS = " "
_SEPARATORS = ("\t", ";", "|", ",")
_TITLE_LINES = 60
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_ENCODINGS = ("cp1252", "cp850", "mac_roman")
_WESTERN_LETTERS = "àâãáäçéèêëíîïñóôõöùúûüœ"
_WESTERN = set(_WESTERN_LETTERS + _WESTERN_LETTERS.upper() + "ß°º²³µ’–«»\u00a0")
_UNPRINTABLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\ufeff\ufffe\uffff]")


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """A UTF-8 file edited on Windows may hold single bytes of its code page."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error(STRAY_BYTES, _as_windows_text)


def detect_encoding(start: bytes) -> tuple[str, bool]:
    """The encoding of a file that starts so, and whether it is more than a guess."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding, True
    even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
    if abs(even - odd) > len(start[:400]) / 3:
        return ("utf-16-be" if even > odd else "utf-16-le"), True
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(start)
    broken = text.count("\ufffd")
    if 2 * broken <= len(text) - len(text.encode("ascii", errors="ignore")):
        return "utf-8", True
    return _code_page(start)


def _code_page(start: bytes) -> tuple[str, bool]:
    if b"\xff" * 4 not in start.translate(bytes(128) + b"\xff" * 128):
        beyond_ascii = start.translate(None, bytes(range(128)))
        strangers = {
            encoding: sum(letter not in _WESTERN for letter in beyond_ascii.decode(encoding, errors="replace"))
            for encoding in _WESTERN_ENCODINGS
        }
        fitting = [encoding for encoding, count in strangers.items() if count == 0]
        return (fitting[0], fitting[0] == "cp1252") if fitting else ("cp1252", False)
    # A few short names are too little for statistics, but Cyrillic gives itself away by its capitals.
    words = [word.decode("cp1251", errors="replace") for word in re.findall(rb"[\x80-\xff]{4,}", start[:100_000])]
    if all(re.fullmatch("[А-ЯЁ]?[а-яё]+", word) for word in words) and any(map(str.istitle, words)):
        return "cp1251", False
    from charset_normalizer import from_bytes

    telling_lines = dict.fromkeys(re.findall(rb"[^\r\n,;\t]*[\x80-\xff][^\r\n,;\t]*", start[:100_000]))
    best = from_bytes(b" ".join(telling_lines), cp_exclusion=["utf_16", "utf_16_be", "utf_16_le"]).best()
    return (best.encoding if best else "cp1252"), False


def clean(cell: str) -> str:
    """One line of composed characters, without control codes or spare spaces."""
    if cell.isascii() and cell.isprintable() and "  " not in cell:
        return cell.strip()
    return " ".join(unicodedata.normalize("NFC", _UNPRINTABLE.sub("", cell)).split())


def fold(text: str) -> str:
    """Lower case without accents, for comparing words."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.replace("º", "°").replace("˚", "°")).replace("−", "-")
    return "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f").casefold()


def detect_separator(text: str) -> str:
    """The separator that cuts most lines into equally many cells; BLANKS for columns lined up with spaces."""
    if declared := re.match(r'"?sep=(.)', text):
        return declared[1]
    lines = [line for line in re.sub(r'"[^"\r\n]*"', "x", text[:200_000]).splitlines() if line.strip()][:400]
    lines = [line for line in lines if not line.startswith("#")] or lines
    shares = {separator: _share_cut_alike(lines, separator) for separator in _SEPARATORS}
    # Decimal commas cut lines evenly too, so any other separator that does nearly as well comes first.
    best = next(separator for separator in _SEPARATORS if shares[separator] >= 0.5 * max(shares.values()))
    commas_are_decimal = best == "," and not any(re.search(r"(?<!\d),|,(?!\d)|,\d+,", line) for line in lines[-50:])
    has_blanks = sum(len(line.split()) > 2 for line in lines) > len(lines) / 2
    return BLANKS if has_blanks and (shares[best] < 0.2 or commas_are_decimal) else best


def _share_cut_alike(lines: list[str], separator: str) -> float:
    counts = Counter(line.count(separator) for line in lines)
    return max((lines_alike for cuts, lines_alike in counts.items() if cuts), default=0) / max(len(lines), 1)


class UnclosedCell(ValueError):
    """Its arguments are the line on which a quotation mark opens, and what came of that."""


def split_cells(text: str, separator: str) -> list[list[str]]:
    """The cleaned cells of each line."""
    if separator == BLANKS:
        text = re.sub(r"[ \t]+(?=[\r\n]|$)", "", text).replace("\t", " ")
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            if reader.line_num - len(rows) > 20:
                raise csv.Error(phrase("it runs over many lines"))
            rows.append([clean(cell) for cell in row])
            rows.extend([] for _ in range(reader.line_num - len(rows)))
    except csv.Error as error:
        raise UnclosedCell(len(rows) + 1, error) from error
    return _with_units_in_place(rows, text) if separator == BLANKS else rows


def _with_units_in_place(rows: list[list[str]], text: str) -> list[list[str]]:
    """Between blanks, a line of units skips the columns that have none: each goes to the heading that it is under."""
    lines = re.split(r"\r\n?|\n", text, maxsplit=_TITLE_LINES)[:-1]
    for index in range(1, min(len(lines), len(rows) - 1)):
        above, row, below = rows[index - 1 : index + 2]
        is_header = not any(map(has_digit, above)) and any(cell[:1].isalpha() for cell in row)
        if lines[index].startswith("  ") and 0 < len(row) < len(above) == len(below) and is_header:
            headings, units = (_middles(line) for line in lines[index - 1 : index + 1])
            under = {int(np.abs(headings - unit).argmin()): cell for unit, cell in zip(units, row, strict=False)}
            if len(under) == len(row):
                rows[index] = [under.get(place, "") for place in range(len(above))]
    return rows


def _middles(line: str) -> Array:
    return np.array([sum(word.span()) / 2 for word in re.finditer(r"\S+", line)])


def without_cut_line(text: str, separator: str) -> str:
    """Without a last line that starts like those before it, but stops short of their cells and of its own end."""
    lines = text[-20_000:].split("\n")[-3:]
    if len(lines) < 3 or not lines[2].strip():
        return text
    *before, last = (
        [cell.strip(' "') for cell in (line.split() if separator == BLANKS else line.split(separator))]
        for line in lines
    )
    is_alike = (
        before[1][0].startswith(last[0]) or (last[0][:1].isdigit() and before[1][0][:1].isdigit())
        if before[1]
        else False
    )
    is_cut = is_alike and len(last) < len(before[0]) == len(before[1]) and all(map(has_digit, lines[:2]))
    return text.removesuffix(lines[2]) if is_cut else text


def has_digit(text: str) -> bool:
    return any(map(str.isdecimal, text))
