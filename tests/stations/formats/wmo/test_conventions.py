"""What one sheet cannot tell, and a service's sheets together can."""

import numpy as np
import pytest

from stations.load import load_records
from stations.quality.settings import QualitySettings
from stations.source import Source
from tests.stations.formats.wmo.sheets import MINIMUM, TMAX, block, sheet

OKTAS = np.array([2.0, 2.4, 3.2, 4.0, 4.8, 5.2, 6.0, 6.4, 5.6, 4.0, 2.8, 2.4])
DECIMALS = ["13|06|67|N,001|08|12|W", "12|75|39|N,001|91|84|W", "11|90|17|N,002|19|79|W"]


def service(folder, positions=DECIMALS, clouds=(), countries=(), **settings):
    """Each sheet is a source of its own, as when the shell expands *.csv."""
    sources = []
    for number, position in enumerate(positions):
        blocks = block(3, "Daily_Maximum_Temperature", "Deg_C", TMAX + number / 2) + MINIMUM
        blocks += block(30, "Cloud_Amount", *clouds[number]) if clouds else ""
        country = countries[number] if countries else "Burkina Faso"
        (folder / f"{number}.csv").write_text(sheet(blocks, f"S{number}", f"{position},300", country))
        sources.append(Source(path=folder / f"{number}.csv", **settings))
    return load_records(sources, [], QualitySettings())


def positions(records):
    return records.sites[["latitude", "longitude"]].to_numpy()


@pytest.mark.parametrize("mark", ["|", " ", "°"])
def test_impossible_minutes_in_some_sheets_make_all_of_them_decimal(tmp_path, mark):
    records = service(tmp_path, [position.replace("|", mark) for position in DECIMALS])
    assert positions(records) == pytest.approx(np.array([[13.0667, -1.0812], [12.7539, -1.9184], [11.9017, -2.1979]]))
    assert [told.code for told in records.notices] == ["wmo_decimal_degrees"]


def test_another_services_sheets_are_not_affected(tmp_path):
    records = service(tmp_path, [*DECIMALS, "10|30|00|N,001|30|00|W"], countries=["Burkina Faso"] * 3 + ["Ghana"])
    assert positions(records)[3] == pytest.approx([10.5, -1.5])


def test_one_slip_or_hundredths_of_minutes_are_no_such_habit(tmp_path):
    written = ["13|30|00|N,001|30|00|W", "12|15|00|N,001|45|00|W", "12|71|00|N,002|10|00|W"]
    (tmp_path / "slip").mkdir()
    for number, position in enumerate(written):
        (tmp_path / "slip" / f"{number}.csv").write_text(sheet(name=f"S{number}", position=f"{position},300"))
    slip = load_records([Source(path=tmp_path / "slip")], [], QualitySettings())
    assert positions(slip) == pytest.approx(np.array([[13.5, -1.5], [12.25, -1.75]]))
    hundredths = service(tmp_path, ["13|30|75|N,001|30|90|W", "12|15|80|N,001|45|66|W"])
    assert positions(hundredths) == pytest.approx(np.array([[13.51, -1.515], [12.263, -1.761]]), abs=0.01)


@pytest.mark.parametrize(
    ("clouds", "january", "told"),
    [
        ([("okta", OKTAS)] * 3, 25, False),
        ([("%", OKTAS * 12.5)] * 3, 25, False),
        ([("tenths", OKTAS)] * 3, 20, False),
        ([("okta", OKTAS * 12.5)] * 3, 25, True),
        ([("%", OKTAS)] * 3, 25, True),
        ([("", OKTAS / 8)] * 3, 25, False),
        # The first sheet would pass for oktas, but its neighbours go over 8.
        ([("okta", OKTAS), ("okta", OKTAS * 1.4), ("okta", OKTAS * 1.3)], 20, True),
        ([("okta", OKTAS), ("%", OKTAS * 12), ("%", OKTAS * 13)], 25, False),
    ],
)
def test_cloud_amount_becomes_per_cent(tmp_path, clouds, january, told):
    records = service(tmp_path, clouds=clouds)
    assert records.normals["cloud_pct"][0] == pytest.approx(january)
    assert ("wmo_cloud_unit" in [each.code for each in records.notices]) == told


def test_the_users_unit_for_cloud_has_the_last_word(tmp_path):
    clouds = [("okta", OKTAS), ("okta", OKTAS * 1.4), ("okta", OKTAS * 1.3)]
    assert service(tmp_path, clouds=clouds, units={"cloud": "okta"}).normals["cloud_pct"][0] == pytest.approx(25)


@pytest.mark.samples
def test_moldovas_positions_and_the_philippines_cloud(samples):
    moldova, philippines = (
        load_records([Source(path=samples / "wmo" / name)], [], QualitySettings())
        for name in ("Moldova", "Philippines")
    )
    sites = moldova.sites.set_index("station")
    assert len(sites) == 17 and sites.loc["Balti", "latitude"] == pytest.approx(47.7539)
    assert sites.loc["Briceni", ["latitude", "longitude"]].tolist() == pytest.approx([48.3598, 27.0812])
    assert moldova.normals.set_index(["station", "month"])["sunshine_h_day"]["Baltata", 1] == pytest.approx(70 / 31)
    yearly = philippines.normals.groupby("station")["cloud_pct"].mean()
    assert yearly.count() >= 40 and yearly.dropna().between(40, 90).all()
