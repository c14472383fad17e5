import datetime
import io
import json

import numpy as np
import pandas as pd
import pvlib
import pytest
import rasterio
from hypothesis import given
from hypothesis import strategies as st
from rasterio.transform import from_bounds
from typer.testing import CliRunner

from irradiance.models.catalogue import models
from irradiance.models.transposition import FACADES
from sunzone.cli import app
from sunzone.one_place import site
from sunzone_base.messages import InputError

OUAGADOUGOU, MAHAJANGA, NOUAKCHOTT = (12.37, -1.53), (-15.67, 46.35), (18.153, -15.983)
GHI, DNI = np.linspace(5, 5.55, 12), np.linspace(4.4, 3.3, 12)


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def walls(place, **options):
    months = site(*place, **options).months.set_index("month")
    return months.rename(columns=lambda name: name.removesuffix("_kwh_m2_day"))[list(FACADES)]


def make_atlas(folder, layers, bounds=(-3, 11, 0, 14), crs="EPSG:4326", **summary):
    (folder / "rasters").mkdir()
    for name, months in layers.items():
        bands = np.tile(months[:, None, None], (1, 3, 3))
        bands[:, 0, 0] = -9999
        path = folder / "rasters" / f"{name}_monthly.tif"
        with rasterio.open(path, "w", "GTiff", 3, 3, 12, crs, from_bounds(*bounds, 3, 3), "float32", -9999) as raster:
            raster.write(bands)
    (folder / "summary.json").write_text(json.dumps({"format_version": 1, "layers": dict.fromkeys(layers), **summary}))
    return folder


def test_at_ouagadougou_the_south_wall_peaks_in_december():
    found = walls(OUAGADOUGOU)
    assert found["south"].idxmax() == 12 and found.loc[12].idxmax() == "south"


def test_at_mahajanga_the_north_wall_leads_in_june():
    assert walls(MAHAJANGA).loc[6].idxmax() == "north"


def test_nouakchott_needs_no_station_file():
    months = pd.read_csv(io.StringIO(run("site", *NOUAKCHOTT, "--csv")))
    assert months["month"].tolist() == list(range(1, 13))
    assert (months["ghi_kwh_m2_day"] / months["extraterrestrial_kwh_m2_day"]).between(0.62, 0.76).all()


def test_a_date_agrees_with_pvlib_hour_by_hour():
    options = {"model": "ineichen", "linke_turbidity": 4, "elevation_m": 0, "tilted_model": "perez", "albedo": 0.25}
    hours = site(*MAHAJANGA, date="2023-10-20", tilt_deg=40, azimuth_deg=70, **options).hours.query("zenith_deg < 80")
    times = pd.Timestamp("2023-10-20", tz="UTC") + pd.to_timedelta(hours["utc_hour"].to_numpy(), unit="h")
    place, extra = pvlib.location.Location(*MAHAJANGA, altitude=0), pvlib.irradiance.get_extra_radiation(times, 1367)
    clear, sun = place.get_clearsky(times, linke_turbidity=4, dni_extra=extra), place.get_solarposition(times)
    plane = pvlib.irradiance.get_total_irradiance(
        40, 70, sun["zenith"], sun["azimuth"], **clear, dni_extra=extra, model="perez"
    )
    np.testing.assert_allclose(hours["ghi_w_m2"], clear["ghi"], atol=2)
    np.testing.assert_allclose(hours["tilted_w_m2"], plane["poa_global"], atol=4)
    assert hours.set_index("solar_hour")["zenith_deg"].idxmin() == 12


def test_a_plane_faces_the_equator_by_default():
    june = site(*MAHAJANGA, tilt_deg=90).months.iloc[5]
    assert june["tilted_kwh_m2_day"] == june["north_kwh_m2_day"]


