"""Small tables of positions that share a sheet with the values: over them, or beside them."""

import re
from dataclasses import replace

from stations.layout.blocks import POSITION_KEYS, STATION_KEYS, Block, Row, filled, has_numbers, names_variable
from stations.parsing.vocabulary import key_of

_TITLE_ROWS = 30


def with_site_tables_as_captions(blocks: list[Block]) -> list[Block]:
    """A table of one row that gives a position is about the table below, if that has no station of its own."""
    kept: list[Block] = []
    for block in blocks:
        has_stations = any(_keys_in(row) & {"latitude", *STATION_KEYS} for row in block.header)
        if kept and not has_stations and len(kept[-1].body) == 1 and _heads_positions(kept[-1].header[0]):
            site = kept.pop()
            pairs = zip(site.header[0], *site.body.values(), strict=False)
            lines = [[f"{_as_label(heading)}:", cell] for heading, cell in pairs if heading and cell]
            kept.append(replace(block, captions=[*site.captions, *lines, *block.captions]))
        else:
            kept.append(block)
    return kept


def side_by_side(rows: list[Row]) -> list[list[Row]]:
    """The rows of the values and those of a list of stations beside them, past an empty column; or else all rows."""
    for top, header in enumerate(rows[:_TITLE_ROWS]):
        if not {"latitude", "longitude"} <= _keys_in(header):
            continue
        for gap in range(len(header)):
            if any(row[gap] for row in rows[top:] if gap < len(row)):
                continue
            left, right = [row[:gap] for row in rows], [row[gap + 1 :] for row in rows]
            sites, values = (left, right) if _heads_positions(left[top]) else (right, left)
            if _is_list_for(sites[top:], values):
                titles = [part if any(part) else row for row, part in zip(rows[:top], values, strict=False)]
                return [[*titles, *values[top:]], [[]] * top + sites[top:]]
        break
    return [rows]


def _is_list_for(sites: list[Row], values: list[Row]) -> bool:
    """The values name their stations themselves, or there is only one. Otherwise the two are halves of one table."""
    if not (_heads_positions(sites[0]) and _keys_in(sites[0]) & set(STATION_KEYS) and any(map(has_numbers, values))):
        return False
    listed = [row for row in sites[1:] if has_numbers(row)]
    names = {cell for row in listed for cell in row if cell[:1].isalpha()}
    return len(listed) == 1 or any(
        _keys_in(row) & set(STATION_KEYS) or names & set(row) for row in values[:_TITLE_ROWS]
    )


def _heads_positions(row: Row) -> bool:
    return {"latitude", "longitude"} <= _keys_in(row) and not any(map(names_variable, row))


def _keys_in(row: Row) -> set[str | None]:
    return {key_of(cell) for cell in filled(row) if not has_numbers([cell])}


def _as_label(heading: str) -> str:
    """A position's heading may say West or feet."""
    key = key_of(heading)
    if key in POSITION_KEYS:
        return f"{key} ({re.sub(r'[()]', ' ', heading)})"
    return key if key in STATION_KEYS else heading
