"""`--terrain` from the study to the rasters, on a plateau that ends in a cliff."""

import json

import numpy as np
import pytest
import rasterio
import shapely
from affine import Affine
from pyproj import Transformer

import sunzone
from irradiance.mapping import tiles as cells
from outputs.rasters.tiling import TilingOptions, write_rasters
from outputs.results.workspace import Workspace
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import read_inputs
from sunzone.steps.mapping import Mapping
from tests.sunzone.highlands import write_highlands
from tests.sunzone.rasters import assert_same_rasters

CLIFF_M, CELL_M = 1000, 100
ROWS = 300  # more than one tile


def cliff_study(folder, latitude_deg, crs):
    """A DEM in UTM. The land is a strip from north to south; the cliff lies just beyond it, towards the equator."""
    study = write_highlands(folder, 8.55, latitude_deg - 0.3)
    utm = 32632 if latitude_deg > 0 else 32732
    x, y = np.round(Transformer.from_crs(4326, utm, always_xy=True).transform(9, latitude_deg), -2)
    heights = np.full((ROWS + 40, 60), 1500, np.float32)
    heights[np.s_[-15:] if latitude_deg > 0 else np.s_[:15]] += CLIFF_M
    transform = Affine(CELL_M, 0, x - 30 * CELL_M, 0, -CELL_M, y + (ROWS / 2 + 20) * CELL_M)
    with rasterio.open(study["dem"], "w", "GTiff", *heights.shape[::-1], 1, utm, transform, "float32") as dem:
        dem.write(heights, 1)
    strip = shapely.box(x - 2 * CELL_M, y - ROWS / 2 * CELL_M, x + 2 * CELL_M, y + ROWS / 2 * CELL_M)
    strip = shapely.transform(strip, Transformer.from_crs(utm, 4326, always_xy=True).transform, interleaved=False)
    study["boundary"].write_text(json.dumps(shapely.geometry.mapping(strip)))
    return study | {"resolution": "100m", "crs": crs or f"EPSG:{utm}"}


def column(results, layer):
    """(12, rows) along the strip, from the cliff's foot outwards."""
    with rasterio.open(results.raster(layer, monthly=True)) as raster:
        months = np.ma.compress_cols(raster.read(masked=True)[:, :, raster.width // 2])
        return months[:, ::-1] if raster.lnglat()[1] > 0 else months


@pytest.mark.parametrize("latitude_deg, crs, winter", [(46, None, 11), (-46, "EPSG:4326", 5)])
def test_a_cliff_beyond_the_land_hides_the_winter_sun(tmp_path, monkeypatch, latitude_deg, crs, winter):
    study = cliff_study(tmp_path, latitude_deg, crs)
    shaded = sunzone.run(**study, terrain=True)
    monkeypatch.setattr(cells, "read_terrain", None)  # without the option, no terrain work is done
    plain = sunzone.run(**study | {"out": tmp_path / "plain"})
    assert set(shaded.layers) - set(plain.layers) == {"slope_gi"}

    for layer in ("ghi", "dni", "gti", "pvout"):
        left = column(shaded, layer) / column(plain, layer)
        assert left[winter, 0] < 0.6 and left.max() < 1.002
        assert left[:, -1] == pytest.approx(1, abs=0.002)
    assert column(shaded, "slope_gi") == pytest.approx(column(shaded, "ghi"), rel=0.001)  # the land is level
    # The noon sun, 21° high, clears the cliff from 2,600 m away. The land begins 600 m from it.
    beam_left = (column(shaded, "dni") / column(plain, "dni"))[winter]
    assert beam_left[0] < 0.01 and beam_left[12] < 0.2 and beam_left[50] > 0.8


def test_shadows_cross_the_edges_of_tiles(tmp_path):
    study = sunzone.load_study(**cliff_study(tmp_path, 46, None), terrain=True)
    inputs = read_inputs(study)
    mapping = Mapping.prepare(inputs, study.raster_layers)
    job = mapping.job(Analysis(inputs, inputs.climate, None))
    for side, workers in [(256, 2), (512, 1)]:
        with Workspace(tmp_path / str(side), "inputs") as workspace:
            write_rasters(job, mapping.grid, mapping.layers, workspace, TilingOptions(workers, tile_size=side))
            workspace.publish()
    assert_same_rasters(tmp_path / "256", tmp_path / "512")


@pytest.mark.parametrize(
    "settings, message", [({"terrain": True}, "--dem FILE"), ({"layers": "slope_gi"}, "Add --terrain")]
)
def test_terrain_without_what_it_needs_is_refused(tmp_path, settings, message):
    with pytest.raises(sunzone.InputError, match=message):
        sunzone.run(sunzone.EXAMPLE, **settings, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
