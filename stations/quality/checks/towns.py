"""Stations against the towns whose names they bear: the one way to see a wrong position inside the country."""

import re

import numpy as np
import pandas as pd

from gis.geometry.longitudes import unwrap
from gis.geometry.sphere import xyz_km
from stations.quality.checks.position import BORDER_KM, Place
from stations.quality.findings import Fault, Journal
from stations.quality.identity import name_key
from stations.quality.rows import Rows
from sunzone_base.arrays import Array
from sunzone_base.messages import phrase

# A city's airport may be this far out. A small town gives its name to a whole district, so twice as much is allowed.
_FAR_KM = 50
_CITY_PEOPLE = 50_000
_LARGEST_TOWNS, _TOWN_PEOPLE = 20, 5000
_SAME_COORDINATE_DEG = 0.1
_STATION_WORDS = re.compile(
    r"\b(a[eé]ro\w*|airport|airfield|apt|ap|intl?|internationa\w+|aws|auto?|obs|observato\w+|m[eé]t[eé]o|met|synop|"
    r"station|city|ville|town)\b|\d{4,}",
    re.IGNORECASE,
)
_FAR_FROM_TOWN = Fault(
    "town",
    "noted",
    phrase(
        "It lies {km:,.0f} km from the town of {town}, which is at latitude {latitude}, longitude {longitude}. "
        "Is its position wrong?"
    ),
)


def note_far_from_towns(sites: pd.DataFrame, used: Array, place: Place, journal: Journal) -> None:
    """A name that two towns share may be a third's too, and tells nothing."""
    towns = place.towns.known
    if towns.empty:
        return
    keys = towns["name"].map(_key)
    unique = towns.assign(rank=np.arange(len(towns)))[~keys.duplicated(keep=False) & (keys != "")]
    town = unique.set_index(keys[unique.index]).reindex(sites["station"].map(_key)).reset_index(drop=True)
    here, there = (xyz_km(*each[["longitude", "latitude"]].to_numpy(float).T) for each in (sites, town))
    km = np.linalg.norm(here - there, axis=1)
    people, rank = town[["population", "rank"]].to_numpy(float).T
    is_city = (people >= _CITY_PEOPLE) | ((rank < _LARGEST_TOWNS) & (people >= _TOWN_PEOPLE))
    # A slip spoils one coordinate, whereas an unlisted village of the same name would differ in both.
    north, east = (town[axis].to_numpy(float) - sites[axis].to_numpy() for axis in ("latitude", "longitude"))
    one_agrees = np.minimum(np.abs(north), np.abs(unwrap(east, 0))) < _SAME_COORDINATE_DEG
    far = used & np.where(is_city, km > _FAR_KM, one_agrees & (km > 2 * _FAR_KM))
    # Abroad, a station may bear the name of a town that is not listed.
    far[far] = place.boundary.is_within(BORDER_KM, *sites.loc[far, ["longitude", "latitude"]].to_numpy().T)
    if far.any():
        position = {axis: np.char.mod("%.2f", unwrap(town[axis], 0)) for axis in ("latitude", "longitude")}
        journal.record(
            _FAR_FROM_TOWN, Rows.of_sites(len(sites)), "", far, km=km, town=town["name"].to_numpy(), **position
        )


def place_around(sites: pd.DataFrame) -> Place | None:
    """The country that most of the stations are in, for a national network that is checked without naming it."""
    # These are slow to import, and most checks need none of them.
    from gis.land.boundary import country_holding
    from gis.land.towns import load_towns
    from gis.relief.elevation import Elevation

    boundary = country_holding(sites["longitude"].to_numpy(), sites["latitude"].to_numpy())
    return Place(boundary, Elevation(), load_towns("builtin", boundary)) if boundary else None


def _key(name: str) -> str:
    return name_key(_STATION_WORDS.sub(" ", name.replace("_", " ")).strip())
