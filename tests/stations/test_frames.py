"""A DataFrame is read as the file of the same table would be."""

import io

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from outputs.results.tables import csv_text
from outputs.text.check_listing import normals_table
from stations.load import load_records
from stations.quality.settings import QualitySettings
from stations.source import Source
from sunzone.study_file import load_study
from sunzone_base.messages import InputError
from tests.stations.made import DORI, GHI, SUN, TMAX, TMIN, monthly


@pytest.fixture
def normals():
    return pd.read_csv(io.StringIO(monthly(ghi_kwh_m2_day=GHI, tmax_c=TMAX, tmin_c=TMIN, sunshine_h_day=SUN)))


def checked(source):
    return load_records([Source(path=source)], [], QualitySettings())


def test_what_check_prints_comes_back_the_same_as_a_frame_and_as_a_file(normals, write):
    other = normals.assign(
        station='=Fada, "aéro"', latitude=12.033, ghi_kwh_m2_day=GHI / 1.01, tmean_c=27.5, cloud_pct=40
    )
    given = pd.concat([normals.assign(radiation_origin="satellite"), other, other.assign(station="007", latitude=11.5)])
    printed = normals_table(checked(given))
    assert printed.groupby("station")["radiation_origin"].first().to_dict() == {
        "007": "measured",
        '=Fada, "aéro"': "measured",
        "Dori": "satellite",
    }
    assert printed[["tmean_c", "cloud_pct"]].iloc[0].tolist() == [27.5, 40]
    from_frame, from_file = checked(printed), checked(write(csv_text(printed)))
    pd.testing.assert_frame_equal(normals_table(from_frame), printed, check_exact=True)
    for part in ("sites", "normals", "findings"):
        pd.testing.assert_frame_equal(getattr(from_frame, part), getattr(from_file, part), check_exact=True)


@pytest.mark.parametrize(
    "reshape",
    [
        lambda frame: frame.set_index(["station", "month"]),
        lambda frame: frame.set_index("station", drop=False),
        lambda frame: frame.set_index("station").rename_axis(None),
        lambda frame: frame.convert_dtypes().astype({"station": "category"}).set_axis(range(50, 62)),
        lambda frame: frame.set_axis(pd.MultiIndex.from_product([frame.columns, [""]]), axis="columns"),
    ],
)
def test_indexes_and_types(read, normals, reshape):
    rows = read(reshape(normals)).rows.astype({"station": object})
    pd.testing.assert_frame_equal(rows[normals.columns], normals, check_dtype=False)


def test_a_series_on_a_time_index_keeps_its_zone_and_every_digit(read):
    ghi = np.random.default_rng(0).uniform(0, 1000, 700)
    frame = pd.DataFrame({"ghi_w_m2": ghi}, pd.date_range("2020-01-01 01:00", periods=700, freq="h", tz="Africa/Lagos"))
    rows = read(frame, site=DORI).rows
    assert (rows["time"][0], rows["station"][0]) == (pd.Timestamp("2020-01-01", tz="UTC"), "14.030N 0.030W")
    assert rows["ghi_w_m2"].tolist() == approx(ghi, rel=1e-14)


def test_points_give_the_positions_in_any_crs(read, normals):
    values = normals.drop(columns=["latitude", "longitude"])
    points = gpd.GeoDataFrame(values, geometry=gpd.points_from_xy([-0.03] * 12, [14.03] * 12), crs=4326).to_crs(32630)
    bare = points.set_crs(None, allow_override=True)
    for table in (read(points), read(values, sites=points[["station", "geometry"]][:1]), read(bare, crs="EPSG:32630")):
        assert table.rows[["latitude", "longitude"]].iloc[0].tolist() == approx([14.03, -0.03])
    with pytest.raises(InputError, match=r"GeoDataFrame.*not all points"):
        load_study(stations=points.set_geometry(points.buffer(10)))


def test_messages_name_the_frame_and_the_row_as_iloc_counts_it(read, normals):
    normals = normals.astype({"tmax_c": object})
    normals.iloc[3, normals.columns.get_loc("tmax_c")] = "39..8"
    with pytest.raises(InputError, match=r"^DataFrame\[12x8\], line 3: '39..8'"):
        read(normals)
    normals.attrs["name"] = "ANAM normals"
    with pytest.raises(InputError, match=r"^ANAM normals, line 3"):
        read(normals)


def test_a_study_keeps_the_frame_as_it_was_given(normals):
    study = load_study(load_study(stations=[normals, "more.csv"], measurements={"path": normals}), title="Again")
    normals.loc[0, "tmax_c"] = 20
    assert study.stations[0].path == study.measurements[0].path
    assert study.stations[0].path.sha256 != Source(path=normals).path.sha256
