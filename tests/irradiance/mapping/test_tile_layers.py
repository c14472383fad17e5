"""What reaches a tile: a background's detail, DNI and shade, a zone's beam model, and far stations' sunshine."""

import numpy as np
import pandas as pd
import pytest
import rasterio
from rasterio.windows import Window

import sunzone
from gis.geometry.sphere import Places
from gis.relief.terrain import Terrain
from irradiance.atmosphere import sun
from irradiance.mapping.estimate import Estimate, ZoneModels
from irradiance.models.catalogue import Model, get_model
from irradiance.models.clearsky.terms import Irradiance
from irradiance.pv.shading import shade, without_shade_twice
from sunzone_base.arrays import yearly_mean
from tests.sunzone.highlands import highlands_job, job_of, write_background, write_highlands

CORNER, WINDOW = (2.0, 11.0), Window(260, 200, 40, 30)


def in_window(job, raster):
    longitude, latitude = (each.ravel() for each in np.broadcast_arrays(*job.ground.grid.lonlat(WINDOW)))
    with rasterio.open(raster["path"]) as source:
        return np.reshape(list(source.sample(zip(longitude, latitude, strict=True))), (WINDOW.height, WINDOW.width))


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plain")
    ghi = write_background(folder, *CORNER)
    job = highlands_job(folder, *CORNER, relief=0.01, background=ghi)
    return job, job(WINDOW).layers, in_window(job, ghi)


def test_every_layer_follows_a_backgrounds_fine_detail(plain):
    job, layers, background = plain
    power = job.estimate.clear_sky_index.detail_power
    # The beam goes with the square of GHI, whether or not sunshine is recorded.
    for name, elasticity in {"ghi": 1, "dni": 2, "gti": 1, "pvout": 1}.items():
        year = np.log(yearly_mean(layers[name])).ravel()
        assert np.polyfit(np.log(background).ravel(), year, 1)[0] == pytest.approx(elasticity * power, rel=0.15)
        assert np.corrcoef(np.log(background).ravel(), year)[0, 1] > 0.95


def test_the_adjustment_is_the_atlas_over_the_background(plain):
    _, layers, background = plain
    assert np.abs(layers["ghi_adjustment"] - 100 * (yearly_mean(layers["ghi"]) / background - 1)).mean() < 1


def test_without_a_background_there_is_no_adjustment(tmp_path):
    settings = write_highlands(tmp_path, *CORNER) | {"background": "none"}
    assert "ghi_adjustment" not in sunzone.load_study(**settings).raster_layers
    with pytest.raises(sunzone.InputError, match="Leave out --background none"):
        job_of(sunzone.load_study(**settings, layers="ghi_adjustment"))


def test_a_dni_background_keeps_its_ratio_to_ghi(plain, tmp_path):
    both = [write_background(tmp_path, *CORNER), write_background(tmp_path, *CORNER, "DNI.tif", scale=0.7)]
    layers = highlands_job(tmp_path, *CORNER, relief=0.01, background=both)(WINDOW).layers
    assert yearly_mean(layers["dni"]) / yearly_mean(layers["ghi"]) == pytest.approx(0.7, rel=0.01)
    np.testing.assert_allclose(layers["ghi"], plain[1]["ghi"], rtol=1e-5)
    assert abs(np.mean(yearly_mean(plain[1]["dni"]) / yearly_mean(plain[1]["ghi"])) - 0.7) > 0.05


def test_the_beam_is_that_of_the_zones_beam_model(plain):
    index, bird = plain[0].estimate.clear_sky_index, get_model("bird_hulstrom")

    def dimmer_beam(zenith_deg, air):
        ghi, dni, dhi = bird.function(zenith_deg, air)
        return Irradiance(ghi, 0.8 * dni, dhi + 0.2 * (ghi - dhi))

    dimmer = Model("dimmer", "clear_sky", dimmer_beam, (), "", "user")
    usual, found = (
        Estimate.of(index, [ZoneModels(bird, bird, beam)], None).layers(index.stations, ["dni"])
        for beam in (bird, dimmer)
    )
    np.testing.assert_allclose(found["dni"], 0.8 * usual["dni"], rtol=0.001)
    np.testing.assert_array_equal(found["ghi"], usual["ghi"])