@pytest.mark.parametrize("spectral_model", ["bird_riordan_spectrl2", "leckner"])
def test_transmittances_and_spectrum_account_for_the_beam(spectral_model):
    found = site(*NOUAKCHOTT, month=4, hour=10, spectral_model=spectral_model)
    dni = found.hours.set_index("solar_hour").loc[10, "dni_w_m2"]
    through = found.transmittance.set_index("solar_hour").loc[10, "rayleigh":"aerosol"]
    assert 0.9662 * pvlib.irradiance.get_extra_radiation(105, 1367) * through.prod() == pytest.approx(dni)
    assert np.trapezoid(found.spectrum["dni_w_m2_nm"], found.spectrum["wavelength_nm"]) == pytest.approx(dni, rel=0.05)
    assert len(found.notices) == (spectral_model == "leckner")


@pytest.mark.parametrize("tilted_model", [model.name for model in models("tilted")])
def test_the_pole_has_no_holes(tilted_model):
    found = site(-90, 0, tilt_deg=30, tilted_model=tilted_model, model="lacis_hansen")
    assert found.months.notna().all(axis=None) and found.hours.notna().all(axis=None)
    assert found.months["ghi_kwh_m2_day"][5] == 0 and found.months["ghi_kwh_m2_day"][11] > 9


@given(
    place=st.tuples(st.floats(-90, 90), st.floats(-180, 360)),
    day=st.dates(datetime.date(1900, 1, 1), datetime.date(2100, 12, 31)),
    elevation_m=st.floats(-450, 8900),
    model=st.sampled_from(models("clear_sky")),
    tilted=st.sampled_from(models("tilted")),
    tilt_deg=st.floats(0, 180),
)
def test_any_day_anywhere_is_physical(place, day, elevation_m, model, tilted, tilt_deg):
    options = {"model": model.name, "tilted_model": tilted.name, "tilt_deg": tilt_deg}
    curves = site(*place, date=day, elevation_m=elevation_m, **options).curves
    light = curves.filter(like="_w_m2")
    assert (light >= 0).all(axis=None) and not light[curves["zenith_deg"] >= 90].any(axis=None)
    assert (curves["ghi_w_m2"] <= 1415 * np.cos(np.radians(curves["zenith_deg"])).clip(0)).all()
    assert curves["zenith_deg"][144] == pytest.approx(curves["zenith_deg"].min(), abs=0.25)  # solar noon


def test_a_folder_without_an_atlas_is_refused(tmp_path):
    (tmp_path / "summary.json").write_text(json.dumps({"format_version": 1, "command": "rank"}))
    with pytest.raises(InputError, match="sunzone run"):
        site(*OUAGADOUGOU, atlas=tmp_path)


@pytest.mark.parametrize(
    ("place", "grid"),
    [
        (OUAGADOUGOU, {}),
        (OUAGADOUGOU, {"bounds": (5e5, 12e5, 8e5, 15e5), "crs": "EPSG:32630"}),
        ((13, -179), {"bounds": (179, 11, 182, 14)}),
    ],
)
def test_an_atlas_gives_its_own_totals(tmp_path, place, grid):
    found = site(*place, atlas=make_atlas(tmp_path, {"ghi": GHI, "dni": DNI}, **grid), tilt_deg=0)
    for name, expected in {"ghi": GHI, "dni": DNI, "tilted": GHI}.items():
        np.testing.assert_allclose(found.months[f"{name}_kwh_m2_day"], expected, rtol=1e-4)
    np.testing.assert_allclose(found.hours.groupby("month")["ghi_w_m2"].sum() / 1000, GHI, rtol=0.015)


def test_a_date_in_an_atlas_without_dni_or_its_albedo_raster(tmp_path):
    atlas = make_atlas(tmp_path, {"ghi": GHI}, settings={"atmosphere": {"albedo": "gone.tif", "aod550": 0.3}})
    found = site(*OUAGADOUGOU, atlas=atlas, date="2025-06-15", linke_turbidity=5)
    assert found.months["ghi_kwh_m2_day"].item() == pytest.approx(GHI[5], rel=0.01)
    assert [message.code for message in found.notices] == ["site_raster_missing", "site_beam_estimated"]


