"""Vector data as it is downloaded: finding the layer that is meant in a file, a zip or a folder, and reading it."""

import codecs
import re
import warnings
from dataclasses import dataclass
from pathlib import Path, PurePath

import geopandas as gpd
import pandas as pd
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError

from gis.geometry.downloads import datasets_in
from sunzone_base.messages import InputError, listed, phrase

# Of one layer in several formats, the first of these is read.
VECTOR_SUFFIXES = (".gpkg", ".shp", ".gdb", ".fgb", ".geojson", ".tab", ".gml", ".kml", ".kmz", ".json")
_SIDECARS = (".dbf", ".prj", ".cpg")
_LAYER_MARK = "|layername="
_LEVEL = re.compile(r"(?:adm(?:in)?|level|niveau|^gadm\d*_[a-z]{3})[ _-]?(\d)(?!\d)", re.IGNORECASE)
_GEOMETRY_OF_ROLE = {"boundary": "Polygon", "regions": "Polygon", "towns": "Point"}
_CSV_POINTS = {"X_POSSIBLE_NAMES": "lon,long,lng,longitude", "Y_POSSIBLE_NAMES": "lat,latitude"}


@dataclass(frozen=True)
class Layer:
    dataset: str
    name: str
    geometry_type: str

    @property
    def level(self) -> int | None:
        """The administrative level that its name tells, as in ADM_ADM_1 or gadm41_BFA_1."""
        found = _LEVEL.search(self.name)
        return int(found[1]) if found else None


def split_layer(path: Path) -> tuple[Path, str | None]:
    """The file, and the layer that is named after it in QGIS's way: admin.gpkg|layername=ADM_1."""
    file, _, layer = str(path).partition(_LAYER_MARK)
    return Path(file), layer or None


def files_of(path: Path) -> list[Path]:
    """The file or folder that a path names, and those beside a shapefile that hold its fields and CRS."""
    file = split_layer(path)[0]
    return [file, *(file.with_suffix(suffix) for suffix in _SIDECARS if file.suffix.lower() == ".shp")]


def layers_in(path: Path) -> list[Layer]:
    """The layers that have shapes. Raises DataSourceError if the file is no vector data."""
    file = split_layer(path)[0]
    if file.suffix.lower() == ".csv":
        return [Layer(str(file), file.stem, "Unknown")]
    layers: dict[tuple[str, str], Layer] = {}
    for dataset in datasets_in(file, VECTOR_SUFFIXES):
        try:
            found = pyogrio.list_layers(dataset)
        except DataSourceError:
            # A download's metadata is often JSON too.
            if dataset == str(file) or not dataset.lower().endswith(".json"):
                raise
            continue
        place = PurePath(dataset)
        for name, shape in found:
            if shape is not None:
                layers.setdefault((str(place.with_suffix("")), name), Layer(dataset, name, shape))
    names = {layer.name for layer in layers.values()}
    return [each for each in layers.values() if each.name.removesuffix("_simplified") not in names - {each.name}]


def read_layer(path: Path, what: str) -> gpd.GeoDataFrame:
    """The features as the file has them. If it has other layers too, `attrs["layer"]` names the one that was chosen."""
    file, named = split_layer(path)
    if not file.exists():
        raise InputError("{path} does not exist. Check its path.", path=file)
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            layers = layers_in(file)
            layer = _chosen(layers, named, what, file)
            features = _read(layer)
    except (DataSourceError, DataLayerError, UnicodeError) as error:
        cause = str(error).partition(";")[0].rstrip(".")
        raise InputError(
            "{path} cannot be read as vector data ({error}). Download it again, or export it from QGIS as a "
            "GeoPackage.",
            path=file,
            error=phrase("it is damaged, or in another format") if "not recognized" in cause else cause,
        ) from None
    if not isinstance(features, gpd.GeoDataFrame):
        raise _no_shapes(file)
    features.attrs = {"layer": layer.name} if len(layers) > 1 and not named else {}
    return features


def _chosen(layers: list[Layer], named: str | None, what: str, file: Path) -> Layer:
    if not layers:
        raise _no_shapes(file)
    meant = [layer for layer in layers if layer.name.casefold() == (named or what).casefold()]
    if not meant and not named:
        kind = _GEOMETRY_OF_ROLE.get(what, "")
        meant = [layer for layer in layers if kind in layer.geometry_type or layer.geometry_type == "Unknown"] or layers
        levels = sorted(layer.level for layer in meant if layer.level is not None)
        if kind == "Polygon" and levels:
            # Every level covers the whole country; regions are the first below it.
            level = levels[0] if what == "boundary" else next(filter(None, levels), 0)
            meant = [layer for layer in meant if layer.level == level]
    if len(meant) == 1:
        return meant[0]
    if len({layer.name for layer in meant}) == 1:
        raise InputError(
            "{path} holds several files with a layer called {name}. Unpack it, and give the one that you mean.",
            path=file,
            name=meant[0].name,
        )
    raise InputError(
        '{path} has the layers {names}. Name the one that you mean after the path, in quotes: "{example}".',
        path=file,
        names=listed([layer.name for layer in layers], 12),
        example=f"{file.as_posix()}{_LAYER_MARK}{(meant or layers)[0].name}",
    )


def _no_shapes(file: Path) -> InputError:
    return InputError("{path} holds no shapes. Give a GeoPackage, shapefile or GeoJSON file.", path=file)


def _read(layer: Layer) -> pd.DataFrame:
    suffix = PurePath(layer.dataset).suffix.lower()
    options = {"layer": layer.name, "force_2d": True, "on_invalid": "ignore"}
    if suffix == ".csv":
        table = pyogrio.read_dataframe(layer.dataset, encoding="ISO-8859-1", **options, **_CSV_POINTS)
        return _decoded(table.set_crs(4326) if isinstance(table, gpd.GeoDataFrame) and not table.crs else table)
    if suffix != ".shp":
        return pyogrio.read_dataframe(layer.dataset, **options)
    try:
        return _decoded(pyogrio.read_dataframe(layer.dataset, **options))
    except UnicodeError:  # its .cpg says UTF-8, wrongly
        return _decoded(pyogrio.read_dataframe(layer.dataset, encoding="ISO-8859-1", **options))


def _decoded(features: pd.DataFrame) -> pd.DataFrame:
    """A file that does not tell its encoding is read as Latin-1. Its bytes are UTF-8 if they can be, else Windows's."""
    texts = [name for name in features if pd.api.types.infer_dtype(features[name]) == "string"]
    words = {word for name in texts for word in features[name].dropna().unique()} | set(features.columns)
    try:
        stored = {word: word.encode("latin-1") for word in words if not word.isascii()}
    except UnicodeEncodeError:
        return features
    try:
        # A field of fixed width may cut its last letter in two, so an unfinished one is let go if another is whole.
        mended = {word: codecs.utf_8_decode(raw)[0] for word, raw in stored.items()}
        if all(word.isascii() for word in mended.values()):
            raise UnicodeError
    except UnicodeError:
        mended = {word: raw.decode("cp1252", "replace") for word, raw in stored.items()}
    for name in texts if mended else ():
        features[name] = features[name].map(lambda word: mended.get(word, word))
    return features.rename(columns=mended)
