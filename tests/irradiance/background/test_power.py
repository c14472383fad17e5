import json

import numpy as np
import pandas as pd
import pytest
import shapely

from gis.geometry.sphere import Places
from gis.land.boundary import Boundary
from irradiance.background import power_service as service
from irradiance.background.load import load_background
from irradiance.background.settings import BackgroundSource
from sunzone_base.messages import InputError
from tests.irradiance.background.grids import LAND, POINTS, TRUE_MONTHS, load, monthly
from tests.irradiance.background.power_server import MONTHS, climatology, serving

GHI = "ALLSKY_SFC_SW_DWN"
CELLS = [(north, east) for north in np.arange(6.5, 13) for east in np.arange(-2.5, 3)]
HEADER = f"""-BEGIN HEADER-
NASA/POWER Source Native Resolution Monthly and Annual
Location: Regional
The value for missing source data that cannot be computed or is outside of the sources availability range: -999
Parameter(s):
{GHI}     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance (MJ/m^2/day)
-END HEADER-
"""
ONE_BOX = Boundary(LAND.name, None, shapely.box(3, 3, 5, 7), "")


def regional_csv(layout):
    cells = [(north, east, 3.6 * monthly(east, north)) for north, east in CELLS]
    if layout == "climatology":
        table = pd.DataFrame([(GHI, *at, *months, 99) for *at, months in cells])
        table.columns = ["PARAMETER", "LAT", "LON", *MONTHS, "ANN"]
    elif layout == "monthly":
        rows = [
            (GHI, year, *at, *months * share, 99) for year, share in ((2019, 0.9), (2020, 1.1)) for *at, months in cells
        ]
        rows += [(GHI, 2021, *at, *[-999] * 6, *[None] * 7) for *at, _ in cells]
        table = pd.DataFrame(rows, columns=["PARAMETER", "YEAR", "LAT", "LON", *MONTHS, "ANN"])
    else:
        days = pd.date_range("2019-01-01", "2019-12-31")
        dates = {"DOY": days.day_of_year} if layout == "day of year" else {"MO": days.month, "DY": days.day}
        table = pd.concat(
            pd.DataFrame({"LAT": north, "LON": east, "YEAR": 2019, **dates, GHI: months[days.month - 1]})
            for north, east, months in cells
        )
    return HEADER + table.round(4).to_csv(index=False, lineterminator="\n")


@pytest.mark.parametrize("layout", ["climatology", "monthly", "daily", "day of year"])
def test_regional_csv(tmp_path, layout):
    (tmp_path / "a.csv").write_text(regional_csv(layout))
    ghi = load(tmp_path / "a.csv").ghi
    assert ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3)
    assert (ghi.origins[0].name.en, round(ghi.origins[0].cell_km), ghi.has_detail) == ("NASA POWER", 111, False)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(",", ";").replace(".", ",").encode("cp1252"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: text.partition("-END HEADER-\n")[2].encode(),
    ],
)
def test_regional_csv_as_people_save_it(tmp_path, saved):
    (tmp_path / "a.csv").write_bytes(saved(regional_csv("climatology")))
    assert load(tmp_path / "a.csv").ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3)


def test_a_folder_of_json_boxes_joins_and_other_parameters_are_named(tmp_path):
    for name, parameter, west in (("a", GHI, -4), ("b", GHI, 0), ("warmth", "T2M", 0)):
        (tmp_path / f"{name}.json").write_text(json.dumps(climatology(parameter, west, 6, west + 4, 13)))
    background = load(tmp_path)
    assert background.ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3)
    assert [notice.en.split(": ")[1] for notice in background.notices] == ["warmth.json."]
    with pytest.raises(InputError, match="has values of T2M, and none of radiation"):
        load(tmp_path / "warmth.json")


def test_a_single_point_is_sent_to_the_stations(tmp_path):
    (tmp_path / "a.csv").write_text(f"{HEADER}PARAMETER,{','.join(MONTHS)}\n{GHI}{',18' * 12}\n")
    with pytest.raises(InputError, match="single point goes to --stations"):
        load(tmp_path / "a.csv")


@pytest.fixture
def server(monkeypatch, tmp_path):
    with serving(monkeypatch, tmp_path / "cache") as running:
        running.pauses = []
        monkeypatch.setattr(service.time, "sleep", running.pauses.append)
        yield running


def test_boxes_are_fetched_once_with_progress_and_then_come_from_the_cache(server):
    steps = []
    first = load_background([BackgroundSource(path="power")], LAND, POINTS, lambda *step: steps.append(step))
    assert first.ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3) and not first.notices
    assert steps[:4] == [("Fetching from NASA POWER", done, 4) for done in range(4)]
    assert np.array_equal(load("power").ghi.at(POINTS), first.ghi.at(POINTS)) and len(server.asked) == 4
    first.files[0].write_text(first.files[0].read_text()[:500])
    assert np.array_equal(load("power").ghi.at(POINTS), first.ghi.at(POINTS)) and len(server.asked) == 5


def test_nothing_is_asked_unless_power_is(server):
    load("builtin")
    assert not server.asked


def test_land_across_180_is_asked_for_on_both_sides(server):
    islands = Boundary(LAND.name, None, shapely.box(178, 3, 182, 6), "")
    places = Places(np.array([179.0, -179.0]), np.array([4.0, 4.0]), np.zeros(2))
    ghi = load("power", land=islands, points=places).ghi
    assert {query["longitude-min"] for query in server.asked} == {"170", "-180"}
    assert ghi.at(places) == pytest.approx(monthly(places.longitude_deg, 4), rel=1e-3)


def test_passing_failures_are_tried_again_after_the_pause_that_is_asked_for(server, monkeypatch):
    monkeypatch.setattr(service, "_TIMEOUTS_S", (5, 0.5))
    server.script += [
        (429, {"Retry-After": "7"}, ""),
        (200, {"Content-Length": 999}, "{"),
        (200, {}, "<html>"),
        "silence",
    ]
    assert load("power", land=ONE_BOX).ghi.origins[0].name.en == "NASA POWER"
    assert server.pauses == [7, 10, 30, 60]


@pytest.mark.parametrize(
    ("answer", "tries", "cause"),
    [
        ((503, {}, ""), 5, "busy or down, with HTTP status 503"),
        ((429, {"Retry-After": "86400"}, ""), 1, "HTTP status 429"),
        ((422, {}, '{"messages": ["Too large"]}'), 1, "refused.*Too large"),
        (
            (200, {}, json.dumps(climatology(GHI, 0, 0, 2, 2, {GHI: ("", lambda *_: [-999.0] * 12)}))),
            5,
            "no climatology",
        ),
    ],
)
def test_lasting_failures_end_with_their_cause_and_leave_nothing_in_the_cache(server, answer, tries, cause):
    server.script += [answer] * 9
    with pytest.raises(InputError, match=f"{cause}.*--background PATH"):
        load("power", land=ONE_BOX)
    assert len(server.asked) == tries and not service.cache_folder().exists()
