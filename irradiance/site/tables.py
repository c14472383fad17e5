"""The tables of one place: its months, its course through the day, and its spectrum."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from irradiance.atmosphere import sun
from irradiance.atmosphere.mean_days import MEAN_DAYS
from irradiance.atmosphere.state import Atmosphere, air_mass
from irradiance.models.catalogue import Model
from irradiance.models.clearsky.bird import transmittances
from irradiance.models.transposition import FACADES, Plane
from irradiance.site import days as site_days
from irradiance.site.days import SOLAR_HOURS, STEPS_AN_HOUR, Course
from irradiance.site.local_air import LocalAir
from irradiance.site.request import AtlasPoint, SiteRequest
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice


def _irradiance(course: Course, tilted: Plane | None, model: Model) -> dict[str, Array]:
    dni, dhi = course.mean(course.dni_w_m2), course.mean(course.dhi_w_m2)
    found = {"ghi": dni * np.maximum(np.cos(np.radians(course.sun.zenith_deg)), 0) + dhi, "dni": dni, "dhi": dhi}
    if tilted:
        beam, sky, ground = course.on_plane(tilted, model)
        found |= {"tilted": beam + sky + ground, "tilted_beam": beam, "tilted_sky": sky, "tilted_ground": ground}
    return found | {name: np.sum(course.on_plane(plane, model), axis=0) for name, plane in FACADES.items()}


def _table(columns: dict[str, Any]) -> pd.DataFrame:
    """Arrays of (steps, days, 1) as rows, day after day."""
    arrays = np.broadcast_arrays(*columns.values())
    return pd.DataFrame({name: values.T.ravel() for name, values in zip(columns, arrays, strict=True)})


def _curves(course: Course, irradiance: dict[str, Array], month: Array, utc_lead_h: Array) -> pd.DataFrame:
    hours, zenith_deg = SOLAR_HOURS[:, None, None], course.sun.zenith_deg
    through = transmittances(air_mass(np.where(zenith_deg < 90, zenith_deg, np.nan)), course.air)
    shares = through._asdict() | {"total": np.prod(through, axis=0)}
    return _table(
        {"month": month, "solar_hour": hours, "utc_hour": (hours + utc_lead_h) % 24, **course.sun._asdict()}
        | {f"{name}_w_m2": values for name, values in irradiance.items()}
        | {f"transmittance_{name}": values for name, values in shares.items()}
    )


def _months(air: Atmosphere, irradiance: dict[str, Array], month: Array) -> pd.DataFrame:
    day = air.latitude_deg, air.day_of_year
    return _table(
        {"month": month, "day_of_year": air.day_of_year, "day_length_h": sun.day_length_h(*day)}
        | {"extraterrestrial_kwh_m2_day": sun.extraterrestrial_kwh_m2_day(*day)}
        | {f"{name}_kwh_m2_day": values.sum(axis=0) / STEPS_AN_HOUR / 1000 for name, values in irradiance.items()}
    )


def _spectrum(request: SiteRequest, air: Atmosphere, month: Array, model: Model) -> pd.DataFrame:
    zenith_deg = site_days.sun_path(air, request.longitude, request.date, np.array([request.hour])).zenith_deg.ravel()
    tables = []
    for day, number in enumerate(month.ravel()):
        spectrum = model.function(zenith_deg[day], air.map(lambda values: values.flat[day]))  # noqa: B023
        tables.append(pd.DataFrame({"month": number, "solar_hour": request.hour, **spectrum._asdict()}))
    return pd.concat(tables, ignore_index=True)


class SiteTables(NamedTuple):
    months: pd.DataFrame
    curves: pd.DataFrame
    spectrum: pd.DataFrame
    elevation_m: float
    notices: list[Notice]


def site_tables(request: SiteRequest, atlas: AtlasPoint | None) -> SiteTables:
    """The days asked for, under a clear sky or with the atlas's clouds."""
    used = request.models
    local = LocalAir.of(request, atlas)
    air = local.on(np.array([[request.date.timetuple().tm_yday]])) if request.date else local.months
    if atlas:
        sky = site_days.atlas_sky(atlas, local.months)
        days = air if request.date else replace(local.months, day_of_year=MEAN_DAYS)
        course = site_days.cloudy_course(
            sky, days, site_days.sun_path(days, request.longitude, request.date, SOLAR_HOURS)
        )
    else:
        path = site_days.sun_path(air, request.longitude, request.date, SOLAR_HOURS)
        course = site_days.clear_course(used["clear_sky"], air, path)
    month = np.array([[request.date.month]]) if request.date else np.arange(1, 13)[:, None]
    irradiance = _irradiance(course, request.plane, used["tilted"])
    curves = _curves(course, irradiance, month, site_days.utc_lead_h(request.longitude, air.day_of_year))
    spectrum = _spectrum(request, air, month, used["spectral"])
    if request.month:
        curves, spectrum = (each[each["month"] == request.month].reset_index(drop=True) for each in (curves, spectrum))
    return SiteTables(
        _months(air, irradiance, month),
        curves,
        spectrum,
        float(np.ravel(air.elevation_m)[0]),
        local.climatology.notices,
    )
