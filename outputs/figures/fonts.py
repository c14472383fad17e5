"""The fonts of figures and report: three that come with Sunzone's dependencies, then the machine's own."""

from functools import cache
from pathlib import Path

import font_source_sans_pro
import matplotlib
import noto_cjk_sans_jp_regular
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

_HOUSE = Path(font_source_sans_pro.font_directory)
_EAST_ASIAN = Path(str(noto_cjk_sans_jp_regular.FONT_PATH))

# Latin, Greek and Cyrillic; Arabic, Hebrew and more; Chinese, Japanese and Korean.
FAMILIES = ["Source Sans Pro", "DejaVu Sans", "Noto Sans CJK JP"]
FOLDERS = [_HOUSE, _EAST_ASIAN.parent, Path(matplotlib.get_data_path()) / "fonts" / "ttf"]

# For each script that those lack, its usual fonts on Linux, Windows and macOS.
_OTHER_SCRIPTS = [
    ["Noto Sans Devanagari", "Nirmala UI", "Kohinoor Devanagari"],
    ["Noto Sans Bengali", "Kohinoor Bangla"],
    ["Noto Sans Ethiopic", "Ebrima", "Kefa"],
    ["Noto Sans Thai", "Leelawadee UI", "Thonburi"],
]


@cache
def house_family() -> str:
    """Register our fonts with matplotlib, and name the one that text is set in."""
    for style in ("Regular", "It", "Bold"):
        font_manager.fontManager.addfont(_HOUSE / f"SourceSansPro-{style}.ttf")
    for weight in (400, 700):  # one file serves for both, or matplotlib would warn at every bold name
        entry = font_manager.FontEntry(fname=str(_EAST_ASIAN), name=FAMILIES[-1], weight=weight, size="scalable")
        font_manager.fontManager.ttflist.append(entry)
    return FAMILIES[0]


def add_fallback_fonts(figure: Figure) -> None:
    """Only to the texts that need them: each further family slows every layout."""
    for text in figure.findobj(Text):
        if not _house_characters().issuperset(text.get_text()):
            text.set_fontfamily(_all_families())
            text.set_fontstyle("normal")  # the italics of those fonts have fewer scripts


@cache
def _house_characters() -> frozenset[str]:
    return frozenset(["\n", *map(chr, font_manager.get_font(_HOUSE / "SourceSansPro-Regular.ttf").get_charmap())])


@cache
def _all_families() -> list[str]:
    installed = set(font_manager.get_font_names())
    found = ([family for family in group if family in installed][:1] for group in _OTHER_SCRIPTS)
    return FAMILIES + [family for first in found for family in first]
