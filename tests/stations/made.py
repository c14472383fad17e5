"""A made-up climate, and ways to write it down."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import numpy as np
import openpyxl

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MOIS = "Janvier,Février,Mars,Avril,Mai,Juin,Juillet,Août,Septembre,Octobre,Novembre,Décembre"
MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
SUN = np.array([8.9, 8.8, 8.1, 7.9, 8.3, 7.8, 6.9, 6.1, 7.2, 8.6, 9.4, 9.1])
GHI = np.array([5.5, 6.0, 6.2, 6.3, 6.1, 5.8, 5.4, 5.1, 5.5, 5.8, 5.7, 5.3])
TMAX = np.array([33.1, 36.2, 38.9, 39.8, 38.2, 35.3, 32.4, 31.2, 32.7, 36.1, 36.3, 33.8])
TMIN = TMAX - 13
DORI = {"latitude": 14.03, "longitude": -0.03}


def text(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(rows)
    return out.getvalue()


def commas(values, digits=1):
    return [f"{value:.{digits}f}".replace(".", ",") for value in values]


def monthly(**columns):
    """Dori's twelve months, with these headings and values."""
    rows = [["Dori", 14.03, -0.03, month + 1, *(values[month] for values in columns.values())] for month in range(12)]
    return text([["station", "latitude", "longitude", "month", *columns], *rows])


def of(table, station, column):
    rows = table.rows[table.rows["station"] == station]
    return rows.sort_values([key for key in ("year", "month", "date", "time") if key in rows])[column].to_numpy()


def xlsx(sheets, merged=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(list(row))
    for name, cells in merged:
        book[name].merge_cells(cells)
    book.save(out := io.BytesIO())
    return out.getvalue()


def ods(rows, row_attributes=""):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row {row_attributes}>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Feuille1">'
        f"{body}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<manifest/>"})


def zipped(members):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content, zipfile.ZIP_STORED if name == "mimetype" else zipfile.ZIP_DEFLATED)
    return out.getvalue()
