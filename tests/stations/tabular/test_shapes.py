"""Tables in the shapes that weather services and analysts give them."""

import datetime

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from stations.read import read_tables
from stations.source import Source
from sunzone_base.languages import speaking
from sunzone_base.messages import InputError
from tests.stations.made import DAYS, DORI, GHI, MOIS, MONTHS, SUN, TMAX, TMIN, commas, monthly, of, text, xlsx

MOIS, MONTHS = MOIS.split(","), MONTHS.split(",")
SITES = "station,latitude,longitude,elevation_m\nDori,14.03,-0.03,276\nGaoua,10.33,-3.18,292\n"


def test_a_french_service_workbook(write):
    def sheet(title, values, digits=1):
        return [
            ["AGENCE NATIONALE DE LA METEOROLOGIE"],
            ["Direction de la Climatologie - BP 576 Ouagadougou 01"],
            [],
            [title],
            ["Période : 1991-2020"],
            ["N°", "STATIONS", "MOIS", *[None] * 11, "ANNEE"],
            [None, None, *(name[:4].upper() + "." for name in MOIS), None],
            [1, "DEDOUGOU", *commas(values, digits), "123,4"],
            [2, "Fada N'Gourma", *commas(values * 0.9, digits)[:11], "**", None],
            [None, "MOYENNE", *commas(values, digits), "1,5"],
            [],
            ["** : donnée manquante"],
            ["Source : ANAM, 2021"],
        ]

    book = {
        "Stations": [
            ["Liste des stations synoptiques"],
            ["Code OMM", "Nom de la station", "Latitude", "Longitude", "Altitude (m)"],
            [65505, "Dédougou", "12°28'N", "03°29'O", 299],
            [65507, "FADA N GOURMA", "12° 02' 00\" N", "00° 22' 00\" E", "308 m"],
        ],
        "Ray": sheet("Rayonnement global moyen journalier en kJ/m²", GHI * 3600, 0),
        "Inso": sheet("DUREE TOTALE D'INSOLATION (heures et dixièmes)", SUN * DAYS),
        "Tx": sheet("Moyenne mensuelle des températures maximales sous abri (°C)", TMAX),
        "Tn": sheet("Moyenne mensuelle des températures minimales sous abri (°C)", TMIN),
        "Ux": sheet("Humidité relative maximale (%)", np.full(12, 80.0)),
        "Un": sheet("Humidité relative minimale (%)", np.full(12, 30.0)),
        "Pluie": sheet("Pluviométrie (mm)", TMAX),
    }
    merged = [(name, cells) for name in list(book)[1:] for cells in ("A4:O4", "C6:N6", "A6:A7", "B6:B7", "O6:O7")]
    (table,), notices = read_tables([Source(path=write(xlsx(book, merged), "Normales 1991-2020.xlsx"))])
    assert (table.step, table.radiation_origin, len(table.rows)) == ("normals", "measured", 24)
    expected = {"ghi_kwh_m2_day": GHI, "sunshine_h_day": SUN, "tmax_c": TMAX, "tmin_c": TMIN, "rh_pct": 55}
    for column, values in (expected | {"latitude": 12 + 28 / 60, "longitude": -3 - 29 / 60}).items():
        assert of(table, "Dédougou", column) == approx(values, abs=0.003)
    assert of(table, "FADA N GOURMA", "tmax_c") == approx([*TMAX[:11] * 0.9, np.nan], abs=0.06, nan_ok=True)
    assert set(of(table, "FADA N GOURMA", "elevation_m")) == {308}
    assert [(told.code, "Pluie" in told.en) for told in (*notices, *table.notices)] == [("not_read", True)]


def test_one_sheet_a_station_with_variables_down_the_side(read):
    def sheet(name, position, more):
        return [
            [f"Station : {name}", None, None, position],
            ["Paramètres", "Unité", *"JFMAMJJASOND", "Année"],
            ["Température maximale", "°C", *TMAX + more, 35],
            ["Température maximale absolue", "°C", *TMAX + 6, 46],
            ["Température minimale", "°C", *TMIN, 22],
            ["Précipitations", "mm", *TMIN, 800],
            ["Durée d'insolation", "heures", *SUN * DAYS, 3000],
        ]

    sheets = {"A": sheet("Dori", "Lat : 14°02'N  Long : 0°02'W  Alt : 276 m", 0), "B": sheet("Gaoua", "", -2)}
    sheets["B"].insert(1, ["Latitude", 10.33, "Longitude", -3.18])
    table = read(xlsx(sheets), "fiches.xlsx")
    assert of(table, "Dori", "sunshine_h_day") == approx(SUN)
    assert of(table, "Gaoua", "tmax_c") == approx(TMAX - 2)
    assert table.rows.groupby("station")["longitude"].first().tolist() == approx([-2 / 60, -3.18])
    assert of(table, "Dori", "elevation_m")[0] == 276


