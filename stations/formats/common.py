"""What the readers of fixed formats share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.parsing.units import parse_unit
from stations.parsing.vocabulary import UNIT_KINDS
from stations.reading import Quantity, Reading, Station, Times
from stations.records import RadiationOrigin, Step
from stations.tabular import table
from sunzone_base.messages import InputError, phrase

PVLIB_COLUMNS = {
    "ghi": ("ghi", "W/m2"),
    "dni": ("dni", "W/m2"),
    "dhi": ("dhi", "W/m2"),
    "temp_air": ("temp_air", "degC"),
    "relative_humidity": ("rh", "%"),
    "temp_dew": ("dew_point", "degC"),
}


@contextmanager
def parsing(file: InputFile, format_name: str) -> Iterator[None]:
    """pvlib's readers fail in many ways on a file that was edited or cut short."""
    try:
        yield
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, StopIteration, OverflowError) as error:
        cause = next(iter(str(error).splitlines()), "")[:200]
        raise NothingToRead(
            file.path,
            "it starts as {format_name} does, but cannot be read as such ({cause}). Use the file as it was "
            "downloaded, without saving it from a spreadsheet.",
            format_name=format_name,
            cause=cause,
        ) from error


def one_station(
    file: InputFile,
    format_name: str,
    origin: RadiationOrigin,
    station: Station,
    times: Times,
    frame: pd.DataFrame,
    columns: Mapping[str, tuple[str, str]] = PVLIB_COLUMNS,
) -> list[Reading]:
    """`columns` gives the variable and unit of each column of the frame that is of use."""
    if frame.empty or not (abs(station.latitude) <= 90 and abs(station.longitude) <= 180):
        raise ValueError(phrase("it has no rows") if frame.empty else phrase("its position is not on the globe"))
    quantities = [
        Quantity(variable, frame[name].to_numpy(float), parse_unit(unit, UNIT_KINDS[variable]), name)
        for name, (variable, unit) in columns.items()
        if name in frame
    ]
    rows = np.zeros(len(frame), np.int32)
    return [Reading(file.path, file.source, str(file.path), [station], rows, times, quantities, format_name, origin)]


def times_of(index: Any, stamps: str, step: Step = "subdaily") -> Times:
    """The times of a pandas index with a time zone."""
    return Times(step, index.tz_convert(None).to_numpy().astype("datetime64[s]"), timezone="UTC", stamps=stamps)


def as_table(file: InputFile, format_name: str, **settings: Any) -> list[Reading]:
    """Read a format that is a table with known settings. The study file's own come first."""
    given = file.source.model_dump(exclude_defaults=True)
    merged = {name: value | given.get(name, {}) for name, value in settings.items() if isinstance(value, dict)}
    source = type(file.source).model_validate(settings | given | merged)
    # The format's reader has chosen its columns, so that the others need no warning.
    return [
        replace(each, format=format_name, notices=[told for told in each.notices if told.code != "column_not_read"])
        for each in table.read(replace(file, source=source))
    ]