def test_hours_add_up_to_the_day_and_afternoons_are_warmer(plain):
    job, stations = plain[0], plain[0].estimate.clear_sky_index.stations[:3]
    hours = job.estimate.hourly_pvout(stations, job.system)
    assert hours.sum(axis=0) == pytest.approx(job.estimate.layers(stations, ["pvout"], job.system)["pvout"])
    assert not hours[:5].any() and not hours[19:].any() and set(hours.argmax(axis=0).flat) == {11}
    assert np.all((hours[14] < hours[9]) & (hours[14] > 0.95 * hours[9]))


@pytest.mark.parametrize("column", ["sunshine_h_day", "ghi_kwh_m2_day"])
def test_a_record_changes_no_beam_far_away(column):
    """Neither the only sunshine record, nor the only pyranometer among sunshine recorders, 2,200 km away."""
    latitude = np.array([-9.0, -9.5, -8.5, -9.2, -29.0])[:, None]
    days, day_h = sun.KLEIN_DAYS, sun.day_length_h(latitude, sun.KLEIN_DAYS)
    table = {
        "station": np.array(list("ABCDF"))[:, None],
        "latitude": latitude,
        "longitude": np.array([-40.0, -41, -40.5, -39.5, -50])[:, None],
        "month": np.arange(1, 13),
        "ghi_kwh_m2_day": 0.55 * sun.extraterrestrial_kwh_m2_day(latitude, days),
        "sunshine_h_day": 0.6 * day_h,
    }
    normals = pd.DataFrame({name: np.broadcast_to(values, (5, 12)).ravel() for name, values in table.items()})
    normals.loc[normals.station != "F", column] = np.nan

    def beam_share(normals):
        study = sunzone.load_study(stations=normals, country="BRA", resolution="100km", background="none", zones=1)
        here = Places(np.array([-40.3]), np.array([-9.1]), np.array([400.0]))
        layers = job_of(study).estimate.layers(here, ["dni"])
        return layers["dni"] if column == "ghi_kwh_m2_day" else layers["dni"] / layers["ghi"] ** 2

    without = normals.assign(**{column: np.nan})
    np.testing.assert_allclose(beam_share(normals), beam_share(without), rtol=0.001)


def valley(cells_across, share=1.0, monthly=False):
    """GHI, shaded and then restored, of level ground with a valley three cells wide. In the open it is 4."""
    horizon = np.zeros((72, 21, 21), np.float32)
    horizon[:, 9:12] = 0.7
    values = {"ghi": 4, "dni": 5, "dif": 1.5, "clearsky_ghi": 6}
    layers = {name: np.full((12, 21, 21), value, np.float32) for name, value in values.items()}
    shaded = shade(layers, Terrain(*np.zeros((2, 21, 21), np.float32), horizon), np.full((21, 1), 30.0))
    layers["_shade_in_background"] = np.full((21, 21), share, np.float32)
    return shaded["ghi"], without_shade_twice(layers, shaded, cells_across, monthly=monthly)["ghi"]


def test_a_yearly_backgrounds_shade_is_not_applied_twice_but_falls_in_winter():
    shaded, ghi = valley(1)
    assert yearly_mean(shaded)[10, 10] < 3.2
    assert yearly_mean(ghi) == pytest.approx(4, rel=1e-4) and ghi[11, 10, 10] < 4 < ghi[5, 10, 10]


def test_a_monthly_backgrounds_shade_stays_in_its_months():
    assert valley(1, monthly=True)[1] == pytest.approx(4, rel=1e-4)


def test_shade_finer_than_the_background_is_applied_and_keeps_its_mean():
    year = yearly_mean(valley(9)[1])
    assert year[10, 10] < 0.8 * year[7, 10] and year.mean() == pytest.approx(4, rel=0.005)


def test_where_the_background_has_no_shade_all_of_it_is_applied():
    assert np.array_equal(*valley(1, share=0))
