"""The checks on real networks and series, whose faults are known from elsewhere."""

from dataclasses import replace

import pandas as pd
import pytest

import sunzone
from stations.load import check_tables, load_records
from stations.quality.settings import QualitySettings
from stations.read import read_tables
from stations.source import Source
from sunzone.steps.inputs import read_inputs

pytestmark = pytest.mark.samples

FAULTY_IN_BRAZIL = {"A505", "A426", "A330", "A423", "A110", "A357", "A408", "A832"}
SERIES = {
    "Stellenbosch": {
        "path": "SUN Hour.csv",
        "timezone": "UTC+2",
        "stamps": "end",
        "columns": {"ghi": "SunWM_Avg", "dni": "TrackerWM_Avg", "dhi": "ShadowWM_Avg"},
        "units": {"dni": "W/m2", "dhi": "W/m2"},
    },
    "Brasília": {"path": "INMET_CO_DF_A001_BRASILIA_01-01-2024_A_31-12-2024.CSV", "stamps": "end"},
    "Lyngby": {"path": "dtu_2024_06.csv", "site": {"latitude": 55.79064, "longitude": 12.52505}},
    "Zermatt": {
        "path": "ogd-smn_zer_h_recent.csv",
        "timezone": "UTC",
        "stamps": "end",
        "site": {"latitude": 46.0293, "longitude": 7.7524, "elevation_m": 1638},
        "columns": {"ghi": "gre000h0", "dhi": "ods000h0"},
        "units": {"ghi": "W/m2"},
    },
}


def series_table(samples, name):
    (table,), _ = read_tables([Source(**SERIES[name] | {"path": samples / "series" / SERIES[name]["path"]})])
    return table


def faults(records):
    return records.findings[~records.findings["check"].isin(["few_days", "few_years"])]


def sensors_set_aside(records):
    return set(records.findings["station"][records.findings["action"] == "sensor_set_aside"])


def test_brazils_normals(samples):
    records = load_records([Source(path=samples / "networks/brazil_inmet.csv")], [], QualitySettings())
    assert "A505" in sensors_set_aside(records)
    assert len(sensors_set_aside(records) & FAULTY_IN_BRAZIL) >= 7
    assert records.findings["station"].nunique() < 0.1 * len(records.sites)
    assert records.normals.query("station == 'A505'")["ghi_kwh_m2_day"].isna().all()


def test_brazils_days(samples):
    folder = samples / "networks"
    source = Source(path=folder / "brazil_inmet_daily.csv.gz", sites=folder / "brazil_inmet_stations.csv")
    records = load_records([source], [], QualitySettings())
    assert sensors_set_aside(records) >= FAULTY_IN_BRAZIL
    assert len(sensors_set_aside(records)) < 0.1 * len(records.sites)
    given = pd.read_csv(source.path).dropna(subset="ghi_kwh_m2_day")
    others = given[~given["station"].isin(sensors_set_aside(records))]
    assert 0.99 * len(others) < records.days["ghi_kwh_m2_day"].count() <= len(others)


@pytest.mark.parametrize(("name", "country"), [("switzerland_meteoswiss", "CHE"), ("netherlands_knmi", "NLD")])
def test_healthy_networks_lose_nothing(samples, name, country):
    path = samples / "networks" / f"{name}.csv"
    records, given = read_inputs(sunzone.load_study(stations=path, country=country)).records, pd.read_csv(path)
    assert set(records.findings["action"]) <= {"noted"}
    columns = records.normals.columns.intersection(given.columns)
    assert records.normals[columns].count().tolist() == given[columns].count().tolist()


def test_stellenbosch_fails_from_30_november(samples):
    records = check_tables([series_table(samples, "Stellenbosch")], QualitySettings())
    assert "2023-11-30/2023-12-16" in faults(records).query("check == 'night'")["period"].item()
    ghi = records.series.set_index("time")["ghi_w_m2"]
    assert ghi["2023-11-30":].count() == 0
    # For these days too the pyranometer read about twice the sum of beam and diffuse.
    assert ghi["2023-05-09":"2023-05-18"].count() == 0
    assert ghi["2023-06-01":"2023-11-28"].notna().all()
    assert ghi[:"2023-04-29"].notna().all()


@pytest.mark.parametrize("name", ["Brasília", "Lyngby", "Zermatt"])
def test_healthy_series_lose_nothing(samples, name):
    table = series_table(samples, name)
    records = check_tables([table], QualitySettings())
    assert faults(records).empty
    assert records.series["ghi_w_m2"].count() == table.rows["ghi_w_m2"].count()


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize(("hours", "side"), [(1, "ahead of"), (-1, "behind")])
def test_a_series_shifted_by_an_hour(samples, name, hours, side):
    table = series_table(samples, name)
    shifted = replace(table, rows=table.rows.assign(time=table.rows["time"] + pd.Timedelta(hours=hours)))
    records = check_tables([shifted], QualitySettings())
    detail = faults(records).query("check == 'clock'")["detail"].item()
    assert side in detail
    assert int(detail.split()[4]) == pytest.approx(60, abs=15)
    assert records.series["ghi_w_m2"].count() < 0.02 * len(table.rows)
