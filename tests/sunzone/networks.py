"""Station networks under a made climate, whose true radiation is known everywhere."""

import numpy as np
import pandas as pd
import rasterio
import shapely

import sunzone
from gis.geometry.sphere import Places
from gis.land.boundary import load_country
from gis.relief.elevation import Elevation
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import read_inputs

GHI = "ghi_kwh_m2_day"
DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MEAN_DAYS = np.array([17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344])[:, None]
SEASON = np.cos(2 * np.pi * np.arange(12) / 12)[:, None]


def fao_56(latitude_deg):
    """Extraterrestrial radiation in kWh/m²/day and day length in hours, by FAO-56's equations 21 to 25 and 34."""
    angle, latitude = 2 * np.pi * MEAN_DAYS / 365, np.radians(latitude_deg)
    declination = 0.409 * np.sin(angle - 1.39)
    sunset = np.arccos(np.clip(-np.tan(latitude) * np.tan(declination), -1, 1))
    geometry = sunset * np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.sin(sunset)
    return 24 * 60 / np.pi * 0.082 * (1 + 0.033 * np.cos(angle)) * geometry / 3.6, 24 / np.pi * sunset


def clearness(places):
    waves = np.sin(np.radians(places.longitude_deg) * 40) + np.cos(np.radians(places.latitude_deg) * 50)
    return 0.52 + 0.04 * waves + 0.03 * SEASON


def true_ghi(places):
    return clearness(places) * fao_56(places.latitude_deg)[0]


def scatter(country, count, seed=0):
    """Random places in a country's largest part, at pvlib's altitude."""
    land = max(shapely.get_parts(load_country(country).geometry), key=lambda part: part.area)
    west, south, east, north = land.bounds
    longitude, latitude = np.random.default_rng(seed).uniform([west, south], [east, north], (40 * count, 2)).T
    inside = np.flatnonzero(shapely.contains_xy(land, longitude, latitude))[:count]
    return at(longitude[inside], latitude[inside])


def at(longitude_deg, latitude_deg):
    longitude, latitude = (np.asarray(longitude_deg, float) + 180) % 360 - 180, np.asarray(latitude_deg, float)
    return Places(longitude, latitude, Elevation().at(longitude, latitude))


def normals(places, *, overcast=0.25, per_sunshine=0.5, noise=0.0, seed=0):
    """A table in which sunshine follows Ångström-Prescott with the given coefficients."""
    day_h, rng = fao_56(places.latitude_deg)[1], np.random.default_rng(seed)
    tmax = 35 - 0.45 * np.abs(places.latitude_deg) - 0.0065 * places.elevation_m + 2 * SEASON
    columns = {
        "station": [f"S{number:03d}" for number in range(len(places))],
        "latitude": places.latitude_deg,
        "longitude": places.longitude_deg,
        "elevation_m": places.elevation_m,
        "month": np.arange(1, 13)[:, None],
        GHI: true_ghi(places) * (1 + noise * rng.standard_normal(len(places))),
        "tmax_c": tmax,
        "tmin_c": tmax - 10,
        "rh_pct": 130 - 130 * clearness(places),
        "sunshine_h_day": day_h * (clearness(places) - overcast) / per_sunshine,
    }
    return pd.DataFrame({name: np.broadcast_to(values, tmax.shape).T.ravel() for name, values in columns.items()})


def saved(table, folder, name="normals.csv"):
    table.to_csv(folder / name, index=False)
    return folder / name


def analyse(table, folder, country, background="none", **settings):
    """By default from the stations alone, since the real world's background knows nothing of the made climate."""
    study = sunzone.load_study(stations=saved(table, folder), country=country, background=background, **settings)
    inputs = read_inputs(study)
    return Analysis(inputs, inputs.climate, None)


def cells(results, layer, *, monthly=False):
    """A raster's bands, NaN outside the country."""
    with rasterio.open(results.raster(layer, monthly=monthly)) as raster:
        bands = raster.read(masked=True).astype(float).filled(np.nan)
    return bands if monthly else bands[0]


def centres(results):
    """The x and y of every cell."""
    with rasterio.open(results.raster("ghi")) as raster:
        return raster.transform * np.meshgrid(np.arange(raster.width) + 0.5, np.arange(raster.height) + 0.5)
