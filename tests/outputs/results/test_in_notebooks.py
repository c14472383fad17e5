"""Results as xarray and Jupyter take them."""

import base64
import io
import re
from pathlib import Path

import numpy as np
import rasterio
from PIL import Image

import sunzone

STORED = next((Path(__file__).parents[2] / "format_1").rglob("summary.json")).parent


def test_the_dataset_is_the_rasters_in_their_place_and_unread_until_asked():
    results = sunzone.open_results(STORED)
    with results.to_xarray() as atlas, rasterio.open(results.raster("ghi", monthly=True)) as raster:
        assert set(atlas.data_vars) == {path.stem for path in STORED.glob("rasters/*.tif")}
        assert not any(layer.variable._in_memory for layer in atlas.data_vars.values())
        assert atlas.rio.crs == atlas["ghi"].rio.crs == raster.crs
        assert atlas.rio.transform().almost_equals(raster.transform)
        assert (atlas["month"].values.tolist(), atlas["ghi"].attrs["units"]) == (list(range(1, 13)), "kWh/m²/day")
        x, y = raster.xy(raster.height // 2, raster.width // 2)
        np.testing.assert_array_equal(
            atlas["ghi_monthly"].sel(x=x, y=y, method="nearest"), next(raster.sample([(x, y)]))
        )
        assert np.isnan(atlas["ghi"][0, 0])


def test_jupyter_gets_the_headline_and_a_map_and_names_stay_text():
    results = sunzone.open_results(STORED)
    results.summary["settings"]["lang"], results.summary["country"]["en"] = "en", "<script>x</script>"
    html, figures = results._repr_html_(), results.summary["headline"]
    assert f"&lt;/script&gt;: mean GHI {figures['ghi_kwh_m2_day']:.2f}" in html
    assert f"± {1.645 * figures['ghi_uncertainty_pct']:.1f} % (90 % interval)" in html
    picture = Image.open(io.BytesIO(base64.b64decode(re.search(r'base64,([^"]+)', html)[1])))
    assert len(picture.getcolors(10**6)) > 50
