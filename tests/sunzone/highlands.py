"""A made-up study of rough mountains, which can be put anywhere on the globe."""

import json

import numpy as np
import pandas as pd
import rasterio
import shapely
from affine import Affine

import sunzone
from irradiance.atmosphere import sun
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import read_inputs
from sunzone.steps.mapping import Mapping

WIDE_DEG, HIGH_DEG, DEM_STEP_DEG = 0.9, 0.6, 1 / 400


def height_m(east_deg, north_deg):
    """From the sea to 4,000 m, with ridges a few kilometres apart."""
    ridges = np.sin(61 * east_deg + 23 * north_deg) * np.cos(17 * east_deg - 83 * north_deg)
    return 2000 + 1100 * np.sin(9 * east_deg + 5 * north_deg) + 900 * ridges


def write_highlands(folder, west_deg, south_deg, width_deg=0.01, relief=1.0):
    """The settings of a study of a strip of land that runs aslant through twelve stations' country."""
    east, north = np.meshgrid(np.arange(0, WIDE_DEG, DEM_STEP_DEG), np.arange(HIGH_DEG, 0, -DEM_STEP_DEG))
    transform = Affine(DEM_STEP_DEG, 0, west_deg, 0, -DEM_STEP_DEG, south_deg + HIGH_DEG)
    with rasterio.open(folder / "dem.tif", "w", "GTiff", *east.shape[::-1], 1, 4326, transform, "float32") as dem:
        dem.write(relief * height_m(east, north), 1)
    strip = shapely.LineString(np.add([(0.1, 0.1), (0.8, 0.5)], (west_deg, south_deg))).buffer(width_deg / 2)
    (folder / "land.geojson").write_text(json.dumps(shapely.geometry.mapping(strip)), encoding="utf-8")
    _normals(west_deg, south_deg, relief).to_csv(folder / "normals.csv", index=False)
    files = {"stations": folder / "normals.csv", "boundary": folder / "land.geojson", "dem": folder / "dem.tif"}
    return files | {"resolution": "250m", "zones": 2, "products": "rasters", "out": folder / "results"}


def highlands_job(folder, west_deg, south_deg, relief=1.0, **settings):
    """The job that maps a wide strip of the highlands."""
    study = write_highlands(folder, west_deg, south_deg, 0.5, relief) | settings
    return job_of(sunzone.load_study(**study))


def job_of(study):
    inputs = read_inputs(study)
    return Mapping.prepare(inputs, study.raster_layers).job(Analysis(inputs, inputs.climate, None))


def write_background(folder, west_deg, south_deg, name="GHI.tif", scale=1.0):
    """A yearly satellite grid of 250 m, whose valleys are up to a fifth darker than its ridges."""
    east, north = np.meshgrid(np.arange(-0.5, 1.5, 1 / 400), np.arange(1.1, -0.5, -1 / 400))
    top = sun.extraterrestrial_kwh_m2_day(south_deg + 0.3, sun.KLEIN_DAYS).mean()
    values = scale * top * (0.43 + 0.1 * east) * (1 + 0.1 * np.sin(150 * east) * np.cos(170 * north))
    transform = Affine(1 / 400, 0, west_deg - 0.5, 0, -1 / 400, south_deg + 1.1)
    with rasterio.open(folder / name, "w", "GTiff", *east.shape[::-1], 1, 4326, transform, "float32") as raster:
        raster.write(values, 1)
    return {"path": folder / name, "units": "kWh/m2/day", "kind": "satellite"}


def _normals(west_deg, south_deg, relief):
    """Winter fog lies in the valleys, and the east is sunnier."""
    random, month, days = np.random.default_rng(1), np.arange(1, 13)[:, None], sun.KLEIN_DAYS[:, None]
    east = np.linspace(0.1, 0.8, 12)
    north = np.linspace(0.1, 0.5, 12) + random.uniform(-0.08, 0.08, 12)
    latitude, elevation_m = south_deg + north, relief * height_m(east, north)
    winter = np.cos(np.pi * (month - 1) / 6) * np.sign(south_deg)
    sunny = 0.35 + 0.2 * east + winter * (elevation_m - 2500) / 15_000 + random.normal(0, 0.02, (12, 12))
    tmax_c = 35 - 0.3 * np.abs(latitude) - elevation_m / 160 - 9 * winter
    columns = {
        "station": np.array([f"S{number}" for number in range(12)]),
        "latitude": latitude,
        "longitude": west_deg + east,
        "elevation_m": elevation_m,
        "month": month,
        "ghi_kwh_m2_day": sun.extraterrestrial_kwh_m2_day(latitude, days) * (0.23 + 0.55 * sunny),
        "tmax_c": tmax_c,
        "tmin_c": tmax_c - 4 - 10 * sunny,
        "rh_pct": 95 - 50 * sunny,
        "sunshine_h_day": sunny * sun.day_length_h(latitude, days),
    }
    return pd.DataFrame({name: np.broadcast_to(values, (12, 12)).ravel() for name, values in columns.items()}).round(5)
