import pickle

import numpy as np
import pandas as pd
import pvlib
import pytest
import rasterio
from pydantic import ValidationError
from rasterio.transform import from_bounds
from rasterio.warp import transform

from irradiance.atmosphere.climatology import AtmosphereSettings, Climatology
from irradiance.atmosphere.state import Atmosphere
from sunzone_base.messages import InputError

BURKINA = (-5, 10, 2, 15)


def air_at(longitude, latitude, bounds=BURKINA, **settings):
    longitude, latitude = np.broadcast_arrays(*np.atleast_1d(longitude, latitude))
    unknown = np.full((12, longitude.size), np.nan)
    climatology = pickle.loads(pickle.dumps(Climatology.load(AtmosphereSettings(**settings), bounds)))
    return climatology.monthly(longitude, latitude, np.zeros(longitude.size), unknown, unknown)


def write_raster(path, bands, bounds, crs="EPSG:4326", **options):
    count, height, width = bands.shape
    with rasterio.open(
        path, "w", "GTiff", width, height, count, crs, from_bounds(*bounds, width, height), bands.dtype, **options
    ) as raster:
        raster.write(bands)
    return path


@pytest.mark.parametrize(
    ("longitude", "latitude", "bounds"),
    [
        (-1.5, 12, BURKINA),
        (-179, -17, (177, -20, 183, -15)),
        (179, -17, (177, -20, 183, -15)),
        (20, 89.9, (19, 89, 21, 90)),
    ],
)
def test_turbidity_at_cell_centres_is_pvlibs(longitude, latitude, bounds):
    longitude, latitude = ((np.floor(12 * angle) + 0.5) / 12 for angle in (longitude, latitude))
    months = pd.date_range("2021", periods=12, freq="MS")
    expected = pvlib.clearsky.lookup_linke_turbidity(months, latitude, longitude, interp_turbidity=False)
    np.testing.assert_allclose(air_at(longitude, latitude, bounds).linke_turbidity[:, 0], expected, rtol=1e-6)


def test_turbidity_is_continuous_between_cells():
    turbidity = air_at(np.linspace(7, 8, 2401), 46.2, (6, 45, 9, 47)).linke_turbidity
    assert np.ptp(turbidity[6]) > 0.3 and np.abs(np.diff(turbidity)).max() < 0.01


def test_days_are_interpolated_as_pvlib_does():
    days = pd.to_datetime(["2021-01-02", "2021-04-30", "2021-12-30"])
    latitude, longitude = 12 + 1 / 24, -1 - 1 / 24
    air = Climatology.load(AtmosphereSettings(), BURKINA).daily(
        longitude, Atmosphere(latitude, 0, days.day_of_year.to_numpy())
    )
    np.testing.assert_allclose(
        air.linke_turbidity, pvlib.clearsky.lookup_linke_turbidity(days, latitude, longitude), atol=0.01
    )


def test_users_numbers_are_used():
    aod = np.linspace(0.1, 0.6, 12)
    air = air_at(0, 12, aod550=list(aod), angstrom_alpha=0.4, albedo=0.35)
    np.testing.assert_allclose(air.angstrom_beta[:, 0], pvlib.atmosphere.angstrom_aod_at_lambda(aod, 550, 0.4, 1000))
    assert (air.albedo == 0.35).all() and (air_at(0, 12, linke_turbidity=4).linke_turbidity == 4).all()


@pytest.mark.parametrize("cells", [20, 600])
def test_a_projected_raster_of_twelve_bands(tmp_path, cells):
    edges = np.linspace(0, 1e6, cells + 1)
    easting = np.tile((edges[1:] + edges[:-1]) / 2, (cells, 1))
    bands = (2 + 4e-6 * easting + np.arange(12)[:, None, None] / 10).astype("float32")
    path = write_raster(tmp_path / "linke.tif", bands, (0, 0.9e6, 1e6, 1.9e6), "EPSG:32630")
    (x,), _ = transform("EPSG:4326", "EPSG:32630", [-1.7], [12.3])
    turbidity = air_at(-1.7, 12.3, linke_turbidity=path).linke_turbidity[:, 0]
    np.testing.assert_allclose(turbidity, 2 + 4e-6 * x + np.arange(12) / 10, atol=0.005)


@pytest.mark.parametrize("west", [-180, 0])
@pytest.mark.parametrize("bounds", [(175, -20, 185, -15), (-179, -20, -170, -15)])
def test_a_world_raster_counts_longitude_either_way(tmp_path, west, bounds):
    longitude = np.radians(west + np.arange(360) + 0.5)
    path = write_raster(
        tmp_path / "a.tif", np.tile(0.5 + 0.4 * np.sin(longitude), (1, 180, 1)), (west, -90, west + 360, 90)
    )
    assert air_at(-176, -17, bounds, albedo=path).albedo == pytest.approx(
        0.5 + 0.4 * np.sin(np.radians(-176)), abs=1e-3
    )


def test_scaled_integers_with_gaps_are_filled_and_reported(tmp_path):
    counts = np.full((12, 10, 10), 300, "int16")
    counts[6, :, 5:] = -1
    path = write_raster(tmp_path / "albedo.tif", counts, (-5, 10, 0, 15), nodata=-1)
    with rasterio.open(path, "r+") as raster:
        raster.scales = [0.001] * 12
    np.testing.assert_allclose(air_at([-4, -1, 1.9], 12, albedo=path).albedo, 0.3, rtol=1e-5)
    (gaps,) = Climatology.load(AtmosphereSettings(albedo=path), (-5, 10, 5, 15)).notices
    assert "albedo.tif covers 48 %" in gaps.en  # half the area, less half of that in one month of twelve


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize(
    ("bands", "value", "bounds", "crs", "cause"),
    [
        (3, 0.2, BURKINA, "EPSG:4326", "3 bands"),
        (1, 20.0, BURKINA, "EPSG:4326", "between 0 and 1"),
        (1, 0.2, (50, 50, 60, 60), "EPSG:4326", "no value in the study's area"),
        (1, 0.2, BURKINA, None, "no CRS"),
    ],
)
def test_a_bad_raster_is_named_with_its_fault(tmp_path, bands, value, bounds, crs, cause):
    path = write_raster(tmp_path / "bad.tif", np.full((bands, 4, 4), value), bounds, crs)
    with pytest.raises(InputError, match=f"bad.tif.*{cause}"):
        air_at(0, 12, albedo=path)


def test_a_missing_or_unreadable_raster(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        air_at(0, 12, aod550=tmp_path / "aod.tif")
    (tmp_path / "aod.tif").write_text("0.3")
    with pytest.raises(InputError, match="cannot be read"):
        air_at(0, 12, aod550=tmp_path / "aod.tif")


@pytest.mark.parametrize(
    "settings",
    [
        {"albedo": 20},
        {"albedo": True},
        {"aod550": [0.2] * 11},
        {"linke_turbidity": float("nan")},
        {"linke_turbidity": 3, "aod550": 0.1},
    ],
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(ValidationError):
        AtmosphereSettings(**settings)
