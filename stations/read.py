"""Users' files and folders to tables, each recognised by its content."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType

from stations.files.archives import open_files, paths_under
from stations.files.limits import NothingToRead
from stations.files.skipped import skipped_notices
from stations.formats import cams, climwat, epw, nsrdb, power, pvgis, surfrad, tmy3
from stations.formats.wmo import sheet as wmo
from stations.frames import Frame
from stations.harmonise.gazetteer import Gazetteer
from stations.harmonise.moisture import with_relative_humidity
from stations.harmonise.tables import joined_by_file, table_of
from stations.reading import Reading
from stations.records import Table
from stations.source import Source
from stations.tabular import table
from sunzone_base.messages import InputError, Notice, joined

# A format has recognises(file) -> bool, and read(file) -> readings or finished tables. Any other file is a table.
FORMATS: list[ModuleType] = [climwat, power, epw, tmy3, nsrdb, pvgis, cams, surfrad, wmo]


@dataclass
class _Found:
    """What one source holds, and why the rest of it was not read."""

    source: Source
    items: list[Reading | Table] = field(default_factory=list)
    sheets: list[wmo.SheetFile] = field(default_factory=list)
    unread: list[NothingToRead] = field(default_factory=list)
    has_files_read_alone: bool = False


def read_tables(sources: Sequence[Source]) -> tuple[list[Table], list[Notice]]:
    """The tables of all sources, and notices of the files of a folder or archive that were passed over."""
    # A file of a folder that is also given alone has the settings that it is given with.
    alone = {source.path.resolve() for source in sources if isinstance(source.path, Path) and source.path.is_file()}
    found = [_read_source(source, alone) for source in sources]
    lists = {source.sites: _list_of_sites(source.sites, source) for source in sources if source.sites}
    _read_sheets([*found, *lists.values()])
    gazetteer = Gazetteer([item for each in (*found, *lists.values()) for item in each.items])
    tables: list[Table] = []
    notices: list[Notice] = []
    for each in found:
        tables += _tables(each, gazetteer, notices)
    if sources and not tables:
        reasons = joined(["", *notices])
        raise InputError(
            "{path}: it gives positions, but no column is known as radiation, sunshine, temperature or humidity. Add "
            'the files with the values, or name the columns: columns = {{ ghi = "…" }}.{reasons}',
            path=sources[0].path,
            reasons=reasons,
        )
    return with_relative_humidity(joined_by_file(tables)), notices


def _read_source(source: Source, alone: Collection[Path] = ()) -> _Found:
    found = _Found(source)
    paths: Sequence[Path | Frame] = [source.path]
    if isinstance(source.path, Path) and source.path.is_dir():
        held = [path for path in paths_under(source.path) if path != source.sites]
        paths = [path for path in held if path.resolve() not in alone]
        found.has_files_read_alone = len(paths) < len(held)
    for path in paths:
        with _skipping(found.unread):
            for file in open_files(path, source):
                with _skipping(found.unread):
                    reader = next((reader for reader in FORMATS if reader.recognises(file)), table)
                    if reader is wmo:
                        found.sheets.append(wmo.open_sheets(file))
                    else:
                        found.items += reader.read(file)
    if not found.sheets:
        _require_items(found)
    return found


def _read_sheets(found: list[_Found]) -> None:
    """WMO's sheets become tables last: a service's conventions are judged from all of them, in whichever source."""
    conventions = wmo.conventions_of(file for each in found for file in each.sheets)
    for each in found:
        while each.sheets:
            with _skipping(each.unread):
                each.items += wmo.tables_of(each.sheets.pop(0), conventions)
        _require_items(each)


def _tables(found: _Found, gazetteer: Gazetteer, notices: list[Notice]) -> list[Table]:
    """Empties `found` on the way, to spare memory."""
    tables, path = [], found.source.path
    unplaced: list[NothingToRead] = []
    while found.items:
        item = found.items.pop(0)
        if isinstance(item, Table):
            tables.append(item)
        elif item.times is None:
            notices += item.notices
        else:
            with _skipping(unplaced):
                tables.append(table_of(item, gazetteer))
    if unplaced and not tables and not found.has_files_read_alone:
        raise unplaced[0]
    notices += skipped_notices(
        found.unread + unplaced, path if isinstance(path, Path) and path.is_dir() else path.parent
    )
    return tables


@contextmanager
def _skipping(unread: list[NothingToRead]) -> Iterator[None]:
    try:
        yield
    except NothingToRead as error:
        # Its traceback would keep the file's content in memory.
        unread.append(NothingToRead(error.place, error.reason))


def _require_items(found: _Found) -> None:
    path, unread = found.source.path, found.unread
    if found.items or found.has_files_read_alone:
        return
    if len(unread) == 1:
        raise unread[0]
    if not unread:
        raise InputError("{path}: it holds no files of station data. Check the path.", path=path)
    raise NothingToRead(
        path, "none of its {count} files can be used. For instance, {unread}", count=len(unread), unread=unread[0]
    )


def _list_of_sites(path: Path | Frame, source: Source) -> _Found:
    about_sites = ("station", "latitude", "longitude", "x", "y", "elevation")
    columns = {role: name for role, name in source.columns.items() if role in about_sites}
    units = {name: unit for name, unit in source.units.items() if name == "elevation"}
    return _read_source(Source(path=path, columns=columns, units=units, crs=source.crs, encoding=source.encoding))
