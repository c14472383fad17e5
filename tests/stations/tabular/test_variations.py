"""An ordinary variation of a table gives the same result as the clean one, whether it is short or long."""

import csv
import io
import unicodedata

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from stations.tabular import stream
from sunzone_base.messages import InputError
from tests.stations.made import MOIS, MONTHS, xlsx

SITES = pd.DataFrame(
    [["Dédougou", 12.467, -3.483, 299.0], ["Fada N'Gourma, aéroport", 12.033, 0.367, 1308.5]],
    columns=["station", "latitude", "longitude", "elevation_m"],
)
MEANS = {"ghi_kwh_m2_day": (4, 7), "tmax_c": (28, 40), "tmin_c": (-3, 9), "rh_pct": (20, 90), "sunshine_h_day": (5, 10)}
SAMPLES = {
    "ghi_w_m2": (0, 1200),
    "dni_w_m2": (0, 950),
    "dhi_w_m2": (0, 400),
    "temp_air_c": (-3, 40),
    "rh_pct": (20, 90),
}


def clean_table(keys, ranges):
    frame, rng = SITES.merge(pd.DataFrame(keys), how="cross"), np.random.default_rng(0)
    for digits, (name, limits) in enumerate(ranges.items()):
        frame[name] = rng.uniform(*limits, len(frame)).round(3 - digits % 3)
    frame.loc[1, list(ranges)[:2]] = np.nan
    return frame


FORMS = {
    "yearly": clean_table({"none": [0]}, MEANS).drop(columns="none"),
    "normals": clean_table({"month": range(1, 13)}, MEANS),
    "monthly": clean_table({"year": np.repeat([2019, 2020], 12), "month": [*range(1, 13)] * 2}, MEANS),
    "daily": clean_table({"date": pd.date_range("2020-01-25", periods=40)}, MEANS),
    "long daily": clean_table({"date": pd.date_range("2019-01-01", periods=700)}, MEANS),
    "series": clean_table({"time": pd.date_range("2020-08-12", periods=50, freq="h", tz="UTC")}, SAMPLES),
    "long series": clean_table({"time": pd.date_range("2020-08-12", periods=700, freq="10min", tz="UTC")}, SAMPLES),
}
FRENCH = {
    "station": "Nom de la station",
    "elevation_m": "Altitude (m)",
    "year": "Année",
    "month": "Mois",
    "ghi_kwh_m2_day": "Rayonnement global (kWh/m²/jour)",
    "tmax_c": "Température maximale (°C)",
    "tmin_c": "Temp. mini. (°C)",
    "rh_pct": "Humidité relative (%)",
    "sunshine_h_day": "Durée d'insolation (h/j)",
}
UNITS = {"elevation_m": "m", "ghi_kwh_m2_day": "kWh/m2/day", "tmax_c": "°C", "rh_pct": "%", "ghi_w_m2": "W/m²"}


def unaccented(heading):
    return "".join(letter for letter in unicodedata.normalize("NFD", heading) if not unicodedata.combining(letter))


def in_french(date):
    return f"{date.day} {MOIS.split(',')[date.month - 1].lower()} {date.year}"


def at_offset(time):
    return time.tz_convert("Asia/Kolkata").isoformat()


def one_of(*options):
    return st.sampled_from(options)