def test_years_down_and_months_across_with_merged_station_cells(read):
    rows = [["Sunshine duration, monthly totals (hours)"], ["Station", "Lat", "Lon", "Year", *MONTHS, "Total"]]
    for name, latitude in (("Dori", 14.03), ("Gaoua", 10.33)):
        rows += [[name, latitude, -1, 2019, *[250] * 12, 3000], ["", "", "", 2020, *[290] * 12, 3480]]
        rows += [["", "", "", "Mean", *[270] * 12, 3240]]
    table = read(text(rows))
    assert table.step == "monthly"
    assert of(table, "Gaoua", "sunshine_h_day")[[1, 13]] == approx([250 / 28, 10])
    assert set(of(table, "Gaoua", "latitude")) == {10.33}


@pytest.mark.parametrize("repeats_header", [True, False])
@pytest.mark.parametrize("title", ["Station : {}", "{}"])
def test_a_block_for_each_station(read, write, repeats_header, title):
    header = ["Année", *MOIS]
    rows = [["Température maximale (°C)"], [title.format("DORI")], header, [2019, *TMAX], [2020, *TMAX], []]
    rows += [[title.format("GAOUA")], *[header] * repeats_header, [2019, *TMAX - 3], [2020, *TMAX - 3]]
    table = read(text(rows, ";"), sites=write(SITES, "sites.csv"))
    assert of(table, "Dori", "tmax_c") == approx(np.tile(TMAX, 2))
    assert of(table, "Gaoua", "tmax_c") == approx(np.tile(TMAX - 3, 2))


@pytest.mark.parametrize("repeats_header", [True, False])
def test_a_block_for_each_variable(read, repeats_header):
    header, rows = ["Station", "Latitude", "Longitude", *MOIS], []
    for title, values in {"Insolation (h/j)": SUN, "Pluie (mm)": TMIN, "Températures maximales": TMAX}.items():
        rows += [[title], *[header] * (repeats_header or not rows), ["Dori", 14.03, -0.03, *values], []]
    table = read(text(rows))
    assert table.rows.columns[-2:].tolist() == ["sunshine_h_day", "tmax_c"]
    assert table.rows.iloc[:, -2:].to_numpy() == approx(np.c_[SUN, TMAX])


def test_stations_across_with_positions_under_their_names(read):
    rows = [["Mois", "Dori", "Gaoua"], ["Latitude", 14.03, 10.33], ["Longitude (O)", 0.03, 3.18]]
    table = read(text(rows + list(zip(MOIS, SUN, SUN - 1, strict=True))), "insolation.csv")
    assert of(table, "Gaoua", "sunshine_h_day") == approx(SUN - 1)
    assert of(table, "Gaoua", "longitude")[0] == -3.18


def test_stations_across_each_over_its_variables(read, write):
    rows = [["Mois", "Dori", "", "Gaoua", ""], ["", "Tmax", "Tmin", "Tmax", "Tmin"]]
    table = read(text(rows + list(zip(MOIS, TMAX, TMIN, TMAX - 2, TMIN - 1, strict=True))), sites=write(SITES, "s.csv"))
    assert of(table, "Gaoua", "tmin_c") == approx(TMIN - 1)
    assert of(table, "Dori", "tmax_c") == approx(TMAX)


def test_daily_stations_across(read, write):
    rows = [["Date", "Dori", "Gaoua"], *([f"{day}/01/2020", 30 + day / 10, 28] for day in range(1, 32))]
    table = read(text(rows), variable="tmax", sites=write(SITES, "s.csv"))
    assert of(table, "Dori", "tmax_c") == approx(30 + np.arange(1, 32) / 10)


