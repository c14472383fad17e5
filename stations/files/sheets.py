"""One file's content as sheets of text cells, whatever its encoding, separator or container."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import IO, Literal

from stations.files import limits
from stations.files.json_records import read_json
from stations.files.point_layers import read_layers
from stations.files.workbook import read_workbook
from stations.frames import Frame
from stations.parsing.text import (
    BLANKS,
    STRAY_BYTES,
    UnclosedCell,
    detect_encoding,
    detect_separator,
    split_cells,
)
from stations.source import Source
from sunzone_base.messages import InputError, phrase

START_BYTES = 2_000_000
_PREVIEW_LINES = 300
_OLD_OFFICE, _SHAPEFILE = b"\xd0\xcf\x11\xe0", b"\x00\x00\x27\x0a"


@dataclass(frozen=True)
class Sheet:
    """Row i is line i + 1 of the file. Rows differ in length; a text file's one sheet has no name."""

    name: str
    rows: list[list[str]]


@dataclass(frozen=True)
class InputFile:
    """A file on disk or in an archive, read no further than is asked for. `path` is for messages."""

    path: Path
    source: Source
    size_bytes: int
    opener: Callable[[], IO[bytes]]
    gdal_path: str | None = None
    is_frame: bool = False
    added_lines: int = 0
    """How far the lines that are read run ahead of those that the user sees."""

    @classmethod
    def of_frame(cls, frame: Frame, source: Source) -> "InputFile":
        """Its lines are counted from 0, as `iloc` counts rows."""
        source = source.model_copy(update={"encoding": "utf-8"})
        opener = partial(io.BytesIO, frame.content)
        return cls(Path(frame.name), source, frame.size, opener, is_frame=True, added_lines=2)

    @classmethod
    def on_disk(cls, path: Path, source: Source) -> "InputFile":
        with reading(path):
            return cls(path, source, path.stat().st_size, lambda: path.open("rb"), str(path.resolve()))

    @cached_property
    def start(self) -> bytes:
        with reading(self.path), self.opener() as stream:
            return stream.read(START_BYTES)

    @cached_property
    def kind(self) -> Literal["text", "json", "workbook", "layer", "archive", "other"]:
        start = self.start
        if start.startswith(b"PK\x03\x04"):
            with reading(self.path), self.opener() as stream:
                names = set(zipfile.ZipFile(stream).namelist())
            if "xl/workbook.xml" in names or b"opendocument.spreadsheet" in start[:200] or self.path.suffix == ".ods":
                return "workbook"
            return "other" if names & {"[Content_Types].xml", "mimetype"} else "archive"
        if start.startswith(_OLD_OFFICE):
            return "other" if self.path.suffix.lower() in (".doc", ".ppt", ".db", ".msg") else "workbook"
        if start.startswith((_SHAPEFILE, b"SQLite format 3")) or re.match(rb'(?s).{0,9}\{.{0,4000}"Feature', start):
            return "layer"
        if re.match(rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"', start):
            return "json"
        controls = len(start[:2000]) - len(start[:2000].translate(None, bytes(range(1, 9))))
        is_binary = controls > 10 and not start.startswith((b"\xff\xfe", b"\xfe\xff"))
        return "other" if is_binary or start.startswith(b"%PDF") else "text"

    @cached_property
    def encoding(self) -> tuple[str, bool]:
        """Its name, and whether it is more than a guess."""
        return (self.source.encoding, True) if self.source.encoding else detect_encoding(self.start)

    @property
    def has_typed_cells(self) -> bool:
        """Whether its numbers are stored as numbers, and so are written here with a decimal point."""
        return self.kind != "text" or self.is_frame

    @property
    def is_long_text(self) -> bool:
        return self.kind == "text" and self.size_bytes > START_BYTES

    @property
    def has_many_lines(self) -> bool:
        return self.is_long_text or (self.kind == "text" and self.head.count("\n") > 2 * _PREVIEW_LINES)

    @cached_property
    def head(self) -> str:
        """The whole lines of a text file's first two megabytes; empty for other files."""
        if self.kind not in ("text", "json"):
            return ""
        text = self._decoded(io.BytesIO(self.start)).read().lstrip("\ufeff")
        if self.is_long_text and len(text) - text.rfind("\n") > limits.MAX_LINE_BYTES:
            raise limits.too_large(
                self.path,
                phrase(
                    "a line is longer than the limit of {most_line_bytes:,} bytes",
                    most_line_bytes=limits.MAX_LINE_BYTES,
                ),
            )
        return text[: text.rfind("\n") + 1] if self.is_long_text else text

    @cached_property
    def separator(self) -> str:
        return "," if self.is_frame else detect_separator(self.head)

    @cached_property
    def previews(self) -> list[Sheet]:
        """Like `sheets`, but only the first lines of a long text file: enough to recognise a format."""
        if not self.has_many_lines:
            return self.sheets
        first_lines = "\n".join(self.head.split("\n", _PREVIEW_LINES)[:-1])
        return [self._split(first_lines)]

    @cached_property
    def sheets(self) -> list[Sheet]:
        if self.kind == "text":
            text = self.text()
            limits.check_cells(self.path, text.count("\n") + (self.separator != BLANKS) * text.count(self.separator))
            return [self._split(text)]
        if self.kind == "workbook":
            with reading(self.path):
                sheets = read_workbook(self.content(), self.path)
        elif self.kind == "json":
            sheets = read_json(self.text(), self.path)
        elif self.kind == "layer":
            sheets = read_layers(self.gdal_path or self.content(), self.path, self.source.crs)
        else:
            sheets = {}
        return [Sheet(name, rows) for name, rows in sheets.items()]

    def _split(self, text: str) -> Sheet:
        try:
            return Sheet("", split_cells(text, self.separator))
        except UnclosedCell as error:
            line, cause = error.args
            raise limits.NothingToRead(
                phrase("{path}, line {line}", path=self.path, line=str(line)),
                "a cell never ends ({error}). Look for a quotation mark that is not closed.",
                error=cause,
            ) from error

    def content(self) -> bytes:
        limits.check_unpacked(self.path, self.size_bytes, self.size_bytes, limits.MAX_WORKBOOK_BYTES)
        with reading(self.path), self.opener() as stream:
            return stream.read()

    def text(self) -> str:
        is_all_in_head = self.size_bytes <= START_BYTES
        return self.head if is_all_in_head else self._decoded(io.BytesIO(self.content())).read().lstrip("\ufeff")

    @property
    def is_garbled(self) -> bool:
        """Whether a text holds runs of bytes that no editor writes, as after a failed copy."""
        return bool(re.search(r"(?s)[\x01-\x08\x0e-\x19](?:.{0,40}?[\x01-\x08\x0e-\x19]){3}", self.head))

    def open_text(self) -> IO[str]:
        return self._decoded(self.opener())

    def _decoded(self, stream: IO[bytes]) -> IO[str]:
        return io.TextIOWrapper(stream, encoding=self.encoding[0], errors=STRAY_BYTES)


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turn the failures of disks and of unpacking into messages."""
    try:
        yield
    except FileNotFoundError as error:
        raise InputError("{path}: there is no such file or folder. Check the path.", path=path) from error
    except PermissionError as error:
        raise InputError(
            "{path}: it cannot be opened. Close it in other programs, and check its rights.", path=path
        ) from error
    except (OSError, EOFError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, NotImplementedError) as error:
        raise limits.damaged(path, error) from error
