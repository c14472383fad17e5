"""tables/atlas.xlsx: the atlas's tables in one workbook. Text is always written as text, never as a formula."""

import math
from collections.abc import Iterator
from datetime import datetime
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd
from xlsxwriter import Workbook

from gis.eligibility.rules import RULE_LABELS
from outputs.results.folder import Results
from outputs.text import vocabulary
from outputs.text.caveats import (
    atlas_title,
    background_statement,
    credit_lines,
    land_statement,
    planning_statement,
    radiation_statement,
)
from outputs.text.key_figures import assumption_table, input_table, layer_table, national_profile, zone_climates
from stations.quality.findings import detail_in
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, phrase, verbatim

_MOST_ROWS = 20_000  # a longer table would take longer to write than the rest of the atlas
_ALWAYS_WHOLE = ("regions", "stations", "quality")  # the report sends its reader here for them
_WIDEST = 70
_NAVY = "#16405f"

_SHEETS = {
    "country": phrase("Country"),
    "sites": phrase("Sites"),
    "zones": phrase("Zones"),
    "regions": phrase("Regions"),
    "exclusions": phrase("Eligible land"),
    "supply_curve": phrase("Supply curve"),
    "profiles": phrase("Profiles"),
    "next_stations": phrase("Where to measure next"),
    "stations": phrase("Stations"),
    "normals": phrase("Normals"),
    "ranking": phrase("Ranking"),
    "ranking_detail": phrase("Ranking in detail"),
    "calibration": phrase("Calibration"),
    "sky_classes": phrase("Sky classes"),
    "bench_days": phrase("Measured days"),
    "bench_samples": phrase("Daily curves"),
    "validation": phrase("Validation"),
    "held_out": phrase("Held-out stations"),
    "quality": phrase("Quality"),
}
_CODES = {
    "radiation_source": vocabulary.RADIATION_SOURCES,
    "evidence": vocabulary.EVIDENCE,
    "status": vocabulary.MODEL_STATUS,
    "kind": vocabulary.MODEL_KINDS,
    "method": vocabulary.METHODS,
    "period": vocabulary.PERIODS,
    "action": vocabulary.ACTIONS,
    "rule": RULE_LABELS,
    "sky": vocabulary.SKIES,
    "zone": {"all": phrase("all")},
}


def write_workbook(results: Results, lang: Lang, folder: Path) -> None:
    """One sheet a table, in one language. Numbers keep all their digits; Excel shows them in the reader's format."""
    (folder / "tables").mkdir(parents=True, exist_ok=True)
    with (folder / "tables" / "atlas.xlsx").open("wb") as file, Workbook(file, {"constant_memory": True}) as book:
        created = datetime.fromisoformat(results.summary["created"]).replace(tzinfo=None)
        book.set_properties({"title": atlas_title(results, lang), "created": created})
        tables = {name: results.table(name) for name in _SHEETS}
        too_long = [name for name, table in tables.items() if len(table) > _MOST_ROWS and name not in _ALWAYS_WHOLE]
        _write_notes(book, results, too_long, lang)
        for name, table in _sheets(results, {name: tables[name] for name in tables if name not in too_long}, lang):
            if len(table):
                _write_sheet(book, name.text(lang), table)


def _sheets(results: Results, tables: dict[str, pd.DataFrame], lang: Lang) -> Iterator[tuple[Phrase, pd.DataFrame]]:
    tables["country"]["name"] = verbatim(results.summary["country"]).text(lang)
    if len(tables.get("profiles", ())):
        tables["profiles"].loc[national_profile(results).index, "area"] = tables["country"]["name"][0]
    for name, table in tables.items():
        yield _SHEETS[name], _in_words(table, results.summary["settings"]["planning"]["currency"], lang)
    yield phrase("Climate of the zones"), _in_words(zone_climates(results), "", lang)
    yield phrase("Layers"), layer_table(results, lang)
    yield phrase("Assumptions"), assumption_table(results, lang)
    yield phrase("Inputs"), input_table(results, lang)