def test_grouped_headings_over_max_and_min(read):
    rows = [
        ["Mois", "Température (°C)", "", "", "Humidité relative (%)", "", "Vent (m/s)", "", "Insolation"],
        ["", "Max", "Min", "Moy", "Max", "Min", "Max", "Moy", "(h/jour)"],
        *(
            [name, high, low, 28, 90, 40, 12, 3, sun]
            for name, high, low, sun in zip(MOIS, TMAX, TMIN, SUN, strict=True)
        ),
        ["Année", 35, 22, 28, 90, 40, 12, 3, 8],
    ]
    rows = read(text(rows), site=DORI).rows
    assert rows[["tmax_c", "tmin_c", "sunshine_h_day"]].to_numpy() == approx(np.c_[TMAX, TMIN, SUN])
    assert set(rows["rh_pct"]) == {65}


def test_a_layer_style_table_with_a_column_for_each_variable_and_month(read):
    header = ["name", "lat", "lon", *(f"ghi_{m:02}" for m in range(1, 13)), *(f"tmax_{name}" for name in MONTHS)]
    table = read(text([header, ["Dori", 14.03, -0.03, *GHI, *TMAX]]))
    assert table.rows[["ghi_kwh_m2_day", "tmax_c"]].to_numpy() == approx(np.c_[GHI, TMAX])


def test_one_value_a_row(read):
    rows = [["station", "lat", "lon", "month", "element", "value", "unit"]]
    for label, values, unit in (("Global radiation", GHI * 3.6, "MJ/m2"), ("Tmax", TMAX, "C"), ("Rain", SUN, "mm")):
        rows += [["Dori", 14.03, -0.03, month + 1, label, value, unit] for month, value in enumerate(values)]
    assert read(text(rows)).rows[["ghi_kwh_m2_day", "tmax_c"]].to_numpy() == approx(np.c_[GHI, TMAX])


def test_days_across_drop_the_dates_that_do_not_exist(read):
    rows = [["Station", "Element", "Year", "Month", *range(1, 32)], ["Dori", "TMAX", 2021, 2, *[35] * 28, -99, -99, 0]]
    table = read(text(rows), site=DORI)
    assert table.rows["date"].tolist() == pd.date_range("2021-02-01", "2021-02-28").tolist()


def test_days_down_and_months_across_with_a_sheet_a_year(read):
    def sheet(value):
        return [["Insolation journalière (h)"], ["Jour", *MONTHS], *([day, *[value] * 12] for day in range(1, 32))]

    table = read(xlsx({"2019": sheet(7.5), "2020": sheet(8.5)}), "Dori.xlsx", site=DORI)
    by_year = table.rows.groupby(table.rows["date"].dt.year)["sunshine_h_day"]
    assert (by_year.size().tolist(), by_year.mean().tolist()) == ([365, 366], [7.5, 8.5])
    assert set(table.rows["station"]) == {"Dori"}


def test_hours_across(read):
    rows = [["Global radiation (Wh/m2)"], ["Date", *range(1, 25)], *([f"2020-03-0{d}", *range(24)] for d in (1, 2))]
    table = read(text(rows), site=DORI, timezone="UTC", stamps="end")
    at = table.rows.set_index("time")["ghi_w_m2"]
    assert (at["2020-03-01 00:30Z"], at["2020-03-02 23:30Z"]) == (0, 23)


def test_yearly_means_and_totals(read):
    header = "Station;Latitude;Longitude;Irradiation (kWh/m²);Tmax;Humidité;Insolation (h)\n"
    table = read(header + "Dori;14,03;-0,03;2191,5;37,3;42;3104,625\nGaoua;10,33;-3,18;2000;34;60;2800\n")
    assert table.step == "year"
    assert table.rows.iloc[0][["ghi_kwh_m2_day", "tmax_c", "sunshine_h_day"]].tolist() == approx([6, 37.3, 8.5])


def test_years_across_are_averaged(read):
    table = read("Station,Lat,Lon,2018,2019,2020\nDori,14.03,-0.03,36,37,38\n", variable="tmax")
    assert (table.step, table.rows["tmax_c"].tolist()) == ("year", [37])


