"""A setting that a message proposes is taken from the message, in each language, and applied: it must work."""

import re
import tomllib

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from stations.harmonise.conversion import _rarer_units
from stations.parsing.units import parse_unit
from stations.parsing.vocabulary import UNIT_KINDS
from stations.read import read_tables
from stations.source import Source
from sunzone_base.languages import catalogue, languages
from sunzone_base.messages import InputError
from tests.stations.made import DAYS, DORI, GHI, MONTHS, SUN, TMAX, TMIN, monthly, text

SETTING = re.compile(rf'\b(?:{"|".join(Source.model_fields)}) = (?:\{{.*?\}}|\[.*"\]|"[^"]*")')
HERE = {"site": DORI}
GHI_IS, SUN_IS = {"ghi_kwh_m2_day": GHI}, {"sunshine_h_day": SUN}
EXTREMES = {"tmax_c": TMAX, "tmin_c": TMIN}
SPRING = pd.date_range("2021-03-28 00:00", periods=4, freq="h")


def proposals(words):
    """The first setting of each key. One that the user must fill in is no proposal."""
    settings = [tomllib.loads(found) for found in SETTING.findall(words) if "…" not in found]
    return {key: value for setting in reversed(settings) for key, value in setting.items()}


def follow_advice(path, settings, lang):
    """The table once no message proposes anything more, and how many settings that took."""
    for taken in range(4):
        try:
            (table,), _ = read_tables([Source(path=path, **settings)])
        except InputError as error:
            advice = proposals(error.words.text(lang))
            assert advice, error
        else:
            advice = next(filter(None, (proposals(told.text(lang)) for told in table.notices)), None)
            if not advice:
                return table, taken
        settings = settings | advice
    raise AssertionError(f"The advice does not end: {settings}")


# The file, the settings that it already has, and what it holds.
FILES = {
    "minutes a month": (monthly(Sunshine=SUN * DAYS * 60), {}, SUN_IS),
    "seconds": (monthly(Sunshine=SUN * 3600), {}, SUN_IS),
    "joules": (monthly(GHI=GHI * 3.6e6), {}, GHI_IS),
    "a wrong label": (monthly(**{"GHI (kWh/m2)": GHI * 3.6}), {}, GHI_IS),
    "a wrong label and period": (monthly(ghi_kwh_m2_day=GHI * 3.6), {}, GHI_IS),
    "tenths of a degree": (monthly(Tmax=np.round(TMAX * 10), Tmin=np.round(TMIN * 10)), {}, EXTREMES),
    "tenths in the cold": (monthly(Tmax=[35] * 12, Tmin=[-12] * 12), {}, {"tmax_c": 3.5, "tmin_c": -1.2}),
    "tenths, one of them cold": (monthly(Tmax=[155] * 12, Tmin=[24] * 12), {}, {"tmax_c": 15.5, "tmin_c": 2.4}),
    "Fahrenheit, one of them cold": (monthly(Tmax=[59] * 12, Tmin=[41] * 12), {}, {"tmax_c": 15, "tmin_c": 5}),
    "Fahrenheit said of one": (monthly(**{"Tmax (°F)": [59] * 12, "Tmin": [41] * 12}), {}, {"tmin_c": 5}),
    "Fahrenheit called Celsius": (monthly(tmax_c=TMAX * 1.8 + 32), {}, {"tmax_c": TMAX}),
    "kelvins": (monthly(Tmax=TMAX + 273.15, Tmin=TMIN + 273.15), {}, EXTREMES),
    "humidity in tenths": (monthly(RH=[555] * 12), {}, {"rh_pct": 55.5}),
    "pascals": (monthly(**{"Tmean": [25] * 12, "Vapour pressure": [1584] * 12}), {}, {"rh_pct": 50}),
    "two units": (monthly(Sunshine=SUN * 3600, Tmax=TMAX * 1.8 + 32), {}, SUN_IS | {"tmax_c": TMAX}),
    "two sensors": (monthly(GHI=GHI, Rayonnement=GHI + 1, Tmax=TMAX, Tmin=TMIN), {}, GHI_IS | EXTREMES),
    "a heading with quotes": (monthly(Tmax=TMAX, **{'Kipp "A" (MJ/m2)': GHI * 3.6}), {}, GHI_IS | {"tmax_c": TMAX}),
    "two missed columns": (monthly(sunshine=SUN, mxtp_t=TMAX, xrad=GHI * 3.6), {}, GHI_IS | SUN_IS),
    "a missed row": (
        text([["Element", *MONTHS.split(",")], ["Sunshine", *SUN], ["Tmin", *TMIN], ["Screen max temperature", *TMAX]]),
        HERE,
        SUN_IS | EXTREMES,
    ),
    "insolation": (monthly(Insolation=SUN), {}, SUN_IS),
    "no title": (text([["Station", "Lat", "Lon", *MONTHS.split(",")], ["Dori", 14, 0, *SUN]]), {}, SUN_IS),
    "slips": (
        monthly(Tmax=["3..", 'x"1', -7.5, *TMAX[3:]]),
        {"missing": [-7.5]},
        {"tmax_c": [*[np.nan] * 3, *TMAX[3:]]},
    ),
    "a decimal comma": ("date;GHI (kWh/m2)\n2020-01-01;5,636\n", HERE, {"ghi_kwh_m2_day": 5.636}),
    "day or month": ("date,tmax\n01/02/2020,30\n02/02/2020,31\n", HERE, {"tmax_c": [30, 31]}),
    "two dates": (
        "date,time stamp,tmax\n2020-01-01,2021-01-01,30\n2020-01-02,2021-01-02,31\n",
        HERE,
        {"tmax_c": [30, 31]},
    ),
    "no clock": (text([["time", "GHI (W/m2)"], *zip(SPRING, range(4), strict=True)]), HERE, {"ghi_w_m2": [0, 1, 2, 3]}),
    "no summer time": (
        text([["time", "Temperature"], *zip(SPRING + pd.Timedelta("1h"), range(4), strict=True)]),
        HERE | {"timezone": "Europe/Athens"},
        {"time": pd.date_range("2021-03-27 23:00", periods=4, freq="h", tz="UTC")},
    ),
    "metres": ("station,x,y,tmax\nA,500000,1326000,35\n", {}, {"longitude": -3}),
}