def _in_words(table: pd.DataFrame, currency: str, lang: Lang) -> pd.DataFrame:
    if "detail" in table:
        table = table.assign(detail=detail_in(table, lang)).filter(regex="^(?!detail_)")
    if "zone" in table:  # beside "all", numbers were read as text
        table["zone"] = [int(zone) if str(zone).isdecimal() else zone for zone in table["zone"]]
    for column in table.columns.intersection(list(_CODES)):
        table[column] = table[column].replace({code: words.text(lang) for code, words in _CODES[column].items()})
    if "model" in table:
        table["model"] = table["model"].map(lambda model: vocabulary.model_name(model, lang), na_action="ignore")
    headings = {column: vocabulary.heading(column, lang) for column in table}
    headings |= {column: f"{words} ({currency})" for column, words in headings.items() if column.endswith("_per_mwh")}
    return table.rename(columns=headings)


def _write_notes(book: Workbook, results: Results, too_long: list[str], lang: Lang) -> None:
    """A table that is passed on should not lose its caveats."""
    sheet = book.add_worksheet(phrase("Read me").text(lang))
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 120)
    reading = phrase(
        "Uncertainties in these sheets are one standard deviation; the report’s ± are 90 % intervals, 1.645 times as "
        "wide. For the country, zones and regions, P10, P50 and P90 are percentiles over the land, not the odds of a "
        "yield."
    )
    summary, wrapped = results.summary, book.add_format({"text_wrap": True, "valign": "top"})
    statements = [
        background_statement(results),
        verbatim(summary["validation"]["statement"]),
        reading,
        *(planning_statement(results, subject) for subject in summary.get("planning", {}).get("statements", ())),
        *(land_statement(results, subject) for subject in summary.get("land", ())),
    ]
    notes = [radiation_statement(results, lang), *(words.text(lang) for words in statements if words)]
    left_out = phrase("Too long for this workbook: see {}.csv.")
    notes += [left_out.text(lang).format(name) for name in too_long]
    parts = {
        atlas_title(results, lang): notes,
        phrase("Warnings").text(lang): [verbatim(warning).text(lang) for warning in summary["warnings"]],
        phrase("Credits").text(lang): credit_lines(results, lang),
    }
    row, bold = 0, book.add_format({"bold": True, "font_size": 14, "font_color": _NAVY})
    for title, lines in parts.items():
        for line in [title, *lines] if lines else []:
            sheet.write_string(row, 0, _as_text(line), bold if line is title else wrapped)
            row += 1
        row += 1


def _write_sheet(book: Workbook, name: str, table: pd.DataFrame) -> None:
    sheet = book.add_worksheet(name)
    head = {"bold": True, "font_color": "white", "bg_color": _NAVY, "text_wrap": True, "valign": "top"}
    head_format = book.add_format(head)
    sheet.set_row(0, 64)
    for column, (title, values) in enumerate(table.items()):
        sheet.set_column(column, column, _width(values), book.add_format({"num_format": _number_format(values)}))
        sheet.write_string(0, column, str(title), head_format)
    for row, cells in enumerate(table.itertuples(index=False, name=None), start=1):
        for column, value in enumerate(cells):
            _write_cell(sheet, row, column, value)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table), table.shape[1] - 1)


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    if isinstance(value, str):
        sheet.write_string(row, column, _as_text(value))
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, Real) and math.isfinite(value):
        sheet.write_number(row, column, value)


def _as_text(text: str) -> str:
    """XlsxWriter takes <r>…</r> for ready-made XML, unless a space follows it."""
    return f"{text} " if text.endswith("</r>") else text


def _width(values: pd.Series) -> float:
    if pd.api.types.is_numeric_dtype(values):
        return 14
    return min(max([12, *(len(str(value)) for value in values[:500])]) + 2, _WIDEST)


def _number_format(values: pd.Series) -> str:
    if not pd.api.types.is_float_dtype(values) or (values.dropna() % 1 == 0).all():
        return "General"
    usual = values.abs().median()
    return "#,##0" if usual >= 1000 else "0.00" if usual >= 2 else "0.000"
