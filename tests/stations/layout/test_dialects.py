"""Made-up values in the layouts of services, archives and providers. None needs a setting but its position."""

# Headings are as long as the services write them.
# ruff: noqa: E501

import gzip
import json
from typing import get_args

import pandas as pd
import pytest
from pytest import approx

from stations.layout.dialects import OTHER, entries
from stations.parsing.units import parse_unit
from stations.parsing.vocabulary import UNIT_KINDS
from stations.read import read_tables
from stations.source import Key, Source
from sunzone_base.messages import InputError
from tests.stations.made import DORI, MONTHS, text, xlsx, zipped

GHI, SUN = "ghi_kwh_m2_day", "sunshine_h_day"
HERE = {"site": DORI}


def twelve(value, separator=","):
    return separator.join([str(value)] * 12)


def at(station, latitude, longitude, elevation_m):
    return {"station": station, "latitude": latitude, "longitude": longitude, "elevation_m": elevation_m}


def noon(**values):
    """The hour that ends at 12:00 UTC on 15 March 2021."""
    return {"time": pd.Timestamp("2021-03-15 11:30Z"), **values}


BDMEP = """Nome: SAO LUIS
Codigo Estacao: 82999
Latitude: -2.52
Longitude: -44.21
Altitude: 32.5
Situacao: Operante
Data Inicial: 2021-01-01
Data Final: 2021-12-31
Periodicidade da Medicao: Diaria

"""
SAO_LUIS = at("SAO LUIS", -2.52, -44.21, 32.5)
AEMET_DAY = {"indicativo": "3999X", "nombre": "ALCALÁ", "provincia": "MADRID", "altitud": "605", "tmed": "11,0"}
AEMET_DAY |= {"prec": "Ip", "tmin": "4,5", "horatmin": "06:10", "tmax": "17,5", "horatmax": "Varias", "sol": "9,3"}
AEMET_MONTH = {"indicativo": "3999X", "ta_max": "24.0(15)", "tm_max": "17.5", "tm_min": "4.5", "hr": "58", "e": "85"}
AEMET_MONTH |= {"inso": "7.1", "p_sol": "59", "glo": "50220", "q_max": "955.1(02)", "n_des": "9"}
AEMET_SITES = [
    {"latitud": "403000N", "provincia": "MADRID", "altitud": "605", "indicativo": "3999X", "nombre": "ALCALÁ"}
    | {"indsinop": "08999", "longitud": "032100W"}
]
ALCALA = at("ALCALÁ", 40.5, -3.35, 605)
DWD_SITE = "Stations_id;Stationshoehe;Geogr.Breite;Geogr.Laenge;von_datum;bis_datum;Stationsname\n"
DWD_SITE += "  44;  45.00; 52.8900;  8.2300;19450801;19481231;Bad Muster\n  44;  44.00; 52.9336;  8.2370;20070401;  ;Bad Muster\n"
DWD_LIST = "Stations_id von_datum bis_datum Stationshoehe geoBreite geoLaenge Stationsname Bundesland Abgabe\n"
DWD_LIST += "----------- --------- ---\n00044 20070401 20251231     44     52.9336    8.2370 Bad Muster     Niedersachsen   Frei\n"
MUSTER = at("Bad Muster", 52.9336, 8.237, 44)
FRANCE = "NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;"
GHCN_LIST = "XX000060000  12.4000   13.5000   50.0    ALPHA VILLE                    GSN     60000\n"
GHCN_DAYS = "  333  S" + "  999 XS" + "-9999   " * 28 + "  301  S"
COMPOSITE = f"Elem,Rgn,ID,      WIGOS_ID   ,Latitude,Longitude,Elevation,   Country,   Station   , {MONTHS}, Annual\n"
COMPOSITE += "{},1,00065999,0-20000-0-65999 ,  14.030,  -0.030,  276.0,Burkina_Faso  ,Dori   ,{},-99.9\n"
OPEN_METEO = "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"

