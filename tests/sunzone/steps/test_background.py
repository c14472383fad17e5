"""Backgrounds from the study to the results."""

import hashlib
import json

import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely

import sunzone
from sunzone.reporting.provenance import fingerprint, provenance
from sunzone.steps.inputs import read_inputs
from sunzone.study_file import load_study
from sunzone_base.messages import InputError
from tests.irradiance.background.grids import SEASONS, write_raster, yearly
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


def test_the_atlas_keeps_a_fine_backgrounds_detail_shade_and_dni(tmp_path):
    def gorges(longitude, latitude):
        return np.abs(np.sin(np.pi * longitude / 0.04)) + 0 * latitude

    def ghi(*at):
        return yearly(*at) * (0.9 + 0.1 * gorges(*at))

    cells = {"box": (0.8, 8.8, 1.3, 9.3), "step": 0.0025}
    write_raster(tmp_path / "atlas" / "GHI.tif", ghi, **cells)
    write_raster(tmp_path / "atlas" / "DNI.tif", lambda *at: 0.6 * ghi(*at), **cells)
    dem = write_raster(tmp_path / "dem.tif", lambda *at: 200 + 1500 * gorges(*at), **cells)
    (tmp_path / "land.geojson").write_text(json.dumps(shapely.geometry.mapping(shapely.box(1, 9, 1.1, 9.05))))
    station = {"station": "A", "latitude": 9.02, "longitude": 1.02, "month": range(1, 13)}
    pd.DataFrame(station | {"tmax": 28 + SEASONS, "tmin": 18 - SEASONS}).to_csv(tmp_path / "a.csv", index=False)
    files = {"stations": tmp_path / "a.csv", "boundary": tmp_path / "land.geojson", "background": tmp_path / "atlas"}
    settings = QUICK | {"resolution": "300m", "layers": "ghi,dni", "dem": dem, "terrain": True}
    sunzone.run(out=tmp_path / "out", **files, **settings)
    expected = ghi(*np.meshgrid(np.arange(1.00125, 1.1, 0.0025), np.arange(9.04875, 9, -0.0025)))
    for name, share in (("ghi", 1), ("dni", 0.6)):
        with rasterio.open(tmp_path / "out" / "rasters" / f"{name}.tif") as raster:
            assert raster.read(1) == pytest.approx(share * expected, rel=0.01)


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
    assert tmp_path.name not in str(results.summary)
    assert np.ravel(results.table("country")["ghi_mean"]) == pytest.approx(yearly(-15.4, 13.45), rel=3e-3)


def test_a_wrong_path_is_not_taken_for_a_lack_of_stations(monkeypatch, tmp_path):
    with serving(monkeypatch, tmp_path) as server, pytest.raises(InputError, match="mistyped"):
        read_inputs(load_study(country="Togo", stations=tmp_path / "mistyped.csv", background="power"))
    assert not server.asked