@pytest.mark.parametrize("lang", languages())
@pytest.mark.parametrize("name", FILES)
def test_following_the_advice_gives_the_right_values(write, name, lang):
    content, settings, expected = FILES[name]
    table, taken = follow_advice(write(content), settings, lang)
    assert taken > 0
    for column, values in expected.items():
        if column == "time":
            assert table.rows["time"].tolist() == values.tolist()
        else:
            assert table.rows[column].to_numpy() == approx(values, rel=1e-3, nan_ok=True)


@pytest.mark.parametrize("column", [{"Sunshine": SUN * 1e6}, {"RH": [5000] * 12}, {"Tmax": TMAX * 1000}])
def test_no_unit_is_proposed_where_none_fits(read, column):
    with pytest.raises(InputError, match="no climate has") as raised:
        read(monthly(**column))
    assert not proposals(str(raised.value))


@pytest.mark.parametrize("variable", ["ghi", "sunshine"])
@pytest.mark.parametrize("step", ["year", "monthly", "daily", "subdaily"])
def test_every_unit_that_may_be_proposed_reads_back(variable, step):
    for unit in _rarer_units(variable, step):
        again = parse_unit(str(unit), UNIT_KINDS[variable])
        assert (again.kind, again.per, again.factor) == (unit.kind, unit.per, approx(unit.factor))


@pytest.mark.parametrize("lang", set(languages()) - {"en"})
def test_no_translation_changes_a_setting(lang):
    def settings(words):
        return SETTING.findall(words.replace("{{", "{").replace("}}", "}"))

    proposing = {english: other for english, other in catalogue(lang)._catalog.items() if settings(str(english))}
    assert len(proposing) > 5
    for english, other in proposing.items():
        assert settings(other) == settings(english)


def test_a_setting_for_one_file_of_a_folder(write, tmp_path):
    write(monthly(Tmax=TMAX), "a.csv")
    doubtful = write(monthly(Insolation=SUN), "b.csv")
    with pytest.raises(InputError, match=r"b\.csv") as raised:
        read_tables([Source(path=tmp_path)])
    tables, notices = read_tables([Source(path=tmp_path), Source(path=doubtful, **proposals(str(raised.value)))])
    assert ([table.path.name for table in tables], notices) == (["a.csv", "b.csv"], [])
