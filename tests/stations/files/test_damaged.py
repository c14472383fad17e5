"""One damaged file of any format does not stop a folder from being read."""

import gzip
import json

import geopandas as gpd
import numpy as np
import pytest

from stations.read import read_tables
from stations.source import Source
from tests.stations.made import SUN, TMAX, monthly, xlsx, zipped

OTHER = monthly(Tmax=TMAX).replace("Dori", "Gaoua")
POINTS = gpd.GeoDataFrame({"name": ["Gaoua"], "tmax": [34.0]}, geometry=gpd.points_from_xy([-3], [10]), crs=4326)
WHOLE = {
    "a.pen": (
        '"Location 3","GAOUA",292,10.33,"N.L.",-3.18," 01"\r\n'
        + "  26.0  16.0  80.0  150.0  6.50  19.80  4.10\r\n" * 12
    ).encode(),
    "a.xlsx": xlsx({"Data": [row.split(",") for row in OTHER.splitlines()]}),
    "a.zip": zipped({"a.csv": OTHER}),
    "a.csv.gz": gzip.compress(OTHER.encode()),
    "a.json": json.dumps([{"station": "Gaoua", "lat": 10, "lon": -3, "tmax": 34}]).encode(),
    "a.geojson": POINTS.to_json().encode(),
}


def notices_beside_a_sound_file(write, content, name):
    sound = write(monthly(Sunshine=SUN), "folder/sound.csv")
    write(content, f"folder/{name}")
    tables, notices = read_tables([Source(path=sound.parent, date_order="dmy")])
    assert sound in [table.path for table in tables]
    return " ".join(told.en for told in (*notices, *(told for table in tables for told in table.notices)))


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("name", WHOLE)
def test_a_file_that_is_cut_short(write, name, share):
    assert f"Passed over {name}" in notices_beside_a_sound_file(
        write, WHOLE[name][: int(share * len(WHOLE[name]))], name
    )


@pytest.mark.parametrize("junk", [np.random.default_rng(0).bytes(60), b'"' + b"1\n" * 30], ids=["bytes", "open quote"])
def test_a_text_with_junk_in_it(write, junk):
    content = OTHER.encode()
    assert "Passed over a.csv" in notices_beside_a_sound_file(write, content[:150] + junk + content[150:], "a.csv")


@pytest.mark.samples
def test_real_files_that_are_cut_short(write, samples):
    paths = [*(samples / "formats").iterdir(), samples / "series/surfrad-slv16001.dat", *samples.glob("wmo/*.xls")]
    for path in [*paths, samples / "wmo/BurkinaFaso/DORI_65501.csv"]:
        content = path.read_bytes()[:9000]
        for share in (0.07, 0.61):
            notices_beside_a_sound_file(write, content[: int(share * len(content))], "cut")
