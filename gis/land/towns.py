"""Towns: those of GeoNames that ship with Sunzone, or the user's own."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.geometry.sphere import EARTH_RADIUS_KM, xyz_km
from gis.geometry.vector_sources import VectorChoice, VectorSource
from gis.geometry.vectors import read_lonlat
from gis.land.boundary import Boundary
from gis.land.region_names import likeliest_name_field
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

TOWNS = Path(__file__).parent / "data" / "towns.npz"
STEPS_PER_DEGREE = 1000
# A port may lie this far outside a generalised coast.
_OFFSHORE_DEG = 0.03
_NEAR_KM = 300
_MOST_ON_A_MAP = 2000
_POPULATION = re.compile(r"pop(ulation|_?max|_?tot\w*|_?\d{4})?|habitants|inhabitants", re.IGNORECASE)
_TOWN_NAME = re.compile(r"name|nom|town|city|ville|localit[eéy]", re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d_]")  # a CSV file's numbers are read as text too
_COLUMNS = {"name": object, "population": np.int64, "capital": bool, "longitude": float, "latitude": float}


def _no_towns() -> pd.DataFrame:
    return pd.DataFrame(columns=list(_COLUMNS)).astype(_COLUMNS)


@dataclass(frozen=True)
class Towns:
    """Both tables have name, population (0 if unknown), capital, longitude and latitude, the largest town first.

    `table` holds the towns of the mapped land. `known` also has the rest of its country, or of the user's file.
    """

    table: pd.DataFrame = field(default_factory=_no_towns)
    known: pd.DataFrame = field(default_factory=_no_towns)

    def __len__(self) -> int:
        return len(self.table)

    def within(self, boundary: Boundary) -> "Towns":
        """The same towns for another outline, with longitudes in its frame."""
        known = self.known.assign(longitude=boundary.unwrap(self.known["longitude"].to_numpy()))
        shapely.prepare(boundary.geometry)
        near = shapely.dwithin(boundary.geometry, shapely.points(known["longitude"], known["latitude"]), _OFFSHORE_DEG)
        return Towns(known[np.asarray(near, bool)].reset_index(drop=True), known)

    def nearest(self, longitude_deg: Array, latitude_deg: Array) -> tuple[Array, Array]:
        """The name of the town nearest to each place, and how many kilometres away; "" and NaN without any town."""
        from scipy.spatial import KDTree  # slow to import

        places = xyz_km(longitude_deg, latitude_deg)
        if self.known.empty:
            return np.full(places.shape[:-1], "", object), np.full(places.shape[:-1], np.nan)
        towns = xyz_km(self.known["longitude"].to_numpy(), self.known["latitude"].to_numpy())
        chord_km, town = KDTree(towns).query(places)
        km = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord_km / (2 * EARTH_RADIUS_KM), 1))
        return self.known["name"].to_numpy(object)[town], km

    def layer(self) -> gpd.GeoDataFrame:
        """The largest towns, and the capital, as points."""
        shown = self.table[(self.table.index < _MOST_ON_A_MAP) | self.table["capital"]].reset_index(drop=True)
        points = gpd.points_from_xy(shown["longitude"], shown["latitude"])
        return gpd.GeoDataFrame(shown[["name", "population", "capital"]], geometry=points, crs=4326)


def load_towns(source: VectorChoice, boundary: Boundary) -> Towns:
    if source == "none":
        return Towns()
    known = _built_in(boundary) if source == "builtin" else _users(source, boundary)
    known = known.astype(_COLUMNS).sort_values("population", ascending=False, kind="stable", ignore_index=True)
    return Towns(known=known).within(boundary)


def _built_in(boundary: Boundary) -> pd.DataFrame:
    tables = []
    with np.load(TOWNS) as archive:
        for key in [country.key for country in boundary.countries if f"{country.key}_names" in archive]:
            names = archive[f"{key}_names"].tobytes().decode().split("\n")
            east, north, population, capital = archive[f"{key}_values"]
            columns = (names, population, capital, east / STEPS_PER_DEGREE, north / STEPS_PER_DEGREE)
            tables.append(pd.DataFrame(dict(zip(_COLUMNS, columns, strict=True))))
    return pd.concat(tables) if tables else _no_towns()


def _users(source: VectorSource, boundary: Boundary) -> pd.DataFrame:
    features = read_lonlat(source, "towns")
    fields = pd.DataFrame(features.drop(columns=features.geometry.name))
    worded = [name for name in fields if fields[name].dropna().astype(str).str.contains(_LETTER).any()]
    name_field = next(filter(_TOWN_NAME.fullmatch, fields), None) or likeliest_name_field(fields[worded])
    if name_field is None:
        raise InputError("{path} has no field of text for the towns' names. Add one called name.", path=source)
    population_field = next(filter(_POPULATION.fullmatch, fields), None)
    people = fields[population_field] if population_field else pd.Series(0, fields.index)
    people = pd.to_numeric(people.astype(str).str.replace(r"[\s,]", "", regex=True), errors="coerce")
    longitude, latitude = shapely.get_coordinates(shapely.point_on_surface(features.geometry.to_numpy())).T
    if boundary.distance_km(longitude, latitude).min() > _NEAR_KM:
        raise InputError(
            "No town of {path} lies in or near {country}. Check the country, and the CRS of the file in QGIS.",
            path=source,
            country=boundary.name,
        )
    names = fields[name_field].fillna("").astype(str).str.strip()
    columns = (names, people.fillna(0).clip(0, 1e9), False, longitude, latitude)
    return pd.DataFrame(dict(zip(_COLUMNS, columns, strict=True)))[names != ""]
