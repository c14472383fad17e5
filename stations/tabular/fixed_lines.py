"""Archives' files without headings or separators, as the CSV that their dialect makes of each line."""

import csv
import io
import re
from dataclasses import replace
from functools import partial

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.layout.dialects import Entry, entries


def with_headings(file: InputFile) -> InputFile:
    """The file itself, unless a dialect has a pattern for one of its first three lines."""
    first_lines = file.head[:2000].splitlines()[:3]
    for entry in entries():
        matching = [bool(re.fullmatch(entry.line, line)) for line in first_lines] if entry.line else []
        if any(matching):
            content = _as_csv(file, entry, matching.index(True)).encode()
            return replace(
                file,
                source=file.source.model_copy(update={"encoding": "utf-8"}),
                size_bytes=len(content),
                opener=partial(io.BytesIO, content),
                added_lines=1 - matching.index(True),
            )
    return file


def _as_csv(file: InputFile, entry: Entry, titles: int) -> str:
    pattern, out = re.compile(entry.line), io.StringIO()
    names = [name for name in pattern.groupindex if name != "days"]
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow([*names, *(range(1, 32) if entry.day else ())])
    for number, line in enumerate(file.text().splitlines()[titles:], start=titles + 1):
        if found := pattern.fullmatch(line):
            writer.writerow([*map(found.group, names), *(re.findall(entry.day, found["days"]) if entry.day else ())])
        elif line.strip("\x1a \t"):
            raise NothingToRead(
                file.path,
                "it is damaged or cut short: line {line} is not as {format_name} writes it. Download it again.",
                line=str(number),
                format_name=entry.name,
            )
        else:
            writer.writerow([])
    return out.getvalue()