# The format, the files by name, the settings, and what the first row holds.
EXAMPLES = {
    "BDMEP daily": (
        "INMET",
        BDMEP + "Data Medicao;EVAPORACAO DO PICHE, DIARIA(mm);INSOLACAO TOTAL, DIARIO(h);TEMPERATURA MAXIMA, DIARIA(°C);"
        "TEMPERATURA MEDIA COMPENSADA, DIARIA(°C);TEMPERATURA MINIMA, DIARIA(°C);UMIDADE RELATIVA DO AR, MEDIA DIARIA(%);"
        "UMIDADE RELATIVA DO AR, MINIMA DIARIA(%);\n2021-03-15;4,5;,5;31,2;27;24,1;84,75;70;\n2021-03-16;null;6;null;27;24;80;70;\n",
        {},
        SAO_LUIS | {SUN: 0.5, "tmax_c": 31.2, "tmin_c": 24.1, "rh_pct": 84.75},
    ),
    "BDMEP monthly": (
        "INMET",
        BDMEP + "Data Medicao;INSOLACAO TOTAL, MENSAL(h);NUMERO DE DIAS COM PRECIP. PLUV, MENSAL(número);"
        "TEMPERATURA MAXIMA MEDIA, MENSAL(°C);\n2021-01-31;155;20;31.2;\n2021-02-28;112;22;30;\n2021-03-31;93;27;30;\n",
        {},
        {"month": 1, SUN: 5, "tmax_c": 31.2},
    ),
    "BDMEP hourly": (
        "INMET",
        BDMEP + "Data Medicao;Hora Medicao;RADIACAO GLOBAL(Kj/m²);TEMPERATURA DA CPU DA ESTACAO(°C);TEMPERATURA DO AR - "
        "BULBO SECO, HORARIA(°C);TEMPERATURA MAXIMA NA HORA ANT. (AUT)(°C);UMIDADE RELATIVA DO AR, HORARIA(%);\n"
        "2021-03-15;1200;1440,000;35;28,5;29;80;\n2021-03-15;1300;2000,5;36;29;30;75;\n",
        {},
        noon(ghi_w_m2=400, temp_air_c=28.5, rh_pct=80),
    ),
    "BDMEP before 2020": (
        "INMET",
        "BDMEP - INMET\nEstação           : SAO LUIS - MA (OMM: 82999)\nLatitude  (graus) : -2.52\nLongitude (graus) : -44.21\n"
        "Altitude  (metros): 32.50\nEstacao;Data;Hora;Precipitacao;TempMaxima;TempMinima;Insolacao;Umidade Relativa Media;\n"
        "82999;01/03/2011;0000;;31.2;;4.4;82.5;\n82999;01/03/2011;1200;3;;24.1;;;\n",
        {},
        {"date": pd.Timestamp("2011-03-01"), "latitude": -2.52, "tmax_c": 31.2, SUN: 4.4, "rh_pct": 82.5},
    ),
    "INMET's table of a station": (
        "INMET",
        '"Data";"Hora (UTC)";"Temp. Ins. (C)";"Temp. Max. (C)";"Umi. Ins. (%)";"Pressao Ins. (hPa)";"Radiacao (KJ/m²)"\n'
        '"15/03/2021";"1200";"28,5";"29,0";"80,0";"1009,1";"1440,00"\n"15/03/2021";"1300";"29,5";"30,0";"75,0";"1009,0";"2000,50"\n',
        HERE,
        noon(ghi_w_m2=400, temp_air_c=28.5, rh_pct=80),
    ),
    "INMET's table of a manual station": (
        "INMET",
        "Data;Hora (UTC);Temp. [Hora] (C);Umi. (%);Insolacao (h);Temp. Max. [Diaria] (h);Temp. Min. [Diaria] (h)\n"
        "01/03/2021;0000;25,0;80;6,5;31,0;\n01/03/2021;1200;26,0;80;;;22,0\n",
        HERE,
        {"date": pd.Timestamp("2021-03-01"), SUN: 6.5, "tmax_c": 31},
    ),
    "INMET's normals": (
        "table",
        {
            "Normal-Climatologica-INSOLACAO.csv": "Normal Climatológica do Brasil 1991-2020\nInsolação Total (horas)\n"
            "Código;Nome da Estação;UF;Janeiro;Fevereiro;Março;Abril;Maio;Junho;Julho;Agosto;Setembro;Outubro;Novembro;Dezembro;Ano\n"
            f"82999;SAO LUIS;MA;{twelve(155, ';')};1860\n",
            "Catalogo.csv": "DC_NOME;SG_ESTADO;VL_LATITUDE;VL_LONGITUDE;VL_ALTITUDE;DT_INICIO_OPERACAO;CD_ESTACAO\n"
            "SAO LUIS;MA;-2,52;-44,21;32,5;31/12/1924;82999\n",
        },
        {},
        SAO_LUIS | {SUN: 5},
    ),
    "BMKG": (
        "BMKG",
        xlsx(
            {
                "Worksheet": [
                    *(["", label, f":  {value}"] for label, value in [("ID WMO", 96999), ("Nama Stasiun", "Stasiun Klimatologi Alfa")]),
                    *([label, "", f":  {value}"] for label, value in [("Lintang", -6.26), ("Bujur", 106.75), ("Elevasi", "27 Meter")]),
                    [],
                    ["TANGGAL", "TN", "TX", "TAVG", "RH_AVG", "RR", "SS", "FF_X", "DDD_X", "DDD_CAR"],
                    ["01-03-2021", 24.2, 32.6, 27.5, 83, 8888, 4.5, 4, 270, "W "],
                    ["02-03-2021", "-", 9999, 27.1, 85, 2.5, 8888, 3, 280, "C "],
                    [],
                    ["KETERANGAN:"],
                    ["8888: Data tidak terukur"],
                    ["9999: Tidak Ada Data (tidak dilakukan pengukuran)"],
                    ["Tn: Temperatur minimum (°C)"],
                    ["ss: Lamanya penyinaran matahari (jam)"],
                ]
            }
        ),
        {},
        at("Stasiun Klimatologi Alfa", -6.26, 106.75, 27)
        | {"date": pd.Timestamp("2021-03-01"), "tmax_c": 32.6, "tmin_c": 24.2, "rh_pct": 83, SUN: 4.5},
    ),
    "AEMET daily": (
        "AEMET",
        {
            "diarios.json": json.dumps(
                [{"fecha": "2021-03-15", **AEMET_DAY, "hrMedia": "58", "hrMax": "90"}, {"fecha": "2021-03-16", **AEMET_DAY}],
                ensure_ascii=False,
                indent=1,
            ).encode("iso-8859-15"),
            "inventario.json": json.dumps(AEMET_SITES),
        },
        {},
        ALCALA | {"tmax_c": 17.5, "tmin_c": 4.5, "rh_pct": 58, SUN: 9.3},
    ),
    "AEMET monthly": (
        "AEMET",
        {
            "mensuales.json": json.dumps([{"fecha": f"2021-{month}", **AEMET_MONTH} for month in (3, 13, 10)]),
            "inventario.json": json.dumps(AEMET_SITES),
        },
        {},
        ALCALA | {"month": 3, "tmax_c": 17.5, "rh_pct": 58, SUN: 7.1, GHI: 4.5},
    ),
    "AEMET normals": (
        "AEMET",
        "indicativo;mes;tm_max_max;tm_max_md;inso_md;inso_n;hr_md\n3999X;03;21.0;17.5;7.1;30;58\n3999X;13;23;21;7.7;30;57\n",
        HERE,
        {"month": 3, "tmax_c": 17.5, "rh_pct": 58, SUN: 7.1},
    ),
    "AEMET's website": (
        "AEMET",
        "Periodo: 1981-2010 - Altitud (m): 605\nLatitud: 40° 30' 0'' N - Longitud: 3° 21' 0'' O\nMes,T,TM,Tm,R,H,DR,DD,I\n"
        "Enero,6.3,9.8,2.7,33,71,5.7,8,155\nAño,15,19.9,10.1,421,57,59,97,2769\n",
        {},
        {"longitude": -3.35, "elevation_m": 605, "tmax_c": 9.8, "tmin_c": 2.7, "rh_pct": 71, SUN: 5, "rows": 1},
    ),
    "DWD daily, as zipped": (
        "DWD",
        zipped(
            {
                "Metadaten_Geographie_00044.txt": DWD_SITE,
                "produkt_klima_tag_00044.txt": "STATIONS_ID;MESS_DATUM;QN_3;  FX;QN_4; RSK; SDK;  NM; VPM; TMK; UPM; TXK; TNK; TGK;eor\n"
                "  44;20210315;-999;-999;  3; 0.0; 6.500; 4.1; 7.0; 5.8; 71.33; 9.8; 1.4; -1.1;eor\n"
                "  44;20210316;-999;-999;  3; 0.0;  -999; 4.1; 7.0; 5.8; 71.33; 9.8; 1.4; -1.1;eor\n",
            }
        ),
        {},
        MUSTER | {SUN: 6.5, "tmax_c": 9.8, "tmin_c": 1.4, "rh_pct": 71.33},
    ),
    "DWD monthly": (
        "DWD",
        {
            "produkt.txt": "STATIONS_ID;MESS_DATUM_BEGINN;MESS_DATUM_ENDE;QN_4;MO_TT;MO_TX;MO_TN;MX_TX;MX_TN;MO_SD_S;MX_RS;eor\n"
            + "".join(f"44;20210{m}01;20210{m}28;3;5.9;11.87;0.25;18.9;-3.3;124.0;11.8;eor\n" for m in (3, 4, 5)),
            "KL_Monatswerte_Beschreibung_Stationen.txt": DWD_LIST,
        },
        {},
        MUSTER | {"month": 3, SUN: 4, "tmax_c": 11.87, "tmin_c": 0.25},
    ),
    "DWD normals": (
        "table",
        {
            "Sonnenscheindauer_1991-2020.txt": "Stations_id;Bezugszeitraum;Datenquelle;Jan.;Feb.;März;Apr.;Mai;Jun.;Jul.;Aug.;"
            f"Sept.;Okt.;Nov.;Dez.;Jahr;\n44;1991-2020;44;{twelve(124, ';')};1488;\n",
            "Stationsliste.txt": "Stations_id;Stationsname;geogr. Breite;geogr. Laenge;Stationshoehe;Bundesland;\n"
            "44;Bad Muster;52.9336;8.237;44;Niedersachsen;\n",
        },
        {},
        MUSTER | {SUN: 4},
    ),
    # On 15 April the equation of time is nil.
    "DWD hourly radiation": (
        "DWD",
        "STATIONS_ID;MESS_DATUM;QN_592;ATMO_LBERG;FD_LBERG;FG_LBERG;SD_LBERG;ZENIT;MESS_DATUM_WOZ;eor\n"
        "44;2021041511:00;1;-999;36.0;180.0;30;45.1;2021041512:00;eor\n44;2021041512:00;1;-999;40;190;60;45.1;2021041513:00;eor\n",
        {"site": {"latitude": 52, "longitude": 15}},
        {"ghi_w_m2": 500, "dhi_w_m2": 100, "sunshine_fraction": 0.5, "time": pd.Timestamp("2021-04-15 10:30Z")},
    ),
    "KNMI": (
        "KNMI",
        "# STN,YYYYMMDD,   TG,   TN,   TX,   SQ,    Q,   RH,   UG\n\n  260,20210315,   58,   14,   98,   65, 1080,   45,   71\n",
        HERE,
        {"tmax_c": 9.8, "tmin_c": 1.4, SUN: 6.5, GHI: 3, "rh_pct": 71},
    ),
    "Met Éireann daily": (
        "Met Éireann",
        "Station Name: ALPHA AIRPORT\nStation Height: 71 M \nLatitude:53.428  ,Longitude: -6.241\n\n\ndate:  -  00 to 00 utc\n"
        "maxtp: -  Maximum Air Temperature (C)\ngmin:  -  09utc Grass Minimum Temperature (C)\nglorad: -  Global Radiation (J/cm sq.)\n"
        "ind:   -  Indicator (i)\n\ndate,ind,maxtp,ind,mintp,igmin,gmin,sun,glorad\n15-mar-2021,0,9.8,0,1.4,0,-2,6.5,1080\n"
        "16-mar-2021,0,9.8,0,1.4,0, , , \n",
        {},
        at("ALPHA AIRPORT", 53.428, -6.241, 71) | {"tmax_c": 9.8, "tmin_c": 1.4, SUN: 6.5, GHI: 3},
    ),
    "Met Éireann monthly": (
        "Met Éireann",
        "year,month,meant,maxtp,mintp,mnmax,mnmin,rain,gmin,wdsp,maxgt,sun\n2021,3,7.0,17.1,-3.2,10.5,3.5,70,-6,11,50,124\n",
        HERE,
        {"tmax_c": 10.5, "tmin_c": 3.5, SUN: 4},
    ),
    "Met Office, a station that moved": (
        "Met Office",
        "Alpha Point\nLocation 654300E 294600N 25m amsl to July 2007\n& from Sept 2007 653000E 293800N (Lat 52.483 Lon 1.727), 18 metres amsl\n"
        "Estimated data is marked with a * after the value.\n   yyyy  mm   tmax    tmin      af    rain     sun\n"
        "              degC    degC    days      mm   hours\n   2009   3   10.5*    3.5       1    50.0   124.0#\n"
        "   2009   4   13.0     6.0       0    20.0   200.0#  Change of site\nSite closed\n",
        {},
        at("Alpha Point", 52.483, 1.727, 18) | {"tmax_c": 10.5, SUN: 4},
    ),
    "Météo-France daily": (
        "Météo-France",
        FRANCE + "AAAAMMJJ;TN;QTN;HTN;TX;QTX;TNTXM;TNSOL;INST;QINST;GLOT;UN;UX;UM\n"
        "13999001;ALPHA;43.5;5.2;20;20210315;4.5;1;0610;17.5;1;11;1;390;1;1620;30;90;58\n",
        {},
        at("ALPHA", 43.5, 5.2, 20) | {"tmax_c": 17.5, "tmin_c": 4.5, SUN: 6.5, GHI: 4.5, "rh_pct": 58},
    ),
    "Météo-France hourly": (
        "Météo-France",
        FRANCE + "AAAAMMJJHH;T;TN;TX;U;GLO;GLO2;INS;INS2\n"
        + "".join(f"13999001;ALPHA;43.5;5.2;20;20210315{hour};15.5;14;16;50;180;170;30;25\n" for hour in (12, 13)),
        {},
        noon(ghi_w_m2=500, sunshine_fraction=0.5, temp_air_c=15.5, rh_pct=50),
    ),
    "MeteoSwiss daily": (
        "MeteoSwiss",
        {
            "ogd-smn_alf_d.csv": "station_abbr;reference_timestamp;tre200dx;tre200dn;ure200d0;gre000d0;sre000d0\n"
            "ALF;01.03.2021 00:00;9.8;1.4;71;125;390\nALF;02.03.2021 00:00;9;1;70;120;300\n",
            "ogd-smn_meta_stations.csv": "station_abbr;station_name;station_height_masl;station_coordinates_lv95_east;"
            "station_coordinates_wgs84_lat;station_coordinates_wgs84_lon\nALF;Alfa;1638;2624350;46.03;7.75\n",
        },
        {},
        at("Alfa", 46.03, 7.75, 1638) | {"date": pd.Timestamp("2021-03-01"), GHI: 3, SUN: 6.5, "tmax_c": 9.8},
    ),
    "Australian Bureau monthly, as zipped": (
        "Australian Bureau of Meteorology",
        zipped(
            {
                "IDCJAC0003_099001_Data12.csv": f"Product code,Station Number,Year,{MONTHS},Annual\nIDCJAC0003,099001,2021,{twelve(18)},18\n",
                "IDCJAC0003_099001_Note.txt": "Notes for Monthly Global Solar Exposure\n\nBureau of Meteorology station number: 99001\n"
                "Station name: ALPHA CREEK\nYear site opened: 1962\nLatitude (decimal degrees, south negative): -12.42\n"
                "Longitude (decimal degrees, east positive): 130.89\nHeight of station above mean sea level (metres): 30\n",
            }
        ),
        {},
        at("ALPHA CREEK", -12.42, 130.89, 30) | {GHI: 5, "origin": "satellite"},
    ),
    "Climsoft": (
        "Climsoft or CLICOM",
        "StationId,Station_Name,Lat,Lon,Elev,Year,Month,Day,TMPMAX,RHMEAN,RELHUM,SUNSHN,INSOL,GRSMIN,Tmin\n"
        "67999010,ALPHA,-17.9,31.1,1480,2021,3,15,27.5,66,85,7.5,19.8,12,15.5\n",
        {},
        at("ALPHA", -17.9, 31.1, 1480) | {"tmax_c": 27.5, "tmin_c": 15.5, "rh_pct": 66, SUN: 7.5, GHI: 5.5},
    ),
    "Climsoft's observations": (
        "Climsoft or CLICOM",
        "recordedFrom,describedBy,obsDatetime,obsValue,flag\n"
        + "".join(f"67999,{code},2021-03-{day} 06:00,{value},\n" for day in (15, 16) for code, value in ((2, 27.5), (5, 0), (84, 7.5))),
        HERE,
        {"tmax_c": 27.5, SUN: 7.5},
    ),
    "CLIDATA": (
        "Climsoft or CLICOM",
        text(
            [
                ["Name", "EG_GH_ID", "GEOGR2", "GEOGR1", "ELEVATION", "EG_EL_ABBREVIATION", "YEAR", "MONTH", "TIME", *range(1, 32)],
                ["Alpha", "SHALPH11", 9.02, 38.75, 2386, "TMPMAX", 2021, 3, "18:00", *[25.5] * 31],
                ["Alpha", "SHALPH11", 9.02, 38.75, 2386, "SUNHRS", 2021, 3, "18:00", *[7.5] * 31],
            ]
        ),
        {},
        at("Alpha", 9.02, 38.75, 2386) | {"tmax_c": 25.5, SUN: 7.5},
    ),
    "ECA&D": (
        "ECA&D",
        {
            "TX_STAID000044.txt": "EUROPEAN CLIMATE ASSESSMENT & DATASET (ECA&D)\n\nFILE FORMAT (MISSING VALUE CODE IS -9999):\n\n"
            "24-28 TX   : maximum temperature in 0.1 &#176;C\n\nSTAID, SOUID,    DATE,   TX, Q_TX\n"
            "    44,100144,20210315,   98,    0\n    44,100144,20210316,-9999,    9\n",
            "stations.txt": "STAID,STANAME     ,CN,      LAT,       LON,HGHT\n\n   44,ALPHA       ,SE,+56:52:00,-000:30:00, 166\n",
        },
        {},
        at("ALPHA", 56.8667, -0.5, 166) | {"tmax_c": 9.8, "rows": 1},
    ),
    "GSOD": (
        "NOAA GSOD",
        '"STATION","DATE","LATITUDE","LONGITUDE","ELEVATION","NAME","TEMP","TEMP_ATTRIBUTES","DEWP","MAX","MAX_ATTRIBUTES","MIN","FRSHTT"\n'
        '"65999099999","2021-03-15","14.03","-0.03","276.0","DORI, UV","  77.0","24","  62.06","  86.0","*","9999.9","000000"\n',
        {},
        at("DORI, UV", 14.03, -0.03, 276) | {"tmax_c": 30, "tmin_c": float("nan"), "rh_pct": 60},
    ),
    "Climate Data Online, standard units": (
        "NOAA GHCN",
        '"STATION","NAME","LATITUDE","LONGITUDE","ELEVATION","DATE","TMAX","TMIN"\n"USW00099999","ALPHA, MN US","45","-93","250","2021-01-15","32","23"\n',
        {},
        {"tmax_c": 0, "tmin_c": -5},
    ),
    "Climate Data Online, metric": (
        "NOAA GHCN",
        '"STATION","NAME","LATITUDE","LONGITUDE","ELEVATION","DATE","TMAX","TMIN"\n"UV000065999","DORI, UV","14","0","276","2021-01-15","32.0","23.0"\n',
        {},
        {"tmax_c": 32, "tmin_c": 23},
    ),
    "GHCN by station": (
        "NOAA GHCN",
        {
            "XX000060000.csv.gz": gzip.compress(
                b"XX000060000,20210301,TMAX,999,,X,S,\nXX000060000,20210302,TMAX,33,,,S,0700\nXX000060000,20210302,TSUN,390,,,S,\n"
            ),
            "ghcnd-stations.txt": GHCN_LIST,
        },
        {},
        at("ALPHA VILLE", 12.4, 13.5, 50) | {"tmax_c": 3.3, SUN: 6.5},
    ),
    "GHCN .dly": (
        "NOAA GHCN",
        {"XX000060000.dly": f"XX000060000202103TMAX{GHCN_DAYS}\nXX000060000202103PRCP{GHCN_DAYS}\n", "list.txt": GHCN_LIST},
        {},
        {"station": "ALPHA VILLE", "date": pd.Timestamp("2021-03-01"), "tmax_c": 33.3, "rows": 2},
    ),
    "NCEI composite": (
        "NCEI composite of WMO normals",
        COMPOSITE.format("008", twelve(248.0)) + COMPOSITE.format("3", twelve(33.1)).split("\n", 1)[1],
        {},
        at("Dori", 14.03, -0.03, 276) | {SUN: 8, "tmax_c": 33.1},
    ),
    "ESMAP": (
        "World Bank ESMAP",
        "time,dhi_pyr,ghi_pyr_1,ghi_pyr_2,air_temperature,relative_humidity,sensor_cleaning,comments\n"
        "2021-03-15 11:30,100,,800,30.5,40,0,\n2021-03-15 11:31,101,,805,30.5,40,1,Cleaned\n",
        HERE | {"timezone": "UTC"},
        noon(ghi_w_m2=800, dhi_w_m2=100, temp_air_c=30.5, rh_pct=40, origin="measured"),
    ),
    "West African Power Pool": (
        "table",
        "Timestamp,GHI,DNI,DHI,ModA,Tamb,RH,WS,BP,Cleaning,TModA,Comments\nyyyy-mm-dd hh:mm,W/m²,W/m²,W/m²,W/m²,°C,%,m/s,hPa,1 or 0,°C,\n"
        "2021-03-15 11:30,800,600,200,790,30.5,40,2,990,0,55,\n2021-03-15 11:31,805,600,200,795,30.5,40,2,990,0,55,\n",
        HERE | {"timezone": "UTC"},
        noon(ghi_w_m2=800, dni_w_m2=600, temp_air_c=30.5),
    ),
    "ERA5": (
        "ERA5",
        "valid_time,t2m,ssrd,latitude,longitude\n2021-03-15 12:00:00,303.65,2880000.0,14.0,0.25\n2021-03-15 13:00:00,304,2900000.0,14.0,0.25\n",
        {},
        noon(ghi_w_m2=800, temp_air_c=30.5, origin="satellite"),
    ),
    "Meteonorm": ("Meteonorm", "Month,H_Gh,H_Dh,H_Bn,Ta\nJan,155,60,180,24\nFeb,160,65,170,27\n", HERE, {GHI: 5, "origin": "derived"}),
    "POWER without its header": (
        "NASA POWER",
        "YEAR,DOY,ALLSKY_SFC_SW_DWN,T2M_MAX,RH2M\n2021,74,6.25,38.5,15\n2021,75,-999,38,14\n",
        HERE,
        {GHI: 6.25, "tmax_c": 38.5, "origin": "satellite"},
    ),
    "Open-Meteo hourly": (
        "Open-Meteo",
        OPEN_METEO + "27.0,75.8,431.0,19800,Asia/Kolkata,IST\n\ntime,temperature_2m (°F),shortwave_radiation (W/m²),direct_radiation (W/m²)\n"
        "2021-03-15T17:30,86.9,300.0,200.0\n2021-03-15T18:30,85,80.0,20.0\n",
        {},
        noon(ghi_w_m2=300, temp_air_c=30.5, origin="satellite", elevation_m=431),
    ),
    "Open-Meteo daily, through a spreadsheet": (
        "Open-Meteo",
        "time,shortwave_radiation_sum (MJ/m²)\n2021-03-01 00:00:00,22.5\n2021-03-02 00:00:00,21\n",
        HERE,
        {"date": pd.Timestamp("2021-03-01"), GHI: 6.25},
    ),
    "A logger's days end at midnight": (
        "Campbell TOA5",
        "TOA5,Kaya,CR300\nTIMESTAMP,SlrMJ_Tot\nTS,MJ/m^2\n2021-03-02 00:00:00,22.5\n2021-03-03 00:00:00,21\n",
        HERE,
        {"date": pd.Timestamp("2021-03-01"), GHI: 6.25},
    ),
    "Open-Meteo JSON": (
        "Open-Meteo",
        json.dumps(
            {"latitude": 14.0, "longitude": -0.1, "utc_offset_seconds": 0, "elevation": 276.0}
            | {"daily_units": {"time": "iso8601", "shortwave_radiation_sum": "MJ/m²"}}
            | {"daily": {"time": ["2021-03-15", "2021-03-16"], "shortwave_radiation_sum": [22.5, None]}}
        ),
        {},
        {"longitude": -0.1, "elevation_m": 276, GHI: 6.25, "origin": "satellite"},
    ),
    "Solargis": (
        "Solargis",
        "#HOURLY VALUES OF SOLAR RADIATION AND METEOROLOGICAL PARAMETERS\n#\n#File type: Solargis_TS60\n#Site name: Alpha, Niger\n"
        "#Latitude: 13.5\n#Longitude: 2.1\n#Elevation: 220.0 m a.s.l.\n#Columns:\n#Date - Date of measurement, format DD.MM.YYYY\n"
        "#Time - Time of measurement, time reference UTC+1, time step 60 min, time format HH:MM\n"
        "#GHI - Global horizontal irradiation [Wh/m2]\n#DIF - Diffuse horizontal irradiation [Wh/m2]\n#GTI - Global tilted irradiation [Wh/m2]\n"
        "#TEMP - Air temperature at 2 m [deg_C]\n#Data:\nDate;Time;GHI;DIF;GTI;TEMP\n15.03.2021;12:30;800;-9;850;30.5\n15.03.2021;13:30;790;200;840;31\n",
        {},
        noon(ghi_w_m2=800, dhi_w_m2=float("nan"), origin="satellite", latitude=13.5, elevation_m=220),
    ),
    "PVGIS without its header": ("PVGIS", "year,month,H(h)_m,T2m\n2021,3,155,25\n", HERE, {GHI: 5, "origin": "satellite"}),
    "SWAT": (
        "SWAT global weather data",
        '"Date","Longitude","Latitude","Elevation","Max Temperature","Min Temperature","Precipitation","Wind","Relative Humidity","Solar"\n'
        '"3/1/2010","38.75","8.9","2100","25.5","11","0","2.1","0.45","21.6",\n',
        {},
        {"date": pd.Timestamp("2010-03-01"), GHI: 6, "rh_pct": 45, "origin": "satellite"},
    ),
    "Visual Crossing": (
        "Visual Crossing",
        "name,datetime,tempmax,tempmin,feelslikemax,feelslike,humidity,cloudcover,solarradiation,solarenergy,sunrise\n"
        "Dori,2021-03-15,38.5,22,37,30,15,20,250,21.6,2021-03-15T06:10:00\n",
        HERE,
        {GHI: 6, "tmax_c": 38.5, "origin": "satellite"},
    ),
    "Solcast": (
        "Solcast",
        "PeriodEnd,PeriodStart,Period,AirTemp,CloudOpacity,Dni,Ghi\n2021-03-15T12:00:00Z,2021-03-15T11:00:00Z,PT60M,30.5,0,600,800\n"
        "2021-03-15T13:00:00Z,2021-03-15T12:00:00Z,PT60M,31,0,600,790\n",
        HERE,
        noon(ghi_w_m2=800, temp_air_c=30.5, origin="satellite"),
    ),
}  # fmt: skip


