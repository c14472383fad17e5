"""Real sheets, against a plain reading of their cells and against what is known of their countries."""

import csv
import re

import numpy as np
import pandas as pd
import pytest
import rasterio
from python_calamine import CalamineWorkbook

import sunzone
from stations.load import load_records
from stations.quality.settings import QualitySettings
from stations.source import Source
from sunzone_base.messages import InputError
from tests.stations.formats.wmo.sheets import DAYS, read_file, write_workbook

pytestmark = pytest.mark.samples


def plain_reading(rows):
    """The position and each code's normals, taken from the very cells where the template has them."""
    rows = [[str(cell).strip() for cell in row] + [""] * 16 for row in rows]
    header = rows[next(i for i, row in enumerate(rows) if row[1] == "Latitude") + 1]
    position = []
    for cell in header[1:3]:
        size = sum(float(part) / 60**place for place, part in enumerate(re.findall(r"[\d.]+", cell)))
        position.append(-size if cell[-1] in "SW" else size)
    normals = {
        int(float(row[1])): pd.to_numeric(pd.Series(row[4:16]), errors="coerce").to_numpy()
        for row in rows
        if row[2] in ("Mean", "Sum")
    }
    return [*position, float(header[3].removesuffix("m"))], {
        code: year for code, year in normals.items() if not np.isnan(year).all()
    }


def assert_read_as(path, rows):
    position, codes = plain_reading(rows)
    if not codes.keys() & {3, 4, 5, 8, 31, 38}:
        with pytest.raises(InputError, match="vapour pressure alone" if 7 in codes else r"only precipitation \(rain\)"):
            read_file(path)
        return 0
    (table,) = read_file(path)
    assert table.rows[["latitude", "longitude", "elevation_m"]].iloc[0].tolist() == pytest.approx(position)
    if 992 in codes:
        codes[38] = (codes[992] + codes[993]) / 2
    columns = {3: ("tmax_c", 1), 4: ("tmin_c", 1), 5: ("tmean_c", 1), 8: ("sunshine_h_day", DAYS)}
    for code, (column, divisor) in (columns | {31: ("ghi_kwh_m2_day", 3.6 * DAYS), 38: ("rh_pct", 1)}).items():
        if code in codes:
            np.testing.assert_allclose(table.rows[column], codes[code] / divisor, err_msg=f"{path.name}: {column}")
        elif code == 38 and 7 in codes and "rh_pct" in table.rows:
            assert table.rows["rh_pct"].dropna().between(30, 95).all()
        else:
            assert column not in table.rows
    return 1


@pytest.mark.parametrize(
    ("folder", "files", "usable"),
    [
        ("BurkinaFaso", 10, 10),
        ("CoteDIvoire", 14, 10),
        ("Hungary", 32, 32),
        ("Madagascar", 23, 23),
        ("Mauritania", 13, 0),
    ],
)
def test_every_sheet_is_read_or_refused_for_the_right_reason(samples, folder, files, usable):
    paths = sorted((samples / "wmo" / folder).iterdir())
    read = [assert_read_as(path, csv.reader(path.read_text("utf-8-sig", "replace").splitlines())) for path in paths]
    assert (len(read), sum(read)) == (files, usable)


def test_old_excel(samples):
    path = samples / "wmo/Bangui_64650.xls"
    assert assert_read_as(path, CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python())


def load(path):
    return load_records([Source(path=path)], [], QualitySettings())


def test_a_country_in_one_workbook_reads_like_its_folder(samples, tmp_path):
    folder = samples / "wmo/CoteDIvoire"
    book = write_workbook(tmp_path / "all.xlsx", {path.stem: path.read_text("utf-8-sig") for path in folder.iterdir()})
    pd.testing.assert_frame_equal(load(book).normals, load(folder).normals)


def test_a_country_with_rain_only_is_refused(samples):
    with pytest.raises(InputError, match="rain"):
        load(samples / "wmo/Mauritania")


# Wide bounds round the countries' well-known means, in kWh/m²/day; then a sunnier and a duller place.
@pytest.mark.parametrize(
    ("folder", "country", "source", "bounds", "sunnier", "duller"),
    [
        ("BurkinaFaso", "Burkina Faso", "sunshine", (5.5, 6.1), (-0.3, 14.0), (-3.2, 10.3)),
        ("CoteDIvoire", "Côte d'Ivoire", "sunshine", (4.4, 5.5), (-5.9, 5.2), (-7.3, 4.7)),
        ("Hungary", "Hungary", "measured", (3.3, 3.7), (20.1, 46.4), (20.7, 48.2)),
        ("Madagascar", "Madagascar", "temperature", (4.7, 6.1), (44.8, -21.0), (49.0, -18.2)),
    ],
)
def test_a_folder_alone_makes_an_atlas(samples, tmp_path, folder, country, source, bounds, sunnier, duller):
    settings = {"resolution": "20km", "layers": "ghi", "products": "rasters", "workers": 1, "out": tmp_path / "atlas"}
    results = sunzone.run(stations=samples / "wmo" / folder, country=country, **settings)
    assert set(results.table("quality").get("action", [])) <= {"noted"}
    assert results.table("stations")["radiation_source"].mode().item() == source
    with rasterio.open(tmp_path / "atlas/rasters/ghi.tif") as raster:
        ghi, (high, low) = raster.read(1, masked=True), raster.sample([sunnier, duller])
    assert bounds[0] < ghi.mean() < bounds[1]
    assert 0.75 * bounds[0] < ghi.min() < ghi.max() < 1.15 * bounds[1]
    assert high > low


def test_ouagadougous_longitude_is_questioned_and_can_be_corrected(samples):
    assert load(samples / "wmo/BurkinaFaso").findings.query("check == 'town'")["station"].tolist() == ["OUAGADOUGOU"]
    quality = QualitySettings(positions={"Ouagadougou": {"longitude": -1.517}})
    sites = load_records([Source(path=samples / "wmo/BurkinaFaso")], [], quality).sites.set_index("station")
    assert sites.loc["OUAGADOUGOU", ["latitude", "longitude"]].tolist() == pytest.approx([12.35, -1.517])
