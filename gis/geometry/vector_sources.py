"""How a study names vector data: a path, a GeoDataFrame, or a word for the built-in data or for none."""

import hashlib
from pathlib import Path
from typing import Annotated, Any, Literal

import geopandas as gpd
import pandas as pd
from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from sunzone_base.messages import InputError
from sunzone_base.settings import beside_study_file

Keyword = Literal["builtin", "none"]


class Features:
    """A GeoDataFrame as it was when it was given. Like a file, it has a name and a checksum."""

    def __init__(self, frame: gpd.GeoDataFrame | gpd.GeoSeries, key: str | None) -> None:
        frame = frame.to_frame("geometry") if isinstance(frame, gpd.GeoSeries) else frame
        if frame.active_geometry_name not in frame:
            raise InputError("the GeoDataFrame has no geometry column; choose one with set_geometry")
        self.title: str | None = frame.attrs.get("name")
        self.name = str(self.title or f"{key} (GeoDataFrame)")
        # An index with a name is often the regions' names, as after `dissolve`.
        named = [name for name in frame.index.names if name is not None and name not in frame]
        self.frame = (frame.reset_index(named) if named else frame).reset_index(drop=True).rename(columns=str).copy()
        content = f"{frame.crs}\n{pd.DataFrame(self.frame.to_wkb(hex=True)).to_csv(lineterminator=';')}".encode()
        self.sha256, self.size = hashlib.sha256(content).hexdigest(), len(content)

    def __str__(self) -> str:
        return self.name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Features) and self.sha256 == other.sha256

    def __hash__(self) -> int:
        return hash(self.sha256)


def keyword_of(given: Any) -> Keyword | None:
    """The word that a setting holds, if any. A switch says the same: false is none."""
    word = {"true": "builtin", "false": "none"}.get(text := str(given).lower(), text)
    return "builtin" if word == "builtin" else "none" if word == "none" else None


def _source(given: Any, info: ValidationInfo) -> Path | Features:
    if isinstance(given, gpd.GeoDataFrame | gpd.GeoSeries):
        return Features(given, info.field_name)
    if isinstance(given, str | Path):
        return beside_study_file(Path(given), info)
    if not isinstance(given, Features):
        raise InputError("give the path of a vector file or, from Python, a GeoDataFrame")
    return given


def _source_or_keyword(given: Any, info: ValidationInfo) -> Path | Features | Keyword:
    return (isinstance(given, str | bool) and keyword_of(given)) or _source(given, info)


AS_IT_IS = PlainSerializer(lambda source: source)
VectorSource = Annotated[Path | Features, PlainValidator(_source), AS_IT_IS]
VectorChoice = Annotated[Path | Features | Keyword, PlainValidator(_source_or_keyword), AS_IT_IS]
