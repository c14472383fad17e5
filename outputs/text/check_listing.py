"""What was read and what looks wrong, as lines of text."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from outputs.text.vocabulary import ACTIONS, RADIATION_SOURCES, term
from stations.quality.findings import GRAVEST_FIRST, detail_in
from stations.records import MEAN_VALUES, NORMALS_VALUES, SITE_COLUMNS, Records
from sunzone_base.languages import Lang
from sunzone_base.messages import format_number, listed, phrase

_MOST_LISTED = 10
_MOST_FILES = 6
_STEPS = {
    "year": phrase("yearly means"),
    "normals": phrase("monthly normals"),
    "monthly": phrase("months of each year"),
    "daily": phrase("daily values"),
    "subdaily": phrase("sub-daily series"),
}


def described(findings: pd.DataFrame, lang: Lang) -> Iterator[tuple[str, str]]:
    """Each finding's station and words, the gravest first. Those that differ only in their variable are joined."""
    gravity = findings["action"].where(findings["check"] != "few_days", "noted").map(GRAVEST_FIRST.index)
    ordered = findings.assign(gravity=gravity, detail=detail_in(findings, lang)).sort_values("gravity", kind="stable")
    alike = ordered.groupby(["station", "check", "period", "detail", "action"], sort=False)["variable"].agg(" ".join)
    for station, check, period, words, action, variables in alike.reset_index().to_numpy():
        where = ", ".join(part for part in (check, variables, period) if part)
        yield station, f"[{where}] {words} ({term(ACTIONS, action, lang)})"


def normals_table(records: Records) -> pd.DataFrame:
    """The monthly normals in Sunzone's own input format, for the stations that have any."""
    table = records.sites.merge(records.normals, on="station")
    table = table[table[MEAN_VALUES].notna().any(axis=1).groupby(table["station"]).transform("any")]
    # Read again without its origin, satellite radiation would pass for measured.
    origin = [] if table["radiation_origin"].isin(["measured", ""]).all() else ["radiation_origin"]
    more = [name for name in MEAN_VALUES if name not in NORMALS_VALUES and table[name].notna().any()]
    return table[[*SITE_COLUMNS, "month", *NORMALS_VALUES, *origin, *more]].round(dict.fromkeys(MEAN_VALUES, 4))


def file_lines(records: Records, lang: Lang) -> Iterator[str]:
    """One line a file, or a folder of files that are alike, and under it the columns that were not used."""
    files = records.files.assign(folder=[str(Path(path).parent) for path in records.files["path"]])
    for (folder, kind, step), alike in files.groupby(["folder", "format", "step"], sort=False):
        many = phrase("{folder} ({n} files)", folder=folder, n=len(alike)).text(lang)
        for where, part in [(many, alike)] if len(alike) > _MOST_FILES else alike.groupby("path", sort=False):
            origins = sorted(set(part["radiation_origin"]) - {""})
            radiation = ", ".join(term(RADIATION_SOURCES, origin, lang) for origin in origins)
            yield phrase(
                "{where}: {kind}, {step}, {n:,} {n:station|stations}, {rows:,} rows; radiation: {radiation}",
                where=where,
                kind=kind,
                step=_STEPS[str(step)],
                n=part["stations"].sum(),
                rows=part["rows"].sum(),
                radiation=radiation or phrase("none"),
            ).text(lang)
            if unused := [headings for headings in part["unused"].unique() if headings]:
                yield "  " + phrase("not used: {headings}", headings=listed(unused, _MOST_FILES)).text(lang)


def station_lines(records: Records, lang: Lang) -> list[str]:
    """A table of positions and of the means of the months that each station has."""
    sites, by_station = records.sites.set_index("station"), records.normals.groupby("station")[NORMALS_VALUES]
    means = by_station.mean().fillna(records.yearly.set_index("station")).reindex(sites.index)
    months = by_station.count().reindex(sites.index)
    columns = [["station", *sites.index]]
    for name, spec in zip(SITE_COLUMNS[1:], (".3f", ".3f", ".0f"), strict=True):
        columns.append([name, *(_cell(value, spec, 12, lang) for value in sites[name])])
    for name in NORMALS_VALUES:
        spec = ".2f" if name.endswith("_day") else ".1f"
        columns.append([name, *(_cell(mean, spec, n, lang) for mean, n in zip(means[name], months[name], strict=True))])
    widths = [max(map(len, column)) for column in columns]
    return [
        "  ".join(
            [row[0].ljust(widths[0]), *(cell.rjust(width) for cell, width in zip(row[1:], widths[1:], strict=True))]
        )
        for row in zip(*columns, strict=True)
    ]


def _cell(value: float, spec: str, months: int, lang: Lang) -> str:
    if pd.isna(value):
        return "-"
    return format_number(value, spec, lang) + (f" ({months}/12)" if 0 < months < 12 else "")


def finding_lines(findings: pd.DataFrame, lang: Lang) -> Iterator[str]:
    """Every finding, the gravest first. Gaps and odd days, which any long record has, are summed up if widespread."""
    odd_days = (findings["action"] == "set_aside") & findings["period"].str.match(r"\d{4}-")
    routine = odd_days | findings["check"].isin(["few_years", "no_elevation"]) | (findings["action"] == "merged")
    routine &= findings["station"].where(routine).groupby(findings["check"]).transform("nunique") > _MOST_LISTED
    for station, words in described(findings[~routine], lang):
        yield f"{station}: {words}"
    for (check, action), alike in findings[routine].groupby(["check", "action"]):
        yield phrase(
            "[{check}] {count:,} values at {stations:,} stations ({action}); with --out, quality.csv lists them.",
            check=check,
            count=alike["count"].sum(),
            stations=alike["station"].nunique(),
            action=term(ACTIONS, str(action), lang),
        ).text(lang)
    if findings.empty:
        yield phrase("Nothing looks wrong.").text(lang)
