import shutil

import numpy as np
import pandas as pd
import pytest
import rasterio.shutil
from pyproj import CRS, Transformer

from sunzone_base.messages import InputError
from tests.irradiance.background.grids import POINTS, TRUE_MONTHS, codes, load, monthly, write_netcdf, year_of
from tests.irradiance.background.power_server import MONTHS as NAMES

LONGITUDES, LATITUDES = np.arange(-3, 3.1, 0.25), np.arange(6, 13.1, 0.25)
MONTHS = pd.date_range("2015-01-01", "2020-12-01", freq="MS")
W_M2 = 1000 / 24


def record(months, longitudes=LONGITUDES, latitudes=LATITUDES):
    return monthly(*np.meshgrid(longitudes, latitudes))[np.asarray(months) - 1]


def since(dates, start, unit):
    return np.asarray((dates - pd.Timestamp(start)) / pd.Timedelta(1, unit), float)


def simple(path, times, about, values, name="SIS", units="W m-2", more=None, **keywords):
    axes = {"time": (times, about), "lat": (LATITUDES, {}), "lon": (LONGITUDES, {}), "nv": (np.arange(2.0), {})}
    variables = {name: (("time", "lat", "lon"), values, {"units": units})} | (more or {})
    return write_netcdf(path, axes, variables, **keywords)


def dated(path, dates, factor=W_M2, **keywords):
    about = {"units": "hours since 1983-1-1 00:00:00"}
    return simple(path, since(dates, "1983-01-01", "h"), about, factor * record(dates.month), **keywords)


def assert_true(path, name=None, kind=None):
    background = load(path)
    assert background.ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=3e-3)
    if name:
        assert (background.ghi.origins[0].name.en, background.ghi.origins[0].kind) == (name, kind)
    return background


