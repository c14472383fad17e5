"""What the name of a file or of a band says about its content: the quantity, and the month."""

import re
import unicodedata

from irradiance.background.settings import Quantity

_QUANTITIES: dict[Quantity, str] = {
    "dni": "dni|bni|direct normal",
    "dif": "diff?|dhi|diffuse|rsdsdiff",
    "ghi": "ghi|global horizontal|sis|ssrd|rsds|srad|swgdn|msdwswrf|avg sdswrf|dswrf|swdown|allsky sfc sw dwn",
}
_NEVER_RADIATION = "pvout|gti|opta|clear ?sky|clrsky|uncertainty|adjustment|slope"
_LIKELY_NOT_RADIATION = "temp|ele|dem|elev|elevation|srtm|tavg|tmax|tmin|prec|wind"
_MONTHS = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
)
_MONTH_NUMBERS = {
    name[:length]: number
    for names in _MONTHS
    for number, name in enumerate(names.split(), start=1)
    for length in (3, 4, None)
    if name[:length] != "jui"
}


def words_of(text: str) -> list[str]:
    """The runs of letters and of digits, in lower case and without accents."""
    return re.findall(r"[a-z]+|\d+", unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower())


def quantity_named(*texts: str) -> Quantity | None:
    """From the first of these texts to name one quantity and no other."""
    for text in texts:
        named = [quantity for quantity, pattern in _QUANTITIES.items() if _found(pattern, text)]
        if len(named) == 1:
            return named[0]
    return None


def other_layer_named(text: str) -> str | None:
    """The word, such as PVOUT, by which a name says that it is not of GHI, DNI or DIF."""
    word = _found(_NEVER_RADIATION, text) or (None if quantity_named(text) else _found(_LIKELY_NOT_RADIATION, text))
    return word and word.upper()


def month_named(text: str) -> tuple[int, int]:
    """The year and month in a name such as GHI_07, ghi-2019-07, 201907 or juillet. Either is 0 if not given."""
    year = month = 0
    words = words_of(re.sub(r"\(\d+\)", "", text))  # as browsers number a second download
    for word in words:
        if date := re.fullmatch(r"((?:19|20)\d\d)(?:(0[1-9]|1[0-2])(?:[0-3]\d)?)?", word):
            year, month = int(date[1]), int(date[2] or month)
        month = _MONTH_NUMBERS.get(word, month)
    if dashed := re.search(r"(?:19|20)\d\d[-_.](0[1-9]|1[0-2])(?!\d)", text):
        return year, int(dashed[1])
    numbers = [int(word) for word in words if word.isdecimal() and len(word) <= 2 and 1 <= int(word) <= 12]
    return year, month or (numbers[-1] if numbers else 0)


def ends_in_month(text: str) -> bool:
    """Whether a name that stands alone can only be a month's: GHI_01 or ghi_july, but not ghi_v2 or ghi_0.05."""
    last = (words_of(text) or [""])[-1]
    return last in _MONTH_NUMBERS or bool(re.search(r"(?:^|[_ -]|(?:19|20)\d\d)(?:0[1-9]|1[0-2])$", text))


def series_named(text: str) -> str:
    """A name without its dates, which the files of one series share."""
    return " ".join(word for word in words_of(text) if not word.isdecimal() and word not in _MONTH_NUMBERS)


def _found(pattern: str, text: str) -> str | None:
    found = re.search(rf"\b(?:{pattern})\b", " ".join(words_of(text)))
    return found[0] if found else None
