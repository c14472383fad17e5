"""The names of months, and of the rows and columns that sum them up."""

import re

from stations.parsing.text import fold

_NAMES = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "januari februari maret april mei juni juli agustus september oktober november desember",
)
MONTH_WORDS = {
    name[:length]: number
    for names in _NAMES
    for number, name in enumerate(names.split(), start=1)
    for length in (3, 4, 5, len(name))
    if name[:length] not in ("jui", "des", "dese", "mare")
} | {"jlt": 7, "juilt": 7, "aut": 8, "mrz": 3}
_ROMAN = dict(
    zip(["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"], range(1, 13), strict=True)
)
_INITIALS = re.compile("[je]fmamjjasond")
_SUMMARY = re.compile(
    r"(?:annee|ano|anual|jahr|annuel\w*|annual\w*|ann?|year(?:ly)?|yr|tot(?:al|aux|als|ale)?|grand total|cumuls?"
    r"|sommes?|sum|moy|moyennes?|means?|averages?|avg|normal\w*|max\w*|min|mini\w*|ecart\w*|std\w*|median\w*"
    r"|ensemble|national\w*|all)\b"
)


def month_number(text: str) -> int | None:
    """1 to 12 from 3, 03, 3.0, III, Mar., mars or 03-Mars."""
    word = fold(text).strip(" .")
    if number := re.fullmatch(r"m?(\d\d?)(?:[.,]0*)?", word):
        return int(number[1]) if 1 <= int(number[1]) <= 12 else None
    if (both := re.fullmatch(r"(\d\d?)\W+([a-z]+)", word)) and MONTH_WORDS.get(both[2]) == int(both[1]):
        return int(both[1])
    return MONTH_WORDS.get(word) or _ROMAN.get(word)


def twelve_by_initials(labels: list[str]) -> int | None:
    """Where twelve words in a row start as the months do: J F M A..., or JUI for both June and July."""
    words = [fold(label).strip(" .") for label in labels]
    found = _INITIALS.search("".join(word[0] if word.isalpha() else " " for word in words))
    return found.start() if found else None


def is_summary(text: str) -> bool:
    """Whether a label such as Année, Total or Moyenne 1991-2020 stands where a month or a year would."""
    return bool(_SUMMARY.match(fold(text)) or re.fullmatch(r"\d{4} ?[-–/] ?\d{4}", text))


def is_summary_station(text: str) -> bool:
    """Stricter, since a station may well be called National Airport or Max."""
    return bool(
        re.fullmatch(
            r"(?:(?:grand |sous.)?total\w*|totaux|moy(?:ennes?)?|means?|averages?|ensemble|somme|national average)"
            r"(?: (?:generale?|nationale?|des stations|du pays|of stations))?\W*|minimum|maximum|ecart.type",
            fold(text),
        )
    )
