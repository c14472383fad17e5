"""`--terrain` from the study to the tiles, on a plateau that ends in a cliff."""

import json
from dataclasses import replace

import numpy as np
import pytest
import rasterio
import shapely
from affine import Affine
from pyproj import Transformer
from rasterio.windows import Window

import sunzone
from irradiance.mapping import tiles as cells
from outputs.rasters.blocks import BLOCK
from tests.sunzone.highlands import job_of, write_highlands

CLIFF_M, CELL_M = 1000, 100
ROWS = 300  # more than one tile
LAYERS = ("ghi", "dni", "gti", "pvout", "slope_gi")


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
    land = shapely.box(x - 2 * CELL_M, y - ROWS / 2 * CELL_M, x + 2 * CELL_M, y + ROWS / 2 * CELL_M)
    land = shapely.transform(land, Transformer.from_crs(utm, 4326, always_xy=True).transform, interleaved=False)
    study["boundary"].write_text(json.dumps(shapely.geometry.mapping(land)))
    return study | {"resolution": "100m", "crs": crs or f"EPSG:{utm}"}


def strip(job):
    """Each monthly layer as (12, rows) along the strip, from the cliff's foot outwards, and over a tile's edge."""
    grid = job.ground.grid
    tiles = [job(window).layers for window in grid.windows(BLOCK)]
    assert len(tiles) == 2
    along = {
        name: np.hstack([tile[name][:, :, grid.width // 2] for tile in tiles]) for name in LAYERS if name in tiles[0]
    }
    order = -1 if grid.lonlat(Window(0, 0, 1, 1))[1].item() > 0 else 1
    return {name: months[:, np.isfinite(months[0])][:, ::order] for name, months in along.items()}


@pytest.mark.parametrize("latitude_deg, crs, winter", [(46, None, 11), (-46, "EPSG:4326", 5)])
def test_a_cliff_beyond_the_land_hides_the_winter_sun(tmp_path, monkeypatch, latitude_deg, crs, winter):
    study = cliff_study(tmp_path, latitude_deg, crs)
    job = job_of(sunzone.load_study(**study, terrain=True))
    shaded, layers = strip(job), sunzone.load_study(**study).raster_layers
    assert set(job.layers) - set(layers) == {"slope_gi"}
    monkeypatch.setattr(cells, "read_terrain", None)  # without the option, no terrain work is done
    plain = strip(replace(job, ground=replace(job.ground, terrain=False), layers=layers))

    for layer in ("ghi", "dni", "gti", "pvout"):
        left = shaded[layer] / plain[layer]
        assert left[winter, 0] < 0.6 and left.max() < 1.002
        assert left[:, -1] == pytest.approx(1, abs=0.002)
    assert shaded["slope_gi"] == pytest.approx(shaded["ghi"], rel=0.001)  # the land is level
    # The noon sun, 21° high, clears the cliff from 2,600 m away. The land begins 600 m from it.
    beam_left = (shaded["dni"] / plain["dni"])[winter]
    assert beam_left[0] < 0.01 and beam_left[12] < 0.2 and beam_left[50] > 0.8
    assert np.abs(np.diff(beam_left[35:])).max() < 0.015  # no seam where the tiles meet


@pytest.mark.parametrize(
    "settings, message", [({"terrain": True}, "--dem FILE"), ({"layers": "slope_gi"}, "Add --terrain")]
)
def test_terrain_without_what_it_needs_is_refused(tmp_path, settings, message):
    with pytest.raises(sunzone.InputError, match=message):
        sunzone.run(sunzone.EXAMPLE, **settings, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
