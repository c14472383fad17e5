"""Limits on size, far above real files, and the errors by which a file is turned down."""

from pathlib import Path
from typing import Any

from sunzone_base.messages import InputError, Phrase, phrase

MEGABYTE = 1_000_000
MAX_TEXT_BYTES = 3000 * MEGABYTE
MAX_WORKBOOK_BYTES = 500 * MEGABYTE
MAX_ROWS = 30_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 16_384
MAX_LINE_BYTES = MEGABYTE
MAX_FILES = 50_000
# Real tables pack 4 to 40 times.
MAX_PACKING_RATIO = 200
ALWAYS_UNPACKED_BYTES = 50 * MEGABYTE


class NothingToRead(InputError):
    """A file that is damaged or holds nothing for an atlas: an error alone, but passed over in a folder.

    It takes the file's place, then the reason as `phrase` does.
    """

    def __init__(self, place: object, reason: str | Phrase = "", /, **values: Any) -> None:
        self.place, self.reason = place, InputError(reason, **values).words
        super().__init__("{place}: {reason}", place=place, reason=self.reason)


def too_large(path: Path | str, what: Phrase) -> InputError:
    return InputError(
        "{path}: too large: {what}. Keep only the stations, years and columns that you need.", path=path, what=what
    )


def check_unpacked(path: Path, unpacked_bytes: int, packed_bytes: int, limit_bytes: int) -> None:
    """Refuse what unpacks to more than the limit, or to far more than any table would."""
    if unpacked_bytes > limit_bytes:
        raise too_large(
            path, phrase("it holds more than the limit of {limit_bytes:,} MB", limit_bytes=limit_bytes // MEGABYTE)
        )
    if unpacked_bytes > max(ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * packed_bytes):
        raise too_large(
            path,
            phrase(
                "it unpacks to more than the limit of {most_packing_ratio} times its size",
                most_packing_ratio=MAX_PACKING_RATIO,
            ),
        )


def check_cells(path: Path, cells: int) -> None:
    if cells > MAX_CELLS:
        raise too_large(
            path, phrase("it spans {cells:,} cells, and the limit is {most_cells:,}", cells=cells, most_cells=MAX_CELLS)
        )


def damaged(path: Path, error: Exception | Phrase) -> NothingToRead:
    return NothingToRead(path, "it is damaged or cut short ({error}). Copy or unpack it again.", error=error)