STYLES = st.fixed_dictionaries(
    {
        "encoding": one_of("utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "cp850", "xlsx"),
        "separator": one_of(",", ";", "\t", "|"),
        "decimal": one_of(".", ","),
        "quoting": one_of(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
        "newline": one_of("\n", "\r\n", "\r"),
        "case": one_of(str, str.upper, str.title, unaccented, " {} ".format),
        "headings": one_of({}, FRENCH),
        "month": one_of(str, "{:02}".format, *(dict(enumerate(names.split(","), 1)).get for names in (MOIS, MONTHS))),
        "date": one_of(
            *(
                f"{{:{form}}}".format
                for form in (
                    "%Y-%m-%d",
                    "%d/%m/%Y",
                    "%m/%d/%Y",
                    "%d.%m.%y",
                    "%Y%m%d",
                    "%d-%b-%Y",
                    "%B %d, %Y",
                    "%Y-%m-%d 00:00:00",
                )
            ),
            in_french,
        ),
        "time": one_of(
            *(
                f"{{:{form}}}".format
                for form in ("%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M%z", "%d/%m/%Y %Hh%M TU", "%m/%d/%Y %I:%M %p UTC")
            ),
            at_offset,
        ),
        "gap": one_of("", "NA", "n/a", "-", "-999", "#N/A"),
        "titles": one_of(
            [], [["Données climatiques"]], [["Export du 12/03/2024"], ["Stations", "2"], []], [["# made by hand; v1,2"]]
        ),
        "footer": one_of([], [[], ["Source : ANAM"]], [["Fin du rapport", "page 1"]]),
        "units_row": st.booleans(),
        "empty_rows": one_of(None, [], [""] * 5),
        "margin": one_of(0, 1),
        "seed": st.integers(0, 9),
    }
)


def spelt(name, value, style):
    if name in ("month", "date", "time"):
        return style[name](value)
    if isinstance(value, float):
        return style["gap"] if np.isnan(value) else f"{value:g}".replace(".", style["decimal"])
    return str(value)


def written(frame, style):
    if style["seed"]:
        frame = frame.sample(frac=1, random_state=style["seed"]).sample(frac=1, axis=1, random_state=style["seed"])
    rows = [[spelt(name, value, style) for name, value in row.items()] for row in frame.to_dict("records")]
    if style["empty_rows"] is not None:
        rows = [style["empty_rows"], *rows[:1], style["empty_rows"], *rows[1:], style["empty_rows"]]
    header = [[style["case"](style["headings"].get(name, name)) for name in frame]]
    header += [[UNITS.get(name, "") for name in frame]] * style["units_row"]
    rows = [*style["titles"], *([""] * style["margin"] + row for row in header + rows), *style["footer"]]
    if style["encoding"] == "xlsx":
        return xlsx({"Feuil1": rows})
    out = io.StringIO(newline="")
    csv.writer(out, delimiter=style["separator"], quoting=style["quoting"], lineterminator=style["newline"]).writerows(
        rows
    )
    return out.getvalue().encode(style["encoding"])


def assert_same(table, frame):
    keys = [key for key in ("station", "year", "month", "date", "time") if key in frame]
    found = table.rows.astype({"station": object}).sort_values(keys, ignore_index=True)
    pd.testing.assert_frame_equal(found[frame.columns], frame, check_dtype=False)


@pytest.mark.parametrize("form", FORMS)
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=30)
@given(style=STYLES)
def test_ordinary_variations_change_nothing(read, form, style):
    # Just enough lines for a long table to be streamed.
    frame = FORMS[form].groupby("station").head(305).reset_index(drop=True)
    table = read(written(frame, style))
    assert_same(table, frame)
    assert not table.notices or {told.code for told in table.notices} == {"encoding"}


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(
    form=one_of("yearly", "normals", "daily", "series"),
    place=st.floats(0, 1),
    cut=one_of(0, 1, 7, 10_000),
    junk=st.text(',;"\n\0é-.:/ 9x', max_size=4),
)
def test_a_damaged_table_is_read_or_refused_but_never_crashes(read, form, place, cut, junk):
    content = FORMS[form].to_csv(index=False)
    at = int(place * len(content))
    try:
        table = read(content[:at] + junk + content[at + cut :])
    except InputError as error:
        assert "data.csv" in str(error)
    else:
        assert table.rows[["latitude", "longitude"]].notna().all(axis=None)


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(stream, "_CHUNK_CHARACTERS", 20_000)


def test_joined_files_repeat_their_headings(read, small_chunks):
    frame = FORMS["long series"]
    assert_same(read("".join(part.to_csv(index=False) for part in (frame[:900], frame[900:]))), frame)


def test_joined_files_may_change_their_columns(read, small_chunks):
    frame = FORMS["long daily"]
    swapped = frame[900:].iloc[:, [0, 1, 2, 3, 4, 5, 7, 6, 8, 9]]
    assert_same(read(frame[:900].to_csv(index=False) + swapped.to_csv(index=False)), frame)


@pytest.mark.parametrize("repeats_header", [True, False])
def test_a_second_station_far_down_a_long_file(read, small_chunks, repeats_header):
    frame, content = FORMS["long daily"], ""
    for site in SITES.itertuples():
        content += f"Station: {site.station}\nLatitude: {site.latitude}\nLongitude: {site.longitude}\n"
        content += f"Elevation: {site.elevation_m} m\n"
        rows = frame[frame["station"] == site.station].iloc[:, 4:]
        content += rows.to_csv(index=False, header=repeats_header or not site.Index, sep=";")
    assert_same(read(content), frame)


@pytest.mark.parametrize(("slip", "message"), [("1,5", "11 cells under 10"), ("1.5.2", "'1.5.2' under 'tmax_c'")])
def test_a_slip_far_down_a_long_file(read, small_chunks, slip, message):
    frame = FORMS["long daily"].astype({"tmax_c": object})
    frame.loc[1298, "tmax_c"] = "SLIP"
    with pytest.raises(InputError, match=f"line 1300: .*{message}"):
        read(frame.to_csv(index=False).replace("SLIP", slip))


@pytest.mark.parametrize("form", ["normals", "long daily"])
def test_columns_lined_up_with_blanks(read, form):
    frame = FORMS[form].replace(SITES["station"][1], "Fada")
    assert_same(read(frame.to_string(index=False, na_rep="-99.9")), frame)
    with pytest.raises(InputError, match="line 3: it has 8 cells under 10"):
        read(frame.to_string(index=False, na_rep=""))


@pytest.mark.parametrize(
    ("name", "encoding"), [("Łódź", "cp1250"), ("Зобе Висато", "cp1251"), ("مطار نواكشوط", "cp1256")]
)
def test_other_code_pages_are_read_or_doubted(read, name, encoding):
    content = FORMS["normals"].head(12).assign(station=name).to_csv(index=False).encode(encoding)
    assert set(read(content, encoding=encoding).rows["station"]) == {name}
    guessed = read(content)
    assert set(guessed.rows["station"]) == {name} or "set encoding" in guessed.notices[0].en
