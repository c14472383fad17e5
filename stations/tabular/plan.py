"""How one table is to be read, decided from its titles, its header and its first rows."""

from dataclasses import dataclass, replace

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.layout.blocks import STATION_KEYS, Block
from stations.layout.captions import Captions, captions_of
from stations.layout.columns import Column, named_as
from stations.layout.dialects import OTHER
from stations.layout.quantities import content_of, named_variables
from stations.layout.roles import TIME_KEYS, Layout, lay_out
from stations.parsing.months import is_summary_station
from stations.parsing.text import has_digit
from stations.parsing.vocabulary import meaning_of
from stations.tabular.cells import CellReader
from sunzone_base.messages import InputError, listed, phrase


@dataclass(frozen=True)
class Plan:
    """`where` is a short name for notices. A reader without values reads a list of stations."""

    file: InputFile
    where: str
    block: Block
    captions: Captions
    reader: CellReader


def plan_of(file: InputFile, sheet_name: str, block: Block, first: Block, credits: tuple[str, ...]) -> Plan:
    """Raises NothingToRead if the table has neither values of use nor positions. `credits` count as titles."""
    source = file.source
    sheet = str(phrase(", sheet {name!r}", name=sheet_name)) if sheet_name and file.kind == "workbook" else ""
    place = f"{file.path}{sheet}"
    layout = lay_out(block, source, place)
    layout.keys = {key: column for key, column in layout.keys.items() if column.sample or key not in STATION_KEYS}
    captions = captions_of(block, first, sheet_name, file.path, file.kind == "workbook" and layout.has(*STATION_KEYS))
    captions = replace(captions, titles=(*captions.titles, *credits))
    if "dekad" in layout.keys:
        raise NothingToRead(place, "its rows are dekads or weeks. Give days or months.")
    values: list[Column] = []
    if source.sheet in (None, sheet_name) or file.kind == "text":
        layout, values = _value_columns(layout, block, captions, file)
    has_positions = (layout.has("latitude") and layout.has("longitude")) or (layout.has("x") and layout.has("y"))
    if values and layout.question:
        raise layout.question
    if values:
        _check_named_columns(layout, block, file, place)
    elif not (has_positions and layout.has(*STATION_KEYS)) or layout.across or _is_dated(layout):
        raise _nothing_of_use(layout, file, place)
    source = source.model_copy(update={"missing": [*source.missing, *block.dialect.missing]})
    reader = CellReader.of(place, layout, values, source, typed=file.has_typed_cells)
    return Plan(file, f"{file.path.name}{sheet}", block, captions, reader)


def _is_dated(layout: Layout) -> bool:
    """A list of stations may well have the date on which each opened, but not a station in many rows."""
    names = next(layout.keys[key].sample for key in STATION_KEYS if key in layout.keys)
    return layout.has(*TIME_KEYS) and len(set(names)) < len(names) / 2


def _value_columns(layout: Layout, block: Block, captions: Captions, file: InputFile) -> tuple[Layout, list[Column]]:
    source = file.source
    if "variable" in layout.keys:
        plain = [
            column
            for column in layout.others
            if column.label or _is_plain(column) or set(named_as(column, source)) - {OTHER}
        ]
        if plain or layout.has(*STATION_KEYS):
            return layout, plain
        layout = _stations_across(layout)
        return layout, layout.others
    values = [column for column in layout.others if _is_value(column, block, captions, file, layout)]
    may_be_stations = not layout.across and not layout.has(*STATION_KEYS, "latitude") and layout.has(*TIME_KEYS)
    if (
        (block.positions or not values or _has_stations_over_variables(layout))
        and may_be_stations
        and not named_variables(source)
    ):
        wide = _stations_across(layout)
        values = [column for column in wide.others if content_of(column, (), block, captions, source)]
        return (wide, values) if values else (layout, [])
    return layout, values


def _is_plain(column: Column) -> bool:
    meaning = meaning_of(column.heading)
    return bool(column.own) and not meaning.unknown and meaning.statistic in (None, "mean")


def _is_value(column: Column, block: Block, captions: Captions, file: InputFile, layout: Layout) -> bool:
    """A column without any heading is a remark or a sum, unless it is the only one."""
    is_nameless = not column.own and not column.label and len(layout.others) > 1
    return not is_nameless and content_of(column, (), block, captions, file.source) is not None


def _stations_across(layout: Layout) -> Layout:
    """Mois | Dori | Gaoua, or each station over its own Tmax and Tmin."""
    is_grouped = _has_stations_over_variables(layout)
    columns = [
        replace(column, label=column.shared[0])
        if is_grouped and len(column.own) == 1 and column.shared
        else replace(column, label=column.own[0], own=column.own[1:])
        for column in layout.others
        if column.own and any(map(has_digit, column.sample))
    ]
    named = [c for c in columns if not is_summary_station(c.label) and not meaning_of(c.label).is_foreign]
    return replace(layout, others=named, across="station")


def _has_stations_over_variables(layout: Layout) -> bool:
    pairs = [tuple(map(meaning_of, column.own[:2])) for column in layout.others if len(column.own) > 1]
    return bool(pairs) and all(
        top.unknown and not top.family and not top.is_foreign and (under.family or under.statistic in ("max", "min"))
        for top, under in pairs
    )


def _check_named_columns(layout: Layout, block: Block, file: InputFile, place: str) -> None:
    columns = [Column(0, (cell.lstrip("#@ "),), (), ()) for row in block.header for cell in row]
    found = {role for column in (*columns, *layout.others) for role in named_as(column, file.source)}
    # Variables may be spread over sheets or rows, and positions stand in a second table.
    is_alone = file.kind == "text" and "variable" not in layout.keys and file.path == file.source.path
    for role, name in file.source.columns.items():
        if role not in found and (role in (*TIME_KEYS, "time") or (is_alone and role in named_variables(file.source))):
            headings = listed([cell for cell in block.header[0] if cell], 40)
            raise InputError(
                '{place}: it has no column {role} = "{name}". Its headings are: {headings}.',
                place=place,
                role=role,
                name=name,
                headings=headings,
            )


def _nothing_of_use(layout: Layout, file: InputFile, place: str) -> NothingToRead:
    if layout.across:
        return NothingToRead(
            place,
            "no title says that it holds radiation, sunshine, temperature or humidity. If it does, set variable = "
            '"sunshine" (or ghi, tmax, tmin, rh) for this file in the study file.',
        )
    headings = [column.own[0] for column in layout.others if column.own]
    named = ", ".join(f'"{name}"' for name in named_variables(file.source).values())
    cause = (
        phrase("it has no column {named}", named=named)
        if named
        else phrase("no column is known as radiation, sunshine, temperature or humidity")
    )
    return NothingToRead(
        place,
        '{cause}{headings}. Name any that is in the study file: columns = {{ ghi = "…" }}',
        cause=cause,
        headings=phrase(" (it has {headings})", headings=listed(headings, 40)) if headings else "",
    )
