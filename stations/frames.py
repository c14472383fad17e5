"""A pandas DataFrame or GeoDataFrame in the place of a file of station data."""

import hashlib
from pathlib import Path
from typing import Annotated, Any

from pydantic import GetPydanticSchema, PlainSerializer, ValidatorFunctionWrapHandler, WrapValidator

from sunzone_base.messages import InputError
from sunzone_base.settings import StudyPath

POINT_HEADINGS = ["point latitude", "point longitude"]
"""The columns in which the points of a layer or a frame are written. They come before any other position."""


class Frame:
    """A frame as the CSV that it would be saved as, so that it is read like a file and later edits change nothing."""

    parent = Path()

    def __init__(self, frame: Any) -> None:
        rows, columns = frame.shape
        self.name = str(frame.attrs.get("name") or f"{type(frame).__name__}[{rows}x{columns}]")
        table = _with_points_as_columns(_with_index_as_columns(frame), self.name)
        self.content: bytes = table.to_csv(index=False, lineterminator="\n").encode(errors="replace")
        self.sha256, self.size = hashlib.sha256(self.content).hexdigest(), len(self.content)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"Frame({self.name!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Frame) and (self.name, self.sha256) == (other.name, other.sha256)

    def __hash__(self) -> int:
        return hash(self.sha256)


def is_frame(given: object) -> bool:
    """Asked without pandas, which the command line should not have to import to read a study."""
    return isinstance(given, Frame) or (hasattr(given, "to_csv") and hasattr(given, "columns"))


def _with_index_as_columns(frame: Any) -> Any:
    """An index of names or times is data; one of whole numbers without a name only counts the rows."""
    if frame.columns.nlevels > 1:
        frame = frame.set_axis([" ".join(map(str, levels)).strip() for levels in frame.columns], axis="columns")
    index = frame.index
    for level, name in reversed(list(enumerate(index.names))):
        values = index.get_level_values(level)
        if name not in frame.columns and (name is not None or values.dtype.kind not in "iu"):
            frame = frame.copy(deep=False)
            is_time = hasattr(values, "month")
            frame.insert(0, name or ("time" if is_time else ""), values, allow_duplicates=True)
    return frame


def _with_points_as_columns(frame: Any, name: str) -> Any:
    points = frame.geometry if getattr(frame, "active_geometry_name", None) else None
    if points is None:
        return frame
    if not points.geom_type.dropna().isin(["Point", "MultiPoint"]).all():
        raise InputError("{name}: its geometries are not all points. Stations must be points.", name=name)
    # Without a CRS they are x and y, which the reader takes for degrees or asks about.
    north, east = POINT_HEADINGS if points.crs else ("y", "x")
    points = (points.to_crs("EPSG:4326") if points.crs else points).representative_point()
    return frame.drop(columns=frame.active_geometry_name).assign(**{north: points.y, east: points.x})


def _frame_or_path(given: Any, as_path: ValidatorFunctionWrapHandler) -> Any:
    if not is_frame(given):
        return as_path(given)
    return given if isinstance(given, Frame) else Frame(given)


PathOrFrame = Annotated[
    Path | Frame,
    GetPydanticSchema(lambda _, schema_of: schema_of(StudyPath)),
    WrapValidator(_frame_or_path),
    PlainSerializer(lambda given, how: str(given) if how.mode == "json" else given),
]
