"""Real networks through the same call as the example."""

import numpy as np
import pytest
import rasterio

import sunzone
from sunzone.steps import validation
from tests.sunzone.networks import cells

pytestmark = pytest.mark.samples

# File, a projected CRS, cell size, area in km², and the Global Solar Atlas's national mean GHI.
NETWORKS = {
    "Switzerland": ("switzerland_meteoswiss.csv", "EPSG:2056", "3km", 41_285, 3.36),
    "Netherlands": ("netherlands_knmi.csv", "EPSG:28992", "3km", 37_400, 2.86),
    "Brazil": ("brazil_inmet.csv", "EPSG:5880", "30km", 8_510_000, 5.28),
}


@pytest.fixture(scope="module", params=NETWORKS)
def atlases(request, samples, tmp_path_factory):
    file, projected, resolution, *_ = NETWORKS[request.param]
    study = sunzone.load_study(
        stations=samples / "networks" / file,
        country=request.param,
        resolution=resolution,
        layers=["ghi", "pvout", "zones"],
        products="rasters",
    )
    on_projected = sunzone.run(study, crs=projected, out=tmp_path_factory.mktemp("out"))
    with pytest.MonkeyPatch.context() as patch:  # the folds take most of the time, and use no grid
        patch.setattr(validation, "hold_out", lambda *_: on_projected.table("held_out"))
        return request.param, sunzone.run(study, out=tmp_path_factory.mktemp("out")), on_projected


def test_both_grids_give_the_same_country(atlases):
    country, in_degrees, projected = atlases
    _, crs, _, area_km2, atlas_ghi = NETWORKS[country]
    with rasterio.open(projected.raster("ghi")) as raster:
        assert raster.crs.to_string() == crs
    headline = in_degrees.summary["headline"]
    assert projected.summary["headline"] == pytest.approx(headline, rel=0.01)
    assert headline["area_km2"] == pytest.approx(area_km2, rel=0.02)
    # Brazil's network reads below the satellite, and the Swiss one includes summits above the clouds.
    assert headline["ghi_kwh_m2_day"] == pytest.approx(atlas_ghi, rel=0.1)
    assert np.array_equal(np.isfinite(cells(projected, "pvout")), np.isfinite(cells(projected, "zones")))


def test_held_out_stations_are_better_served_than_by_inverse_distance(atlases):
    scores = atlases[2].summary["validation"]
    assert scores["monthly_rmse_pct"] < scores["idw_monthly_rmse_pct"]
    assert scores["within_90_pct"] > 80


def test_far_overseas_territories_are_left_out_with_a_notice(atlases):
    country, results, _ = atlases
    codes = [warning["code"] for warning in results.summary["warnings"]]
    west = results.features("boundary").total_bounds[0]
    assert ("territories_left_out" in codes and west > 3) if country == "Netherlands" else "few_stations" not in codes