@pytest.mark.parametrize(
    "spelling", ["%Y-%m", "%Y-%m-%d", "%m/%Y", "%b-%y", "%d/%m/%Y", "%Y%m", "%Y%m.0", "%m/%d/%Y 00:00"]
)
def test_months_written_as_dates(read, spelling):
    months = pd.date_range("2019-01", periods=24, freq="MS").strftime(spelling)
    table = read(text([["date", "sunshine (h)"], *zip(months, [248] * 24, strict=True)]), site=DORI)
    assert table.step == "monthly"
    assert table.rows["sunshine_h_day"].iloc[[0, 1, 13]].tolist() == approx([8, 248 / 28, 248 / 29])


def test_a_workbook_with_real_dates_times_and_durations(read):
    rows = [[datetime.date(2020, 3, day), datetime.time(8, 30), 35.5] for day in (1, 2, 3)]
    table = read(
        xlsx(
            {"Feuil1": [["Date", "Insolation", "Tmax"], *rows], "old": [["Date", "Tmax"], rows[0][::2]]}, hidden=["old"]
        ),
        "d.xlsx",
        site=DORI,
    )
    assert table.rows[["sunshine_h_day", "tmax_c"]].to_numpy().tolist() == [[8.5, 35.5]] * 3


def test_a_folder_of_one_file_for_each_station_and_variable(write, tmp_path):
    write(SITES, "stations.csv")
    for name in ("Dori", "Gaoua"):
        for variable, values in {"température moyenne": [20] * 12, "tension de vapeur (hPa)": [11.69] * 12}.items():
            write(text([["mois", variable], *zip(MOIS, values, strict=True)]), f"{name}/{name}_{variable[:4]}.csv")
    write(b"%PDF-1.4 and so on", "lettre.pdf")
    write("Données transmises le 3 mars.\nCordialement\n", "lisez-moi.txt")
    write(b"PK\x03\x04 cut short", "broken.xlsx")
    write(b"\0" * 40, "~$lock.xlsx")
    tables, notices = read_tables([Source(path=tmp_path)])
    rows = pd.concat([table.rows for table in tables]).dropna(subset="rh_pct")
    assert rows.groupby("station")["latitude"].first().to_dict() == {"Dori": 14.03, "Gaoua": 10.33}
    assert rows["rh_pct"].to_numpy() == approx(np.full(24, 50), abs=0.05)
    for told, words in zip(
        notices, ["broken.xlsx: it is damaged", "lettre.pdf: it is not", "moi.txt: no table"], strict=True
    ):
        assert words in told.en


def test_satellite_and_measured_radiation_stay_apart(write):
    path = write(monthly(**{"GHI mesuré (kWh/m²/j)": GHI, "GHI satellite (kWh/m²/j)": GHI + 0.3, "Tmax": TMAX}))
    tables, _ = read_tables([Source(path=path)])
    means = {table.radiation_origin: table.rows["ghi_kwh_m2_day"].mean() for table in tables}
    assert means == approx({"measured": GHI.mean(), "satellite": GHI.mean() + 0.3})


@pytest.mark.parametrize(
    ("title", "settings", "origin"),
    [
        ("Source: NASA POWER", {}, "satellite"),
        ("Rayonnement global estimé par la formule d'Angström", {}, "derived"),
        ("Humidity calculated from dew point", {}, "measured"),
        ("Normals", {"radiation": "derived"}, "derived"),
    ],
)
def test_titles_and_settings_label_the_radiation(read, title, settings, origin):
    assert read(f"{title}\n{monthly(ghi_kwh_m2_day=GHI)}", **settings).radiation_origin == origin


def test_a_column_of_origins(write):
    path = write(monthly(ghi_kwh_m2_day=GHI, radiation_origin=["satellite"] * 2 + ["derived"] * 3 + ["measured"] * 7))
    tables, _ = read_tables([Source(path=path)])
    assert {table.radiation_origin: len(table.rows) for table in tables} == {
        "satellite": 2,
        "derived": 3,
        "measured": 7,
    }


def test_headings_that_only_look_like_ours_are_not_read(read):
    others = ["Soil temperature", "GHI flag", "Rayonnement net (MJ/m2)", "Clear sky GHI", "Humidité absolue"]
    table = read(monthly(sunshine_h_day=SUN, **dict.fromkeys(others, GHI)))
    assert table.rows.columns[5:].tolist() == ["sunshine_h_day"]


