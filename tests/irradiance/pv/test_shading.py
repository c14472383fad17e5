import importlib
import shutil

import numpy as np
import pvlib
import pytest
import rasterio
from rasterio.windows import Window

from gis.relief import terrain as terrain_module
from gis.relief.terrain import AZIMUTHS, Terrain, read_terrain
from irradiance.atmosphere import sun
from irradiance.atmosphere.mean_days import MEAN_DAYS
from irradiance.pv.shading import shade
from irradiance.pv.shadows import cast_shadows
from sunzone_base.arrays import yearly_mean
from tests.gis.landscapes import FRAMES, Landscape, mountains

MONTHLY = {"ghi": 4, "dni": 5, "dif": 1.5, "clearsky_ghi": 6, "gti": 5, "pvout": 4}
EXTRAS = {"_sunward_share": 0.75, "_ground_share": 0.02}


def layers_like(cells, tilt_deg=35, **values):
    monthly = {name: np.full((12, *cells), value, np.float32) for name, value in (MONTHLY | EXTRAS | values).items()}
    return monthly | {"_tilt_deg": np.full(cells, tilt_deg, np.float32)}


def one_cell(horizon_tan, rise_east=0.0, rise_north=0.0):
    horizon = np.broadcast_to(np.float32(horizon_tan), AZIMUTHS).reshape(-1, 1, 1)
    return Terrain(np.float32([[rise_east]]), np.float32([[rise_north]]), horizon)


def moment_by_moment(horizon_tan, latitude_deg, tilt_deg, azimuth_deg):
    """Shares of the beam that are left, by pvlib's geometry in float64, for horizons of (azimuths, n)."""
    latitude, hour = np.radians(latitude_deg), np.radians(np.arange(-179.99, 180, 0.02))
    compass = np.linspace(0, 360, len(horizon_tan), endpoint=False)
    months = []
    for declination in np.radians(sun.declination_deg(MEAN_DAYS[:, 0])):
        zenith = pvlib.solarposition.solar_zenith_analytical(latitude, hour, declination)
        azimuth = pvlib.solarposition.solar_azimuth_analytical(latitude, hour, declination, zenith)
        zenith, azimuth = np.degrees(zenith[zenith < np.pi / 2]), np.degrees(azimuth[zenith < np.pi / 2])
        up = np.cos(np.radians(zenith))
        dni = np.exp(-3 / (0.9 + 9.4 * up))
        plane = dni * pvlib.irradiance.aoi_projection(tilt_deg, azimuth_deg, zenith, azimuth).clip(0)
        horizon = np.array([np.interp(azimuth, compass, cell, period=360) for cell in horizon_tan.T])
        lit = np.tan(np.radians(90 - zenith)) > horizon
        shares = [lit @ beam / (beam.sum() or 1) for beam in (dni, dni * up, plane)]
        months.append([*shares, lit @ plane / (dni @ up)])
    return dict(zip(["normal", "horizontal", "plane", "plane_over_level"], np.swapaxes(months, 0, 1), strict=True))


@pytest.mark.parametrize("latitude_deg", [-89.9, -33, 0, 12, 65, 78])
def test_open_level_ground_changes_nothing(latitude_deg):
    layers = layers_like((1, 1))
    shaded = shade(layers, one_cell(0), np.array([[latitude_deg]]))
    for name in MONTHLY:
        assert shaded[name] == pytest.approx(layers[name], rel=1e-6)
    assert shaded["slope_gi"] == pytest.approx(layers["ghi"], rel=1e-6)


