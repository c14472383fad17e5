"""Any table of station data: long or wide, one variable or many, in a text file, a workbook or a point layer."""

import re

from stations.files import limits
from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile, Sheet
from stations.files.skipped import cut_short, skipped_notices
from stations.layout.blocks import Block, filled, find_blocks, has_numbers
from stations.layout.captions import Captions, facts_in
from stations.layout.dialects import dialect_of, is_description
from stations.layout.site_tables import side_by_side, with_site_tables_as_captions
from stations.parsing.numbers import is_number
from stations.parsing.text import without_cut_line
from stations.parsing.vocabulary import meaning_of
from stations.reading import Reading
from stations.source import Source
from stations.tabular.cells import Cells, block_cells
from stations.tabular.fixed_lines import with_headings
from stations.tabular.plan import Plan, plan_of
from stations.tabular.positions import stated_station
from stations.tabular.stream import NotOneTable, streamed_cells
from stations.tabular.wide_to_long import readings_of
from sunzone_base.messages import InputError, Notice, listed, notice, phrase

_CREDIT = re.compile(r"(?i)\W*(?:data )?(?:source|provider|origine?|fonte|fuente|quelle|sumber)\b")
_OUTER_ROWS = 60


def read(file: InputFile) -> list[Reading]:
    if file.kind == "other":
        raise NothingToRead(file.path, "it is not a table, a workbook or a point layer.")
    if is_description(file.path.name):
        raise NothingToRead(file.path, "it only describes the data.")
    if file.is_garbled:
        raise limits.damaged(file.path, phrase("it holds bytes that are not text"))
    file = with_headings(file)
    readings = (_streamed(file) if file.has_many_lines else []) or _line_by_line(file)
    readings[0].notices += _encoding_doubts(file, readings)
    return readings


def _line_by_line(file: InputFile) -> list[Reading]:
    readings: list[Reading] = []
    unread: list[NothingToRead] = []
    sheets_with_values = 0
    _check_sheet_setting(file)
    is_cut = file.kind == "text" and without_cut_line(text := file.text(), file.separator) != text
    credits = _credits(file.sheets)
    for sheet in [Sheet("", file.sheets[0].rows[:-1])] if is_cut else file.sheets:
        skipped: list[NothingToRead] = []
        found = [
            each
            for rows in side_by_side(sheet.rows)
            for each in _read_sheet(file, Sheet(sheet.name, rows), credits, skipped)
        ]
        described = [] if found else _described_station(file, sheet)
        readings += found or described
        unread += [] if described else skipped
        sheets_with_values += any(reading.times for reading in found)
    if not readings:
        raise unread[0] if unread else _no_header(file, Sheet("", []))
    if sheets_with_values == 1:
        _hint_at_only_station(readings)
    if file.source.sheet is None:
        readings[0].notices += skipped_notices(unread, file.path.parent)
    if is_cut:
        readings[0].notices.append(cut_short(file.path))
    return readings


def _read_sheet(file: InputFile, sheet: Sheet, credits: tuple[str, ...], unread: list[NothingToRead]) -> list[Reading]:
    readings = []
    blocks = _blocks(sheet, file)
    if not blocks and sum(map(has_numbers, sheet.rows)) > 2:
        unread.append(_no_header(file, sheet))
    for block in blocks:
        try:
            plan = plan_of(file, sheet.name, block, blocks[0], credits)
            readings += _readings(plan, block_cells(file, block, plan.reader))
        except NothingToRead as error:
            unread.append(error)
    return readings


def _readings(plan: Plan, cells: Cells) -> list[Reading]:
    readings = readings_of(plan, cells)
    if readings and (count := sum(sum(map(is_number, row)) > 3 for row in plan.block.captions)) > 1:
        readings[0].notices.append(
            notice(
                "not_read",
                "{where}: {count} rows of numbers above line {line} have no known headings, and were not read.",
                where=plan.where,
                count=count,
                line=str(plan.block.body_line - plan.file.added_lines),
            )
        )
    return readings


def _credits(sheets: list[Sheet]) -> tuple[str, ...]:
    """Lines such as "Source: NASA POWER", under a table or in a sheet of notes."""
    lines = (" ".join(filled(row)) for sheet in sheets for row in sheet.rows[-_OUTER_ROWS:] if len(filled(row)) < 3)
    return tuple(line for line in lines if _CREDIT.match(line) and meaning_of(line).names_provider)


def _described_station(file: InputFile, sheet: Sheet) -> list[Reading]:
    """A note or a sheet without a table may still say where a station stands."""
    facts = facts_in(sheet.rows[:_OUTER_ROWS])
    is_note = sum(sum(map(is_number, row)) > 1 for row in sheet.rows) < 3
    if not (is_note and {"latitude", "longitude"} <= set(facts) and {"station", "code"} & set(facts)):
        return []
    station = stated_station(Captions((), facts, ()), Source(path=file.path), str(file.path))
    return [Reading(file.path, file.source, str(file.path), [station])]


def _hint_at_only_station(readings: list[Reading]) -> None:
    """Values that name no station are those of the only one that their file lists."""
    names = [station.name for reading in readings if reading.times is None for station in reading.stations]
    for reading in readings if len(names) == 1 else ():
        reading.stations = [station._replace(hints=(*names, *station.hints)) for station in reading.stations]


def _blocks(sheet: Sheet, file: InputFile) -> list[Block]:
    if max(map(len, sheet.rows), default=0) > limits.MAX_COLUMNS:
        raise limits.too_large(
            file.path, phrase("it has more than the limit of {most_columns:,} columns", most_columns=limits.MAX_COLUMNS)
        )
    blocks = find_blocks(sheet.rows, list(file.source.columns.values()), dialect_of(sheet.rows, file.head))
    return with_site_tables_as_captions(blocks)


def _streamed(file: InputFile) -> list[Reading]:
    """Nothing if the file is not one plain table."""
    preview = file.previews[0]
    blocks = _blocks(preview, file)
    if not blocks and file.is_long_text:
        raise _no_header(file, preview)
    if len(blocks) != 1 or len(side_by_side(preview.rows)) > 1:
        return []
    plan = plan_of(file, "", blocks[0], blocks[0], ())
    if not plan.reader.values:
        return []
    try:
        cells, notices = streamed_cells(file, blocks[0], plan.reader)
    except NotOneTable:
        return []
    readings = _readings(plan, cells)
    for reading in readings[:1]:
        reading.notices += notices
    return readings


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