@pytest.mark.parametrize("example", EXAMPLES)
def test_examples(write, tmp_path, example):
    format_name, files, settings, expected = EXAMPLES[example]
    for name, content in files.items() if isinstance(files, dict) else [("download", files)]:
        write(content, name)
    (table,), notices = read_tables([Source(path=tmp_path, **settings)])
    values = table.rows.columns.difference(["station", "latitude", "longitude", "elevation_m", "date", "year", "month"])
    rows = table.rows.dropna(subset=values, how="all")
    first = rows.iloc[0].to_dict() | {"origin": table.radiation_origin, "rows": len(rows)}
    for name, value in expected.items():
        if isinstance(value, pd.Timestamp):
            assert abs(first[name] - value) < pd.Timedelta("1min")
        else:
            assert first[name] == (value if isinstance(value, str) else approx(value, rel=1e-3, nan_ok=True)), name
    assert table.format == format_name
    assert [told.en for told in (*notices, *table.notices) if told.code not in ("unit_inferred", "encoding")] == []


def test_every_entry_names_roles_and_units_that_exist():
    for entry in entries():
        assert entry.has or entry.text or entry.line
        for role, headings in entry.columns.items():
            assert role in (*UNIT_KINDS, *get_args(Key), "name", "code", OTHER)
            for unit in [heading.split("[")[1].strip("] ") for heading in headings.split("|") if "[" in heading]:
                assert parse_unit(unit, UNIT_KINDS[role]), (entry.name, unit)