@pytest.mark.parametrize("frame", ["degrees_north", "degrees_south", "utm_south", "mercator"])
@pytest.mark.parametrize("facing_deg", [0, 100, 180])
def test_beam_on_a_plane_slope_is_pvlibs(tmp_path, frame, facing_deg):
    down_east = np.tan(np.radians(25)) * np.sin(np.radians(facing_deg))
    down_north = np.tan(np.radians(25)) * np.cos(np.radians(facing_deg))
    land = Landscape(tmp_path, frame, lambda east, north: 3000 - down_east * east - down_north * north, size=21)
    latitude = land.latitude[10:11, 10:11]
    beam_alone = layers_like((1, 1), ghi=1, dif=0, dni=20, _albedo=0)
    found = shade(beam_alone, read_terrain(land.elevation, land.grid, land.middle), latitude)["slope_gi"]
    expected = moment_by_moment(np.zeros((4, 1)), latitude.item(), 25, facing_deg)["plane_over_level"]
    assert found.ravel() == pytest.approx(expected.ravel(), rel=0.002, abs=0.002)


def test_an_overcast_slope_gets_the_isotropic_sky_and_the_grounds_reflection():
    rise = np.tan(np.radians(30))
    slope = one_cell(np.maximum(rise * np.sin(np.linspace(0, 2 * np.pi, AZIMUTHS, endpoint=False)), 0), rise)
    shaded = shade(layers_like((1, 1), ghi=2, dif=2, dni=0, _albedo=0.6), slope, np.array([[46.0]]))
    reflected = pvlib.irradiance.get_ground_diffuse(30, shaded["ghi"], 0.6)
    assert shaded["slope_gi"] == pytest.approx(pvlib.irradiance.isotropic(30, 2) + reflected, rel=1e-4)


@pytest.mark.parametrize(("latitude_deg", "side", "winter", "summer"), [(46, -1, 11, 5), (-46, 1, 5, 11)])
def test_a_wall_towards_the_equator_hides_the_winter_sun_only(latitude_deg, side, winter, summer):
    wall = one_cell(np.maximum(side * np.cos(np.linspace(0, 2 * np.pi, AZIMUTHS, endpoint=False)), 0) * 0.6)
    shaded = shade(layers_like((1, 1)), wall, np.array([[latitude_deg]]))
    assert shaded["dni"][winter].item() == pytest.approx(0, abs=1e-5)
    assert shaded["dni"][summer].item() == pytest.approx(5)
    assert shaded["ghi"][winter].item() == pytest.approx(shaded["dif"][winter].item(), abs=1e-5)
    assert 0.15 < shaded["gti"][winter].item() / 5 < 0.25  # all that came from the sun's direction is gone
    assert shaded["pvout"] / 4 == pytest.approx(shaded["gti"] / 5)


@pytest.fixture(scope="module")
def alps(tmp_path_factory):
    land = Landscape(tmp_path_factory.mktemp("alps"), "degrees_north", mountains, size=61)
    return land, read_terrain(land.elevation, land.grid, land.window)


@pytest.mark.parametrize("latitude_deg", [-28.001, 5.001, 37.001, 46.001, 55.001, 65.001])
def test_time_steps_and_float32_stay_near_a_fine_evaluation(alps, latitude_deg):
    horizon = alps[1].horizon_tan[:, ::6, ::6].reshape(AZIMUTHS, -1)
    cells = np.ones(horizon.shape[1])
    found = cast_shadows(horizon, cells > 0, latitude_deg * cells, 35 * cells)._asdict()
    expected = moment_by_moment(horizon.astype(float), latitude_deg, 35, 180 * (latitude_deg > 0))
    for name in ("normal", "horizontal", "plane"):
        assert np.abs(found[name] - expected[name]).max() < 0.002


def test_azimuths_and_strides_stay_near_a_fine_search(alps, monkeypatch):
    land, terrain = alps
    monkeypatch.setattr(terrain_module, "_STRIDE_GROWTH", 0)
    monkeypatch.setattr(terrain_module, "_ON_THE_RAY", 1e-6)
    monkeypatch.setattr(terrain_module, "REACH_M", 7500)  # the DEM's diagonal
    layers = layers_like(land.latitude.shape)
    found = shade(layers, terrain, land.latitude)
    expected = shade(layers, read_terrain(land.elevation, land.grid, land.window, azimuths=360), land.latitude)
    for name in ("ghi", "dni", "gti", "slope_gi"):
        error = (found[name] - expected[name]) / layers.get(name, layers["ghi"])
        error = error[:, 5:-5, 5:-5]  # at its edge the DEM cuts the horizon off sharply
        assert np.sqrt(np.mean(error**2)) < 0.002
        assert np.abs(yearly_mean(error)).max() < 0.01