def test_the_demo_gives_the_cells_own_diffuse_and_tilted_irradiation(demo_results):
    def cell(layer, monthly=True):
        with rasterio.open(demo_results.raster(layer, monthly=monthly)) as raster:
            return next(raster.sample([OUAGADOUGOU[::-1]]))

    months = site(*OUAGADOUGOU, atlas=demo_results.folder, tilt_deg=float(cell("opta", monthly=False)[0])).months
    np.testing.assert_allclose(months["dhi_kwh_m2_day"], cell("dif"), rtol=0.01)
    np.testing.assert_allclose(months["tilted_kwh_m2_day"], cell("gti"), rtol=0.01)
    assert months["south_kwh_m2_day"].idxmax() == 11


def test_the_printed_year_weighs_the_months_by_their_days():
    *_, last = run("site", 60, 10).splitlines()
    months = site(60, 10).months["ghi_kwh_m2_day"].to_numpy()
    assert last.split()[:2] == ["year", f"{months[pd.date_range('2021', '2024-12-31').month - 1].mean():.2f}"]


def test_the_polar_night_is_said_in_words():
    assert "The sun does not rise" in run("site", 85, 0, "--date", "2024-12-21", "--show", "hours")


def test_a_decimal_comma_is_explained():
    with pytest.raises(InputError, match="decimal point"):
        run("site", "12,37", "-1,53")


@pytest.mark.parametrize(("place", "end"), [((13.9, -2.9), "one cell farther in"), ((-1.53, 12.37), "clear sky")])
def test_a_place_outside_the_atlas_is_refused(tmp_path, place, end):
    with pytest.raises(InputError, match=f"outside the atlas.*{end}.$"):
        site(*place, atlas=make_atlas(tmp_path, {"ghi": GHI}))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"latitude": 120}, "Latitude comes first"),
        ({"latitude": float("nan")}, "latitude cannot be nan"),
        ({"date": "21/06/2024"}, "2024-06-21"),
        ({"date": "2024-06-21", "month": 6}, "not both"),
        ({"azimuth_deg": 90}, "needs a tilt"),
        ({"azimuth_deg": -90, "tilt_deg": 10}, "clockwise from north"),
        ({"model": "hussain"}, "no clear-sky model"),
        ({"albedo": 20}, "between 0 and 1"),
        ({"tilt": 10}, "no option 'tilt'"),
        ({"atlas": "nowhere"}, "summary.json"),
    ],
)
def test_bad_requests_are_explained(options, words):
    with pytest.raises(InputError, match=words):
        site(**{"latitude": 12, "longitude": 0} | options)


@pytest.mark.parametrize("shown", ["months", "hours", "transmittance", "spectrum"])
def test_each_table_prints_in_french_within_80_columns(shown):
    table = run("site", *MAHAJANGA, "--show", shown, "--month", 6, "--tilt", 20, "--lang", "fr").splitlines()[3:]
    assert table[0].startswith("mois") and len(table) > 10 and max(map(len, table)) <= 80


@pytest.mark.parametrize("arguments", [NOUAKCHOTT, (85, 0, "--date", "2024-12-21")])
def test_out_writes_tables_and_a_figure(tmp_path, arguments):
    run("site", *arguments, "--out", tmp_path)
    tables = {f"site_{name}.csv" for name in ("months", "hours", "transmittance", "spectrum")}
    assert {path.name for path in tmp_path.iterdir()} == {"site.png", "site.svg", *tables}


def test_models_lists_the_catalogue_and_marks_what_is_unconfirmed():
    listed = {model["name"]: model for model in json.loads(run("models", "--json"))}
    assert list(listed["hussain"]) == ["name", "kind", "inputs", "reference", "status"]
    unconfirmed = {name.split(":")[0] for name, model in listed.items() if model["status"] == "unconfirmed"}
    assert unconfirmed == {"liu_jordan", "ghouard", "linke_factor", "garg_garg", "hussain", "leckner"}
    assert set(listed) < set(run("models").split())
