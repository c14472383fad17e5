"""JSON as web services give it, as text cells: a list of records, or columns of equal length."""

import json
from pathlib import Path
from typing import Any

from stations.files.limits import check_cells, damaged
from stations.files.workbook import cell_text


def read_json(text: str, path: Path) -> dict[str, list[list[str]]]:
    """The rows of each table, under lines such as "latitude: 12.3" for the single values beside it."""
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise damaged(path, error) from error
    parts = content if isinstance(content, dict) else {"": content}
    titles = [[f"{key}:", _text(value)] for key, value in parts.items() if not isinstance(value, dict | list)]
    tables = {name: _rows(part, parts.get(f"{name}_units"), path) for name, part in parts.items()}
    return {name: [*titles, [], *rows] if titles else rows for name, rows in tables.items() if rows}


def _rows(part: Any, units: Any, path: Path) -> list[list[str]]:
    if isinstance(part, dict) and all(isinstance(column, list) for column in part.values()):
        part = [dict(zip(part, row, strict=True)) for row in zip(*part.values(), strict=False)]
    if not isinstance(part, list) or not part or not all(isinstance(record, dict) for record in part):
        return []
    keys = list(dict.fromkeys(key for record in part for key in record))
    check_cells(path, len(keys) * len(part))
    header = [f"{key} ({units[key]})" if isinstance(units, dict) and key in units else key for key in keys]
    return [list(map(_text, row)) for row in (header, *(map(record.get, keys) for record in part))]


def _text(value: Any) -> str:
    return "" if value is None or isinstance(value, dict | list) else cell_text(value)
