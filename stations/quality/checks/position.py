"""Stations' positions against the country's outline, and their heights against the ground."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from gis.geometry.sphere import KM_PER_DEGREE
from stations.quality.findings import Fault, Journal
from stations.quality.rows import Rows
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, Phrase, listed, notice, phrase

if TYPE_CHECKING:
    from gis.land.boundary import Boundary
    from gis.land.towns import Towns
    from gis.relief.elevation import Elevation

BORDER_KM = 25.0
"""Outlines are generalised: a coastal or island station may lie this far outside."""
FAR_KM = 300.0
_FEWEST_FOR_A_SLIP = 3
_GROUND_M = (-450, 6500)

_ABROAD = Fault(
    "position", "noted", phrase("It lies {km:,.0f} km outside the country, and helps from across the border.")
)
_FAR = Fault("position", "dropped", phrase("It lies {km:,.0f} km outside the country.{hint}"))
_MINUTES_AS_DECIMALS = notice(
    "minutes_as_decimals",
    "No station's latitude or longitude has decimals from .6 up. If 12.30 stands for 12°30', stations are up to "
    "45 km from where they are mapped: correct the files.",
)
_NO_SUCH_HEIGHT = Fault("elevation", "set_aside", phrase("No station stands at {given:,.0f} m."))
_NO_HEIGHT = Fault(
    "no_elevation", "replaced", phrase("It has no elevation; that of the ground, {ground:,.0f} m, is used.")
)
_ODD_HEIGHT = Fault(
    "elevation",
    "noted",
    phrase(
        "It is said to stand at {given:,.0f} m, but the ground there is at about {ground:,.0f} m: a summit, or a slip?"
    ),
)
_WRONG_HEIGHT = Fault(
    "elevation",
    "replaced",
    phrase(
        "It is said to stand at {given:,.0f} m, far from any ground near by; {ground:,.0f} m is used. "
        "Is the height in feet, or the position wrong?"
    ),
)
_SWAPPED = phrase("latitude and longitude swapped")
_OTHER_LONGITUDE = phrase("the longitude's sign reversed")
_OTHER_LATITUDE = phrase("the latitude's sign reversed")
_OTHER_SIGNS = phrase("both signs reversed")


class Place(NamedTuple):
    """The country that the stations should be in, its ground, and its towns."""

    boundary: "Boundary"
    elevation: "Elevation"
    towns: "Towns"


def far_stations(sites: pd.DataFrame, used: Array, boundary: "Boundary", journal: Journal) -> Array:
    """Which stations are too far away to use. A slip that moves a whole network or file is an error."""
    longitude, latitude = sites["longitude"].to_numpy(), sites["latitude"].to_numpy()
    km = np.where(used, boundary.distance_km(longitude, latitude), 0)
    if (km <= BORDER_KM).all():
        return np.zeros(len(sites), bool)
    inside_if = {slip: moved.inside for slip, moved in inside_after_slips(longitude, latitude, boundary).items()}
    judged = used & ~journal.overruled("position")
    _refuse_displaced(sites.assign(km=km)[judged], pd.DataFrame(inside_if)[judged], boundary.name)
    if judged[used].all() and km[used].min() > FAR_KM:
        nearest = np.where(used, km, np.inf).argmin()
        raise InputError(
            "No station lies in or near {country}: the nearest, {station}, is {km:,.0f} km away. Check the country, "
            "and the stations' latitudes and longitudes.",
            country=boundary.name,
            station=sites["station"].iloc[nearest],
            km=km[nearest],
        )
    hint = np.full(len(sites), phrase(""))
    for slip, inside in reversed(inside_if.items()):
        hint[inside] = phrase(" With {slip} it would be inside.", slip=slip)
    rows = Rows.of_sites(len(sites))
    journal.record(_ABROAD, rows, "", (km > BORDER_KM) & (km <= FAR_KM), km=km)
    return journal.record(_FAR, rows, "", km > FAR_KM, km=km, hint=hint)


class Moved(NamedTuple):
    """Positions with one slip undone, and whether they are then in the country."""

    longitude: Array
    latitude: Array
    inside: Array


def inside_after_slips(longitude: Array, latitude: Array, boundary: "Boundary") -> dict[Phrase, Moved]:
    slips = {
        _SWAPPED: (latitude, longitude),
        _OTHER_LONGITUDE: (-longitude, latitude),
        _OTHER_LATITUDE: (longitude, -latitude),
        _OTHER_SIGNS: (-longitude, -latitude),
    }
    return {
        slip: Moved(east, north, (np.abs(north) <= 90) & boundary.is_within(BORDER_KM, east, north.clip(-90, 90)))
        for slip, (east, north) in slips.items()
    }


def _refuse_displaced(sites: pd.DataFrame, inside_if: pd.DataFrame, country: Phrase) -> None:
    """A slip in all the stations, or in all those of one file. `inside_if` has a column for each slip."""
    files = [own for _, own in sites.groupby("file") if _FEWEST_FOR_A_SLIP <= len(own) < len(sites)]
    for own in [sites, *files] if len(sites) else []:
        outside, counts = own[own["km"] > BORDER_KM], inside_if.loc[own.index].sum()
        slip, mended = counts.index[counts.argmax()], counts.max()
        # One or two neighbours' stations may mirror into the country by chance; most of a network does not.
        many = mended - (len(own) - len(outside)) >= max(_FEWEST_FOR_A_SLIP, 0.15 * len(own))
        # A file may be the next country's, from just across the equator or the meridian of Greenwich.
        many &= own is sites or slip == _SWAPPED
        if mended >= 0.8 * len(own) and (many or own["km"].min() > FAR_KM):
            raise InputError(
                "{file}: {count} of {total} stations lie outside {country} ({station}), but with {slip} "
                "{mended} lie inside. Correct the coordinates: latitude is north of the equator, longitude east of "
                'Greenwich. If they are right, set keep = {{ "*" = ["position"] }} in [quality].',
                file=listed(outside["file"].unique().tolist(), 3),
                count=len(outside),
                total=len(own),
                country=country,
                station=listed(outside["station"].tolist()),
                slip=slip,
                mended=mended,
            )


def minutes_as_decimals(sites: pd.DataFrame) -> list[Notice]:
    """Sixteen different decimals all below .6, over several degrees, come by chance once in 3,500 times."""
    degrees = sites[["latitude", "longitude"]].abs().to_numpy()
    decimals = np.unique((degrees % 1).round(4))
    return [_MINUTES_AS_DECIMALS] if len(decimals) >= 16 and decimals[-1] < 0.6 and np.ptp(degrees, 0).min() > 2 else []


def checked_elevations(sites: pd.DataFrame, used: Array, elevation: "Elevation | None", journal: Journal) -> Array:
    """The stations' heights, with the ground's wherever one of those `used` is missing or cannot be right."""
    rows, given = Rows.of_sites(len(sites)), sites["elevation_m"].to_numpy(float, copy=True)
    impossible = used & ((given < _GROUND_M[0]) | (given > _GROUND_M[1]))
    given[journal.record(_NO_SUCH_HEIGHT, rows, "elevation_m", impossible, given=given)] = np.nan
    if elevation is None:
        return given
    around = _ground_around(sites, elevation)
    ground, low, high = around[len(around) // 2], around.min(0), around.max(0)
    # Peaks and valley floors are lost in a coarse grid, the more so the rougher the land.
    beyond, relief = np.maximum(given - high, low - given), high - low
    wrong = used & (beyond > 600 + 2 * relief)
    odd = used & (beyond > 200 + relief) & ~wrong
    journal.record(_ODD_HEIGHT, rows, "elevation_m", odd, given=given, ground=ground)
    journal.record(_NO_HEIGHT, rows, "elevation_m", used & np.isnan(given), ground=ground)
    wrong = journal.record(_WRONG_HEIGHT, rows, "elevation_m", wrong, given=given, ground=ground)
    return np.where(wrong | np.isnan(given), ground, given)


def _ground_around(sites: pd.DataFrame, elevation: "Elevation") -> Array:
    """(25, n) heights at and round each station, as far out as a rounded position or a coarse grid may err."""
    step_deg = max(elevation.cell_size_km, 6.0) / KM_PER_DEGREE
    east, north = (offset.reshape(-1, 1) * step_deg for offset in np.mgrid[-2:3, -2:3])
    longitude = (sites["longitude"].to_numpy() + east + 180) % 360 - 180
    latitude = np.clip(sites["latitude"].to_numpy() + north, -90, 90)
    return np.asarray(elevation.at(longitude.ravel(), latitude.ravel()), float).reshape(longitude.shape)