@pytest.mark.parametrize("latitude_deg", [12.0, 30.0, 46.0])
def test_longer_strides_over_gentle_hills_change_little(tmp_path, monkeypatch, latitude_deg):
    monkeypatch.setitem(FRAMES, "hills", ("EPSG:4326", (0.0, latitude_deg), 0.001))
    land = Landscape(tmp_path, "hills", lambda east, north: mountains(east, north) / 10)
    layers = layers_like(land.latitude.shape)
    found = shade(layers, read_terrain(land.elevation, land.grid, land.window), land.latitude)
    monkeypatch.setattr(terrain_module, "_STRIDE_GROWTH", 0)
    monkeypatch.setattr(terrain_module, "_ON_THE_RAY", 1e-6)
    monkeypatch.setattr(terrain_module, "_MOST_AZIMUTHS_SKIPPED", 1)
    expected = shade(layers, read_terrain(land.elevation, land.grid, land.window), land.latitude)
    for name in ("ghi", "dni", "gti", "slope_gi"):
        np.testing.assert_allclose(found[name], expected[name], rtol=0.002)


@pytest.mark.parametrize("shift_deg", [-80, -46, 0, 20.5, 33])
def test_shade_only_takes_away_and_keeps_the_layers_in_order(alps, shift_deg):
    land, terrain = alps
    layers = layers_like(land.latitude.shape, clearsky_ghi=4.01)
    shaded = shade(layers, terrain, land.latitude + shift_deg)
    for name in MONTHLY:
        assert np.all((shaded[name] >= 0) & (shaded[name] <= layers[name] * (1 + 1e-6)))
    assert np.all((shaded["dif"] <= shaded["ghi"]) & (shaded["ghi"] <= shaded["clearsky_ghi"]))
    assert np.all((shaded["slope_gi"] >= 0) & (shaded["slope_gi"] < 25))


def test_a_cell_is_shaded_alike_alone_and_in_company(alps):
    land, terrain = alps
    whole = shade(layers_like(land.latitude.shape), terrain, land.latitude)
    for keep in (np.s_[7, 9], np.s_[20:40, 3:8], np.s_[0:0]):
        outside = np.full(land.latitude.shape, np.nan, np.float32)
        outside[keep] = 0
        layers = {name: values + outside for name, values in layers_like(outside.shape).items()}
        part = shade(layers, terrain, land.latitude)
        for name in [*MONTHLY, "slope_gi"]:
            np.testing.assert_allclose(part[name], whole[name] + outside, atol=1e-5)


@pytest.mark.grass
@pytest.mark.samples
@pytest.mark.skipif(not shutil.which("grass"), reason="GRASS GIS is not installed")
def test_beam_on_zions_slopes_follows_r_sun(samples, tmp_path, monkeypatch, pytestconfig):
    monkeypatch.syspath_prepend(pytestconfig.rootpath / "benchmarks")
    benchmark = importlib.import_module("terrain")
    dem, canyon = tmp_path / "canyon.tif", Window(150, 130, 220, 220)
    with rasterio.open(samples / "gis" / "zion_srtm.tif") as zion:
        part = {"width": canyon.width, "height": canyon.height, "transform": zion.window_transform(canyon)}
        with rasterio.open(dem, "w", **zion.profile | part) as raster:
            raster.write(zion.read(window=canyon))
    # In degrees, r.sun's own shadows are sound only in winter.
    for source, month in [(samples / "gis" / "zion_srtm.tif", 12), (benchmark.in_utm(dem, tmp_path / "utm.tif"), 6)]:
        found = benchmark.agreement(source, [month], tmp_path).iloc[0]
        assert found.correlation >= 0.98
        assert abs(found.bias_pct) < 2.5
