"""Backgrounds from the study to the results."""

import hashlib

import numpy as np
import pytest

import sunzone
from sunzone.reporting.provenance import fingerprint, provenance
from sunzone.steps.inputs import read_inputs
from sunzone.study_file import load_study
from sunzone_base.messages import InputError
from tests.irradiance.background.grids import write_raster, yearly
from tests.irradiance.background.power_server import serving

QUICK = {"resolution": "20km", "products": "rasters", "layers": "ghi"}


@pytest.fixture
def rain_only(tmp_path):
    folder = tmp_path / "sheets"
    folder.mkdir()
    for name in ("a", "b"):
        (folder / f"{name}.csv").write_text(
            "-BEGIN HEADER-\nPRECTOTCORR  Precipitation (mm/day)\n-END HEADER-\nYEAR,DOY\n"
        )
    return folder


def test_a_background_is_found_beside_the_study_and_is_in_the_fingerprint(tmp_path):
    (tmp_path / "s.csv").write_text("station,latitude,longitude,tmax,tmin\nA,9,1,33,21\n")
    (tmp_path / "study.toml").write_text('stations = "s.csv"\n[[background]]\npath = "ghi.tif"\nunits = "kWh/m2/day"\n')
    prints = set()
    for share in (1, 1.01):
        path = write_raster(tmp_path / "ghi.tif", lambda *at, share=share: share * yearly(*at))
        origin = provenance(read_inputs(load_study(tmp_path / "study.toml")))
        (entry,) = (each for each in origin["inputs"] if each["role"] == "background")
        assert (entry["name"], entry["sha256"]) == ("ghi.tif", hashlib.sha256(path.read_bytes()).hexdigest())
        prints.add(fingerprint(origin, b""))
    assert len(prints) == 2


def test_without_a_usable_station_the_advice_names_power(rain_only):
    for stations in ([], [rain_only]):
        with pytest.raises(InputError, match="--background power"):
            read_inputs(load_study(country="Togo", stations=stations))


def test_powers_cells_give_zones_and_an_atlas_that_is_never_scored(monkeypatch, tmp_path, rain_only):
    with serving(monkeypatch, tmp_path / "cache") as server:
        results = sunzone.run(country="Gambia", stations=rain_only, background="power", out=tmp_path / "out", **QUICK)
    assert {query["parameters"] for query in server.asked} == {"ALLSKY_SFC_SW_DWN", "T2M", "T2M_RANGE", "RH2M"}
    assert sum(each["role"] == "background" for each in results.summary["inputs"]) == len(server.asked)
    stations, normals = results.table("stations"), results.table("normals")
    assert stations["station"].str.startswith("POWER 13.").all()
    assert (normals["tmax_c"] - normals["tmin_c"]).mean() == pytest.approx(6 + 0.4 * 13.5, abs=0.2)
    assert results.table("validation").empty and results.summary["background"]["from_cells"]
    assert {"from_cells", "not_read"} <= {warning["code"] for warning in results.summary["warnings"]}
    assert np.ravel(results.table("country")["ghi_kwh_m2_day"]) == pytest.approx(yearly(-15.4, 13.45), rel=3e-3)


def test_a_wrong_path_is_not_taken_for_a_lack_of_stations(monkeypatch, tmp_path):
    with serving(monkeypatch, tmp_path) as server, pytest.raises(InputError, match="mistyped"):
        read_inputs(load_study(country="Togo", stations=tmp_path / "mistyped.csv", background="power"))
    assert not server.asked
