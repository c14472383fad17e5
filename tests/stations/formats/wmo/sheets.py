"""Made-up sheets in the layout of WMO's template."""

import csv
import io

import numpy as np
import openpyxl

from stations.files.sheets import InputFile
from stations.formats.wmo import sheet as wmo
from stations.source import Source

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTHS = "January,February,March,April,May,June,July,August,September,October,November,December"
HEADING = f"WMO_Number,Parameter_Code,Calculation_Name,Calculation_Code,{MONTHS},Annual"

TMAX = np.array([32.1, 35.2, 38.3, 40.4, 39.5, 36.6, 33.7, 31.8, 33.9, 37.1, 36.2, 33.3])
TMIN = np.array([16.2, 19.3, 23.4, 26.5, 27.6, 25.7, 23.8, 22.9, 23.1, 23.2, 19.3, 16.4])
HOURS = np.array([281, 255, 262, 247, 259, 238, 224, 203, 226, 271, 279, 286.0])
RH = np.array([24, 21, 22, 35, 51, 62, 73, 80, 76, 58, 36, 28.0])
KWH = np.array([5.4, 6.0, 6.2, 6.3, 6.1, 5.9, 5.6, 5.2, 5.7, 5.8, 5.5, 5.1])


def joined(values):
    return ",".join(value if isinstance(value, str) else f"{value:g}" for value in values)


def block(code, name, unit, values, calculation="Mean,1", year="", years=(30,) * 12):
    return (
        f"Parameter_Code,Parameter_Name,Units\n{code},{name},{unit}\n\n{HEADING}\n"
        f"65999,{code},{calculation},{joined(values)},{year}\n65999,{code},NOY,98,{joined(years)},\n\n"
    )


RAIN = block(1, "Precipitation_Total", "mm", np.arange(12) * 10, "Sum,4", "660")
MAXIMUM = block(3, "Daily_Maximum_Temperature", "Deg_C", TMAX, year="35.7")
MINIMUM = block(4, "Daily_Minimum_Temperature", "Deg_C", TMIN, year="22.3")
SUNSHINE = block(8, "Total_Number_of_Hours_of_Sunshine", "hours", HOURS, "Sum,4", "3031")
HUMIDITY = block(38, "Relative_Humidity", "%", RH, year="47")
RADIATION = block(31, "Global_Solar_Radiation", "MJ/m2", KWH * 3.6)
USUAL = RAIN + MAXIMUM + MINIMUM + SUNSHINE + HUMIDITY + RADIATION


def sheet(blocks=USUAL, name="Kaya", position="13|06|00|N,001|04|48|W,313", country="Burkina Faso"):
    return (
        "World Meteorological Organization Climate Normals for 1991-2020\n"
        "Single Station Data Sheet For All Climatological Surface Parameters\n\nStation Header Record\n\n"
        f"Country_Name,{country}\nStation_Name,{name}\n\nWMO_Number,Latitude,Longitude,Station_Height\n"
        f"65999,{position}\n\nWMO Integrated Global Observing System (WIGOS) Station Identifier (if available)\n"
        f"0-20000-0-65999\n\nPrincipal Climatological Surface Parameters\n\n{blocks}"
    )


def write_workbook(path, texts):
    """One tab for each title and sheet, with numbers stored as numbers."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in texts.items():
        tab = book.create_sheet(title)
        for row in csv.reader(io.StringIO(text)):
            tab.append([float(cell) if cell.replace(".", "", 1).isdigit() else cell for cell in row])
    book.save(path)
    return path


def read_file(path, **settings):
    file = InputFile.on_disk(path, Source(path=path, **settings))
    assert wmo.recognises(file)
    return wmo.read(file)


def read_text(text, encoding="utf-8", **settings):
    content = text.encode(encoding)
    source = Source(path="sheet.csv", **settings)
    file = InputFile(source.path, source, len(content), lambda: io.BytesIO(content))
    assert wmo.recognises(file)
    (table,) = wmo.read(file)
    return table