def test_a_legend_tells_that_rh_is_rain(read):
    legend = "TX = Maximum temperature (in 0.1 degrees Celsius)\nRH = Daily precipitation amount (in 0.1 mm)\n\n"
    table = read(
        legend + "# STN,YYYYMMDD,   TX,   RH\n\n  260,20200101,  53,  45\n  260,20200102, -99,  60\n", site=DORI
    )
    assert table.rows.columns[5:].tolist() == ["tmax_c"]
    assert table.rows["tmax_c"].tolist() == approx([5.3, -9.9])


def test_a_likely_column_that_is_not_read_is_told(read):
    table = read(monthly(tmax_c=TMAX, **{"Kipp CMP11 (MJ/m2)": GHI * 3.6}))
    assert 'ghi = "Kipp CMP11 (MJ/m2)"' in table.notices[0].en


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (monthly(GHI=GHI, Rayonnement=GHI + 1), "could both be ghi.*columns = "),
        (monthly(tmax_c=TMAX).replace("month", "Saison").replace(",1,", ",0,"), "12 rows.*columns = { month"),
        (monthly(tmax_c=TMAX).replace(",7,", ",Juilet,"), "line 8: 'Juilet' is not a month"),
        (monthly(tmax_c=TMAX).replace("38.9", "38,9"), "line 4: it has 6 cells under 5 headings"),
        (monthly(tmax_c=TMAX).replace("38.9", "38..9"), r"line 4: '38..9'.*missing = "),
        (monthly(tmax_c=TMAX).replace("Dori,14.03,-0.03,5", ",,,5"), "line 6: it has values but no station"),
        (text([["Station", "Lat", "Lon", *MONTHS], ["Dori", 14, 0, *SUN]]), "no title says.*variable = "),
        ("station,month,tmax_c\nDori,1,33\n", "no position was found for Dori.*sites"),
        ("date,tmax\n2021-02-28,30\n2021-02-30,31\n", "line 3: there is no such date"),
        ("month,day,tmax\n1,1,30\n1,2,31\n", "the day but no year"),
        (SITES, "it gives positions, but no column"),
        ("", "the file is empty"),
    ],
)
def test_refusals_name_the_place_and_the_fix(read, content, message):
    with pytest.raises(InputError, match=f"data.csv.*{message}"):
        read(content)


def test_settings_that_name_what_is_not_there(read):
    with pytest.raises(InputError, match=r'no column rh = "HUM".*Its headings are: station'):
        read(monthly(TX=TMAX), columns={"tmax": "TX", "rh": "HUM"})
    with pytest.raises(InputError, match=r"Its sheets are Feuil1"):
        read(xlsx({"Feuil1": [["a"]]}), "b.xlsx", sheet="Data")


def test_a_sheet_of_something_else_is_not_named_by_its_file(read):
    sheets = {"Insolation": SUN, "Brume": SUN + 1}
    book = {name: [["Station", "Lat", "Lon", *MOIS], ["Dori", 14, 0, *values]] for name, values in sheets.items()}
    table = read(xlsx(book), "insolation.xlsx")
    assert table.rows["sunshine_h_day"].to_numpy() == approx(SUN)
    assert "sheet 'Brume'" in table.notices[0].en
    with speaking("fr"):
        assert "feuille 'Brume'" in read(xlsx(book), "insolation.xlsx").notices[0].fr


def test_counts_and_the_date_of_export_are_not_the_rows_times(read):
    table = read(monthly(sunshine_h_day=SUN, Days=DAYS.astype(int), Years=[30] * 12, Date=["2024-05-06"] * 12))
    assert (table.step, table.rows["sunshine_h_day"].tolist()) == ("normals", approx(SUN))


def test_yearly_means_with_stations_across(read):
    table = read("Station,Dori,Gaoua\nLatitude,14,10\nLongitude,0,-3\nTmax,37,34\nSunshine,8.5,7.8\n")
    assert table.rows[["latitude", "tmax_c", "sunshine_h_day"]].iloc[1].tolist() == [10, 34, 7.8]


def test_dates_across(read):
    header = ["Station", "Lat", "Lon", *(datetime.datetime(2020, month, 1) for month in range(1, 13))]
    table = read(xlsx({"Tmax": [header, ["Dori", 14, 0, *TMAX]]}), "a.xlsx")
    assert (table.step, table.rows["tmax_c"].tolist()) == ("monthly", approx(TMAX))