def test_the_heading_and_then_the_study_file_come_before_the_dialect(read):
    content = "STN,YYYYMMDD,TX (°C),SQ,Q,Kipp\n260,20210315,9.8,65,1080,12.6\n"
    assert read(content, site=DORI).rows[["tmax_c", GHI]].iloc[0].tolist() == approx([9.8, 3])
    rows = read(content, site=DORI, columns={"ghi": "Kipp", "sunshine": "SQ"}, units={"ghi": "MJ/m2"}).rows
    assert rows.iloc[0, 5:].to_dict() == approx({GHI: 3.5, SUN: 6.5})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            FRANCE + "AAAAMMJJHH;GLO\n" + "".join(f"97499001;A;-21;55;9;20210315{h};180\n" for h in (12, 13)),
            "no time zone",
        ),
        (FRANCE + "AAAAMM;NUM_DECADE;TX\n" + "".join(f"13999001;A;43;5;9;202103;{n};17.5\n" for n in (1, 2)), "dekads"),
        (f"XX000060000202103TMAX{GHCN_DAYS}\nXX000060000202104TMAX  333  S  3", "line 2 is not as NOAA GHCN writes it"),
    ],
)
def test_what_a_dialect_cannot_settle_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_degrees_that_start_late_in_a_long_file_are_judged_by_their_values(read):
    days = pd.date_range("2019-01-01", periods=700).strftime("%Y-%m-%d")
    rows = [["UV000065999", "DORI", day, 0.5, 31.5 if index > 400 else ""] for index, day in enumerate(days)]
    assert set(read(text([["STATION", "NAME", "DATE", "PRCP", "TMAX"], *rows]), site=DORI).rows["tmax_c"].dropna()) == {
        31.5
    }


@pytest.mark.parametrize("headings", ["TMAX,TMIN,TAVG", "TEMP,MAX,DEWP"])
def test_an_ordinary_table_with_the_headings_of_an_archive_is_no_dialect(read, headings):
    table = read(f"STATION,DATE,{headings}\nOUAGADOUGOU,2021-01-15,32,23,20\n", site=DORI)
    assert (table.format, table.rows.iloc[0, 5]) == ("table", 32)


def test_what_comes_with_a_download_is_passed_over_for_the_right_reason(write, tmp_path):
    write(COMPOSITE.format("008", twelve(248.0)), "TSUN.csv")
    write(COMPOSITE.format("001", twelve(12.5)), "PRCP.csv")
    for name in ("Geraete_Lufttemperatur_00044.txt", "Parameter_klima_tag_00044.html"):
        write("Stations_ID;Stationsname;Geberhoehe\n44;Muster;2\n", f"Metadaten_{name}")
    descriptions, rain = read_tables([Source(path=tmp_path)])[1]
    assert descriptions.en.endswith("00044.html: it only describes the data.")
    assert "PRCP.csv: no row is known as radiation, sunshine, temperature or humidity (it has 001)" in rain.en