def test_an_order_of_sarah_with_one_file_a_month(tmp_path):
    for date in MONTHS[:12]:
        days = since(pd.DatetimeIndex([date, date + pd.offsets.MonthBegin()]), "1983-01-01", "D")
        values = np.rint(W_M2 * record([date.month])).astype("i2")
        values[:, :2] = -999
        about = {
            "units": "W m-2",
            "_FillValue": np.int16(-999),
            "standard_name": "surface_downwelling_shortwave_flux_in_air",
        }
        more = {
            "time_bnds": (("time", "nv"), days[None], {}),
            "SIS": (("time", "lat", "lon"), values, about),
            "SIS_stdv": (("time", "lat", "lon"), values // 9, about),
            "SISC": (("time", "lat", "lon"), values + 70, about),
        }
        time = {"units": "days since 1983-01-01 00:00:00", "bounds": "time_bnds"}
        path = tmp_path / "order" / f"SISmm{date:%Y%m}01000000423SVMSG01MA.nc"
        simple(path, days[:1], time, values, more=more, title="CM SAF SARAH-3", source="ERA5 water vapour")
    background = assert_true(
        shutil.make_archive(tmp_path / "ORD1", "tar", tmp_path / "order"), "CM SAF SARAH", "satellite"
    )
    assert codes(background) == ["background_short"]


def test_era5_as_it_came_before_2024(tmp_path):
    """Classic format, packed, from 0° to 360°, north first, and its last months on a second `expver`."""
    longitudes, latitudes = np.arange(0, 360, 1, dtype="f4"), np.arange(14, 4, -1, dtype="f4")
    packed = np.full((72, 2, 10, 360), -32767, "i2")
    values = np.rint((3.6e6 * record(MONTHS.month, longitudes, latitudes) - 2e7) / 400)
    packed[:-2, 0], packed[-2:, 1] = values[:-2], values[-2:]
    axes = {
        "time": (since(MONTHS, "1900-01-01", "h").astype("i4"), {"units": "hours since 1900-01-01 00:00:00.0"}),
        "expver": (np.array([1, 5], "i4"), {}),
        "latitude": (latitudes, {"units": "degrees_north"}),
        "longitude": (longitudes, {"units": "degrees_east"}),
    }
    about = {"units": "J m**-2", "scale_factor": 400.0, "add_offset": 2e7, "_FillValue": np.int16(-32767)}
    path = write_netcdf(tmp_path / "download.nc", axes, {"ssrd": (tuple(axes), packed, about)}, classic=True)
    assert not assert_true(path, "ERA5", "reanalysis").notices


@pytest.mark.parametrize(
    ("name", "times", "about"),
    [
        ("valid_time", since(MONTHS, "1970-01-01", "s").astype("i8"), {"units": "seconds since 1970-01-01"}),
        ("date", MONTHS.strftime("%Y%m%d").astype(int), {}),
        ("time", np.arange(72) + 0.5, {"units": "months since 2015-01-01"}),
        ("time", np.arange(72) * 30.0, {"units": "days since 2015-01-01", "calendar": "360_day"}),
        ("time", np.arange(72) * 365 / 12 + 15 + 365 * 165, {"units": "days since 1850-1-1", "calendar": "noleap"}),
    ],
)
def test_time_axes(tmp_path, name, times, about):
    axes = {name: (times, about), "longitude": (LONGITUDES, {}), "latitude": (LATITUDES, {})}
    values = 3.6e6 * record(MONTHS.month).transpose(0, 2, 1)
    assert_true(write_netcdf(tmp_path / "data.nc", axes, {"ssrd": (tuple(axes), values, {"units": "J m**-2"})}))


@pytest.mark.parametrize("times", [np.arange(1, 14), np.arange(201901, 201914), np.array([*NAMES, "ANN"], "S3")])
def test_powers_thirteenth_month_is_the_year(tmp_path, times):
    values = np.vstack([record(range(1, 13)), 9 + 0 * record([1])])
    path = simple(tmp_path / "data.nc", times, {}, values, "ALLSKY_SFC_SW_DWN", "kW-hr/m^2/day")
    assert_true(path, "NASA POWER", "satellite")


@pytest.mark.parametrize(("factor", "units"), [(W_M2, "W m-2"), (3.6e6, "J m**-2"), (3.6e6 / 24, "J m**-2")])
def test_daily_means_and_sums(tmp_path, factor, units):
    assert_true(dated(tmp_path / "data.nc", pd.date_range("2019-03-01", "2020-02-29"), factor, units=units))


def test_months_stamped_at_their_end_are_placed_by_their_bounds(tmp_path):
    ends = MONTHS + pd.offsets.MonthBegin()
    bounds = np.column_stack([since(dates, "2000-01-01", "D") for dates in (MONTHS, ends)])
    about, more = {"units": "days since 2000-01-01", "bounds": "b"}, {"b": (("time", "nv"), bounds, {})}
    assert_true(simple(tmp_path / "data.nc", bounds[:, 1], about, W_M2 * record(MONTHS.month), more=more))


def test_normals_and_a_yearly_mean_are_known_by_their_bounds(tmp_path):
    bounds = np.column_stack([since(dates, "2000-01-01", "D") for dates in (MONTHS[:12], MONTHS[-12:])])
    about, more = {"units": "days since 2000-01-01", "bounds": "b"}, {"b": (("time", "nv"), bounds, {})}
    normals = simple(tmp_path / "normals.nc", bounds[:, 1], about, W_M2 * record(range(1, 13)), more=more)
    assert not assert_true(normals).notices
    more = {"b": (("time", "nv"), [[bounds[0, 0], bounds[-1, 1]]], {})}
    mean = load(
        simple(tmp_path / "mean.nc", [bounds.mean()], about, W_M2 * year_of(record(range(1, 13)))[None], more=more)
    )
    assert not mean.ghi.origins[0].monthly
    assert year_of(mean.ghi.at(POINTS)) == pytest.approx(year_of(TRUE_MONTHS), rel=1e-3)


def test_a_projected_grid_in_kilometres(tmp_path):
    x, y = np.arange(500.0, 1200, 20), np.arange(700.0, 1400, 20)
    values = monthly(*Transformer.from_crs(32630, 4326, always_xy=True).transform(*np.meshgrid(x * 1e3, y * 1e3)))
    axes = {"month": (np.arange(1, 13), {}), "y": (y, {"units": "km"}), "x": (x, {"units": "km"})}
    about = {"units": "kWh m-2 d-1", "grid_mapping": "crs"}
    variables = {"ghi": (tuple(axes), values, about), "crs": ((), 0, {"crs_wkt": CRS(32630).to_wkt()})}
    assert_true(write_netcdf(tmp_path / "data.nc", axes, variables))


@pytest.mark.parametrize(
    ("dates", "keywords", "cause"),
    [
        (MONTHS[:11], {}, r"too short for normals.*month 12\."),
        (MONTHS[::12], {}, "too short for normals"),
        (pd.date_range("2019-01-20", "2019-12-31"), {}, r"too short for normals.*month 1\."),
        ((MONTHS + pd.Timedelta("9h")).append(MONTHS + pd.Timedelta("12h")), {}, "only some hours"),
        (MONTHS, {"name": "ssr"}, "has the variables ssr, and none is known"),
        (MONTHS, {"units": "K"}, "marked K"),
    ],
)
def test_refusals(tmp_path, dates, keywords, cause):
    with pytest.raises(InputError, match=f"data.nc.*{cause}"):
        load(dated(tmp_path / "data.nc", dates, **keywords))


def test_a_record_saved_as_geotiff_keeps_its_dates(tmp_path):
    rasterio.shutil.copy(dated(tmp_path / "data.nc", MONTHS[6:18], classic=True), tmp_path / "saved.tif")
    assert_true(tmp_path / "saved.tif")


def test_the_study_may_name_the_variable(tmp_path):
    assert_true({"path": dated(tmp_path / "data.nc", MONTHS, name="rayonnement"), "variable": "rayonnement"})
