"""Excel and OpenDocument workbooks as text cells, measured before they are unpacked."""

import datetime
import io
import re
import zipfile
from pathlib import Path
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from stations.files.limits import MAX_WORKBOOK_BYTES, NothingToRead, check_cells, check_unpacked
from stations.parsing.text import clean

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
_SHARED_TEXT_USE = re.compile(rb"""\bt=["']s["'][^>]*>\s*<(?:\w+:)?v>(\d+)<""")


def read_workbook(content: bytes, path: Path) -> dict[str, list[list[str]]]:
    """The rows of each visible sheet. Dates are written in ISO form and numbers with a decimal point."""
    try:
        if content.startswith(b"PK"):
            _check_size(zipfile.ZipFile(io.BytesIO(content)), len(content), path)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets, cells = {}, 0
        for about in workbook.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
                sheet = workbook.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                cells += (last_row + 1) * (last_column + 1)
                check_cells(path, cells)
                sheets[about.name] = [list(map(cell_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    except BaseException as error:
        # On some damage the Rust parser panics, and that class can be neither imported nor caught as an Exception.
        if not isinstance(error, CalamineError | expat.ExpatError) and type(error).__name__ != "PanicException":
            raise
        raise NothingToRead(
            path, "the workbook is damaged or has a password ({error}). Save it again as .xlsx or CSV.", error=error
        ) from error
    return sheets


def cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        # A workbook keeps times as fractions of a day, so 10:00 may come back as 09:59:59.999.
        return (cell + datetime.timedelta(milliseconds=500)).isoformat(sep=" ", timespec="seconds")
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return clean(str(cell))


def _check_size(archive: zipfile.ZipFile, packed_bytes: int, path: Path) -> None:
    """The reader fills the whole rectangle round a sheet's cells, so a tiny file can ask for all the memory."""
    check_unpacked(path, sum(member.file_size for member in archive.infolist()), packed_bytes, MAX_WORKBOOK_BYTES)
    if "content.xml" in archive.namelist():
        extent = _OpenDocumentExtent()
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = extent.start, extent.text
        parser.Parse(archive.read("content.xml"), True)
        cells, text_bytes = extent.cells + extent.height * extent.width, extent.text_bytes
    else:
        cells, text_bytes = _excel_extent(archive)
    check_cells(path, cells)
    check_unpacked(path, text_bytes, MAX_WORKBOOK_BYTES, MAX_WORKBOOK_BYTES)


def _excel_extent(archive: zipfile.ZipFile) -> tuple[int, int]:
    """Cells spanned, and bytes of text once each shared string stands wherever it is used."""
    shared = [name for name in archive.namelist() if name.lower().endswith("sharedstrings.xml")]
    lengths = [len(text) for name in shared for text in re.split(rb"<(?:\w+:)?si\b", archive.read(name))[1:]]
    cells = text_bytes = 0
    for name in archive.namelist():
        xml = archive.read(name)
        height, columns = 0, {b""}
        for cell in _FILLED_CELL.finditer(xml):
            columns.add(cell[1])
            height = max(height, int(cell[2][:12]))
        cells += height * max(map(_column_number, columns))
        uses = (int(use[1][:12]) for use in _SHARED_TEXT_USE.finditer(xml))
        text_bytes += sum(lengths[index] for index in uses if index < len(lengths))
    return cells, text_bytes


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:8].upper())))


class _OpenDocumentExtent:
    """Follows the repeat counts by which an OpenDocument sheet states many rows or cells at once."""

    def __init__(self) -> None:
        self.cells = self.text_bytes = self.height = self.width = self.row = self.column = 0
        self.rows_repeated = self.columns_repeated = 1

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.cells += self.height * self.width
            self.height = self.width = self.row = 0
        elif tag == "table:table-row":
            self.rows_repeated = _count(attributes, "table:number-rows-repeated")
            self.row, self.column = self.row + self.rows_repeated, 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.columns_repeated = _count(attributes, "table:number-columns-repeated")
            self.column += self.columns_repeated
            if any(name.startswith("office:") for name in attributes):
                self.height, self.width = self.row, max(self.width, self.column)
                self.text(attributes.get("office:string-value", ""))
        elif tag == "text:s":
            self.text_bytes += _count(attributes, "text:c") * self.rows_repeated * self.columns_repeated

    def text(self, text: str) -> None:
        self.text_bytes += len(text) * self.rows_repeated * self.columns_repeated


def _count(attributes: dict[str, str], name: str) -> int:
    count = attributes.get(name, "1")
    return int(count[:15]) if count.isdecimal() else 1
