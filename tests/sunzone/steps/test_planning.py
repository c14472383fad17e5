import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from pyproj import Geod

import sunzone
from sunzone_base.messages import InputError
from tests.gis.planning.synthetic import saved

LINE = shapely.LineString([(-4.3, 11.2), (-1.5, 12.4), (-0.1, 14.0)]).segmentize(0.002)
QUICK = {"resolution": "20km", "products": "rasters", "layers": "ghi", "measurements": []}


def sampled(results, layer, points):
    with rasterio.open(results.raster(layer)) as raster:
        return np.ravel(list(raster.sample(points.to_crs(raster.crs).get_coordinates().to_numpy())))


def test_a_run_with_power_lines_on_a_projected_grid(tmp_path):
    lines = saved(tmp_path / "lines.shp", [LINE], 3857, kV=[225])
    results = sunzone.run(sunzone.EXAMPLE, power_lines=lines, crs="EPSG:32630", out=tmp_path / "out", **QUICK)
    sites = gpd.read_file(results.folder / "atlas.gpkg", layer="sites")
    assert sites["rank"].tolist() == results.table("sites")["rank"].tolist() == list(range(1, 21))
    assert sites.lcoe_per_mwh.is_monotonic_increasing
    assert sites.area.to_numpy() / 1e6 == pytest.approx(sites.area_km2, rel=0.01)
    for site, centre in zip(sites.itertuples(), sites.centroid.to_crs(4326), strict=True):
        metres = Geod(ellps="WGS84").inv(*np.broadcast_arrays(centre.x, centre.y, *shapely.get_coordinates(LINE).T))[2]
        assert site.line_km == pytest.approx(metres.min() / 1000, abs=0.01)
    assert sampled(results, "pvout", sites.centroid) == pytest.approx(sites.pvout_kwh_kwp_day, rel=0.005)
    assert sampled(results, "grid_distance", sites.centroid) == pytest.approx(sites.line_km, abs=15)
    assert gpd.read_file(results.folder / "atlas.gpkg", layer="power_lines").voltage_kv.tolist() == [225]
    assert results.summary["planning"]["ranked_on"] == "cost"
    assert {"lines.shp", "lines.prj"} <= {file["name"] for file in results.summary["inputs"]}


def test_the_demo_plans_without_any_further_file(demo_results):
    sites, country = demo_results.table("sites"), demo_results.table("country").iloc[0]
    assert set(sites.region) <= set(demo_results.table("regions").region)
    assert sites.town.notna().all()
    assert sites.pvout_kwh_kwp_day.min() > country.pvout_p90 - 0.05
    assert demo_results.table("supply_curve").cumulative_gw.iloc[-1] == pytest.approx(country.capacity_gw)
    assert set(demo_results.table("next_stations").zone) == set(demo_results.table("zones").zone)

    days = demo_results.table("profiles").query("area == 'Burkina Faso'").pivot(index="month", columns="hour")
    hours = days.capacity_factor.to_numpy()
    assert hours.sum(axis=1) == pytest.approx(country.filter(regex=r"pvout_\d\d").to_numpy(float), rel=1e-4)
    assert set(hours.argmax(axis=1)) <= {11, 12}
    assert not hours[:, [*range(5), *range(19, 24)]].any()


def test_bad_power_lines_stop_a_run_before_it_writes(tmp_path):
    elsewhere = saved(tmp_path / "peru.geojson", [shapely.LineString([(-75, -10), (-74, -10)])])
    with pytest.raises(InputError, match=r"peru\.geojson.*from Burkina Faso"):
        sunzone.run(sunzone.EXAMPLE, power_lines=elsewhere, out=tmp_path / "out", **QUICK)
    with pytest.raises(InputError, match="--power-lines"):
        sunzone.run(sunzone.EXAMPLE, out=tmp_path / "out", **QUICK | {"layers": "lcoe"})
    assert not (tmp_path / "out").exists()
