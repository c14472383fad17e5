"""What a finished atlas knows about one place."""

from pathlib import Path

import numpy as np
import rasterio
from rasterio.warp import transform

from gis.geometry.sphere import xyz_km
from irradiance.site.request import AtlasPoint
from outputs.results.folder import Results, file_sha256, open_results
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, notice, phrase


def _cell(results: Results, layer: str, latitude: float, longitude: float) -> Array | None:
    path = results.raster(layer, monthly=True)
    if not path.exists():
        return None
    try:
        with rasterio.open(path) as raster:
            if raster.crs.is_geographic:
                x, y = raster.bounds.left + (longitude - raster.bounds.left) % 360, latitude
            else:
                (x,), (y,) = transform("EPSG:4326", raster.crs, [longitude], [latitude])
            inside = raster.bounds.left <= x < raster.bounds.right and raster.bounds.bottom < y <= raster.bounds.top
            months = next(raster.sample([(x, y)], masked=True)).astype(float).filled(np.nan) if inside else np.nan
    except rasterio.errors.RasterioIOError as error:
        raise InputError("{path} cannot be read ({error}). Run the study again.", path=path, error=error) from None
    except rasterio._err.CPLE_BaseError:  # beyond the reach of the atlas's projection
        months = np.nan
    if not np.all(np.isfinite(months)):
        coast = phrase(" On a coast or a border its cell may be empty: try a point one cell farther in.")
        raise InputError(
            "Latitude {latitude:g}, longitude {longitude:g} lies outside the atlas in {folder}. Latitude comes "
            "first, and south and west are negative. Without an atlas, any place has a clear sky.{coast}",
            latitude=latitude,
            longitude=longitude,
            folder=results.folder,
            coast=coast if np.ndim(months) else "",
        )
    return np.asarray(months)


def _nearest_weather(results: Results, latitude: float, longitude: float) -> list[Array]:
    stations, normals = results.table("stations"), results.table("normals")
    if stations.empty or normals.empty:
        return [np.full(12, np.nan)] * 2
    places = xyz_km(stations["longitude"].to_numpy(), stations["latitude"].to_numpy())
    distance_km = np.linalg.norm(places - xyz_km(np.array(longitude), np.array(latitude)), axis=-1)
    nearest_first = stations["station"].to_numpy()[np.argsort(distance_km)]
    normals = normals.assign(temp_air_c=(normals["tmax_c"] + normals["tmin_c"]) / 2)
    weather = []
    for name in ("temp_air_c", "rh_pct"):
        complete = normals.pivot(index="station", columns="month", values=name).reindex(nearest_first).dropna()
        weather.append(complete.to_numpy(float)[0] if len(complete) else np.full(12, np.nan))
    return weather


def _find_input(results: Results, name: str) -> Path | None:
    """A summary names its input files without their folders. A namesake with other content will not do."""
    checksums = {each["sha256"] for each in results.summary.get("inputs", []) if each["name"] == name}
    for path in (results.folder.resolve().parent / name, Path(name)):
        if path.is_file() and file_sha256(path) in checksums:
            return path
    return None


def read_atlas_point(folder: Path, latitude: float, longitude: float) -> AtlasPoint:
    results = open_results(folder)
    ghi, dni = (_cell(results, layer, latitude, longitude) for layer in ("ghi", "dni"))
    if ghi is None:
        raise InputError(
            "{folder} has no rasters/ghi_monthly.tif. Name a folder that `sunzone run` made.", folder=folder
        )
    settings = results.summary.get("settings", {}).get("atmosphere") or {}
    rasters = {key: _find_input(results, value) for key, value in settings.items() if isinstance(value, str)}
    lost = [key for key, path in rasters.items() if path is None]
    notices = [
        notice(
            "site_raster_missing",
            "The study's raster for {key}, {name}, is neither beside the results folder nor in this one. Totals are "
            "the atlas's; their course through the day and the light from the ground do not use it.",
            key=key,
            name=settings[key],
        )
        for key in lost
    ]
    if dni is None:
        notices.append(
            notice(
                "site_beam_estimated",
                "The atlas has no dni layer, so beam and diffuse are estimated from its GHI alone.",
            )
        )
    if results.summary.get("grid", {}).get("terrain"):
        notices.append(
            notice(
                "site_open_horizon",
                "The atlas's totals include shade from the terrain, but hours and planes here have an open horizon.",
            )
        )
    temp_air_c, rh_pct = _nearest_weather(results, latitude, longitude)
    kept = {key: value for key, value in (settings | rasters).items() if key not in lost}
    return AtlasPoint(ghi, dni, temp_air_c, rh_pct, kept, notices)
