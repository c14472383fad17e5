"""Any table of station data: long or wide, one variable or many, in a text file, a workbook or a point layer."""

from stations.files import limits
from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile, Sheet
from stations.files.skipped import skipped_notices
from stations.layout.blocks import Block, find_blocks, has_numbers
from stations.reading import Reading
from stations.tabular.cells import block_cells
from stations.tabular.plan import plan_of
from stations.tabular.stream import NotOneTable, streamed_cells
from stations.tabular.wide_to_long import readings_of
from sunzone_base.messages import InputError, Notice, listed, notice, phrase


def read(file: InputFile) -> list[Reading]:
    if file.kind == "other":
        raise NothingToRead(file.path, "it is not a table, a workbook or a point layer.")
    readings = (_streamed(file) if file.has_many_lines else []) or _line_by_line(file)
    readings[0].notices += _encoding_doubts(file, readings)
    return readings


def _line_by_line(file: InputFile) -> list[Reading]:
    readings, unread = [], []
    _check_sheet_setting(file)
    for sheet in file.sheets:
        blocks = _blocks(sheet, file)
        if not blocks and sum(map(has_numbers, sheet.rows)) > 2:
            unread.append(_no_header(file, sheet))
        for block in blocks:
            try:
                plan = plan_of(file, sheet.name, block, blocks[0])
            except NothingToRead as error:
                unread.append(error)
                continue
            cells = block_cells(block, plan.reader, file.separator if file.kind == "text" else None)
            readings += readings_of(plan, cells)
    if not readings:
        raise unread[0] if unread else _no_header(file, Sheet("", []))
    if file.source.sheet is None:
        readings[0].notices += skipped_notices(unread, file.path.parent)
    return readings


def _blocks(sheet: Sheet, file: InputFile) -> list[Block]:
    if max(map(len, sheet.rows), default=0) > limits.MAX_COLUMNS:
        raise limits.too_large(
            file.path, phrase("it has more than the limit of {most_columns:,} columns", most_columns=limits.MAX_COLUMNS)
        )
    return find_blocks(sheet.rows, list(file.source.columns.values()))


def _streamed(file: InputFile) -> list[Reading]:
    """Nothing if the file is not one plain table."""
    blocks = _blocks(file.previews[0], file)
    if not blocks and file.is_long_text:
        raise _no_header(file, file.previews[0])
    if len(blocks) != 1:
        return []
    plan = plan_of(file, "", blocks[0], blocks[0])
    try:
        return readings_of(plan, streamed_cells(file, blocks[0], plan.reader)) if plan.reader.values else []
    except NotOneTable:
        return []


def _check_sheet_setting(file: InputFile) -> None:
    wanted, names = file.source.sheet, [sheet.name for sheet in file.sheets]
    if wanted is not None and file.kind != "text" and wanted not in names:
        raise InputError(
            '{path}: it has no sheet = "{wanted}". Its sheets are {names}.',
            path=file.path,
            wanted=wanted,
            names=listed(names, 20),
        )


def _no_header(file: InputFile, sheet: Sheet) -> NothingToRead:
    place = phrase("{path}, sheet {sheet!r}", path=file.path, sheet=sheet.name) if sheet.name else file.path
    if not file.size_bytes:
        return NothingToRead(place, "the file is empty.")
    return NothingToRead(
        place,
        "no table with known headings and rows of values was found. Use headings such as station, month and "
        'sunshine_h_day, or name yours in the study file: columns = { date = "…", ghi = "…" }',
    )


def _encoding_doubts(file: InputFile, readings: list[Reading]) -> list[Notice]:
    names = [station.name for reading in readings for station in reading.stations if not station.name.isascii()]
    if file.kind == "text" and names and not file.encoding[1]:
        return [
            notice(
                "encoding",
                "{file}: its encoding was taken for {encoding}. If {name} is misspelt, set encoding for this file.",
                file=file.path.name,
                encoding=file.encoding[0],
                name=names[0],
            )
        ]
    return []
