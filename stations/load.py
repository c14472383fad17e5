"""From the user's files to checked records: read, match stations, check, aggregate."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from stations.formats.wmo import sheet as wmo
from stations.formats.wmo.copies import without_copies
from stations.quality.aggregate import monthly_means, normals_of
from stations.quality.checks.limits import check_cloud, check_means, check_ranges
from stations.quality.checks.network import check_network, check_years
from stations.quality.checks.position import Place, checked_elevations, far_stations, minutes_as_decimals
from stations.quality.checks.series import check_series
from stations.quality.checks.stuck import check_stuck
from stations.quality.checks.towns import note_far_from_towns, place_around
from stations.quality.findings import Journal
from stations.quality.gather import join_rows, merge_duplicates, table_rows
from stations.quality.identity import identify, note_identities, with_exact_names
from stations.quality.precedence import best_values, by_origin, radiation_origins
from stations.quality.rows import GHI, IRRADIANCES, ORIGINS, SUNSHINE, Rows
from stations.quality.settings import EVERY_STATION, QualitySettings
from stations.quality.user_exclusions import discard_quantities, dropped_stations
from stations.quality.warnings import shortened, summarise
from stations.read import read_tables
from stations.records import MEAN_VALUES, NORMALS_VALUES, SERIES_VALUES, SITE_COLUMNS, Records, Step, Table
from stations.source import Source
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

MOST_STATIONS = 100_000


def load_records(
    stations: Sequence[Source], measurements: Sequence[Source], quality: QualitySettings, place: Place | None = None
) -> Records:
    """Read and check everything. With a `place`, positions are checked too and missing elevations filled."""
    tables, notices = read_tables([*stations, *measurements])
    tables, copies = without_copies(tables)
    records = check_tables(tables, quality, place)
    return replace(records, notices=shortened([*notices, *copies, *records.notices]))


def check_tables(tables: list[Table], quality: QualitySettings, place: Place | None = None) -> Records:
    """Records from tables that have been read. The list is emptied on the way, to spare memory."""
    tables[:] = [table for table in tables if len(table.rows)]
    if not tables:
        raise InputError("There are no station records to read: give a file or a folder of them.")
    files, notices = _describe_files(tables), [notice for table in tables for notice in table.notices]
    _refuse_too_many(files["stations"].max(), files)
    sites, site_of_rows = identify(tables, quality)
    _refuse_too_many(len(sites), files)
    quality = with_exact_names(quality, sites["station"].tolist())
    journal = Journal(sites["station"].tolist(), quality.keep)
    used = _check_sites(sites, quality, place, journal)
    # WMO's sheets are one country's, and are named after its towns.
    if towns_place := place or (place_around(sites) if (files["format"] == wmo.FORMAT).any() else None):
        note_far_from_towns(sites, used, towns_place, journal)

    rows = _rows_by_step(tables, site_of_rows, sites["longitude"].to_numpy(), used)
    for of_step in rows.values():
        discard_quantities(of_step, quality, journal)
        merge_duplicates(of_step, journal)
        if of_step.step != "subdaily":
            check_means(of_step, sites, journal)
    dated = _dated_months(rows, sites, quality.min_days, journal)
    # The coarsest step comes first: it is likely to span the most years.
    candidates = ([rows["normals"]] if "normals" in rows else []) + [normals_of(months, journal) for months in dated]
    monthly = by_origin(candidates, 12, len(sites))
    yearly = by_origin([rows["year"]] if "year" in rows else [], 1, len(sites))
    origin = radiation_origins(monthly[GHI], yearly[GHI], journal)
    monthly, yearly = best_values(monthly, origin), best_values(yearly, origin)

    sites["radiation_origin"] = np.array([*ORIGINS, ""])[origin]
    suspect = check_years(sites, monthly, journal)
    check_ranges(sites, monthly, journal)
    check_cloud(sites, monthly, journal)
    sites.loc[suspect, "radiation_origin"] = ""
    own_normals, own_origin = (
        _long_table(monthly, sites["station"], used),
        sites["radiation_origin"].to_numpy(str)[used],
    )
    suspect |= check_network(sites, monthly, journal)
    yearly[GHI][:, suspect] = np.nan
    suspect_origin = np.where(suspect, origin, -1).astype(np.int8)
    series = _series_table(rows.pop("subdaily", None), sites, suspect_origin)
    days = _days_table(rows.pop("daily", None), sites, suspect_origin)
    sites.loc[suspect, "radiation_origin"] = ""
    sites["yearly_only"] = _has_values(yearly) & ~_has_values(monthly)
    findings = journal.table()
    return Records(
        sites=sites.loc[used, [*SITE_COLUMNS, "radiation_origin", "yearly_only"]].reset_index(drop=True),
        normals=_long_table(monthly, sites["station"], used),
        yearly=_long_table(yearly, sites["station"], _has_values(yearly))[["station", *NORMALS_VALUES]],
        series=series,
        findings=findings,
        files=files,
        notices=[*notices, *minutes_as_decimals(sites), *summarise(findings)],
        days=days,
        months=_months_table(dated, sites, origin, monthly),
        own_normals=own_normals,
        own_origin=own_origin,
        overruled=quality.keep,
    )


def checked_among(records: Records, peers: Array) -> Records:
    """The records as if only the `peers` had been checked against each other. The others have no radiation."""
    names = records.sites["station"]
    monthly = {name: records.own_normals[name].to_numpy().reshape(-1, 12).T.copy() for name in MEAN_VALUES}
    sites = records.sites.assign(radiation_origin=records.own_origin)
    among, own = {name: values[:, peers] for name, values in monthly.items()}, names[peers].tolist()
    keep = {name: records.overruled[name] for name in (EVERY_STATION, *own) if name in records.overruled}
    blank = ~peers
    if own:
        blank[peers] = check_network(sites[peers], among, Journal(own, keep))
    for name in (GHI, SUNSHINE):
        monthly[name][:, peers] = among[name]
    monthly[GHI][:, blank] = np.nan
    sites.loc[blank, "radiation_origin"] = ""
    yearly = records.yearly.assign(**{GHI: records.yearly[GHI].mask(records.yearly["station"].isin(names[blank]))})
    return replace(records, sites=sites, normals=_long_table(monthly, names, np.ones(len(names), bool)), yearly=yearly)


def _refuse_too_many(count: int, files: pd.DataFrame) -> None:
    if count > MOST_STATIONS:
        raise InputError(
            "{path}: there are {count:,} stations, and a study can have {most:,}. If they are the cells of a grid, "
            "give that grid with --background instead, or keep every second row and column of it.",
            path=files["path"][files["stations"].idxmax()],
            count=count,
            most=MOST_STATIONS,
        )


def _describe_files(tables: list[Table]) -> pd.DataFrame:
    described = [
        (str(table.path), table.format, table.step, table.rows["station"].nunique(), len(table.rows), _origin(table))
        for table in tables
    ]
    files = pd.DataFrame(described, columns=["path", "format", "step", "stations", "rows", "radiation_origin"])
    return files.assign(unused=[", ".join(table.unused) for table in tables])


def _origin(table: Table) -> str:
    lit = any(name in table.rows and table.rows[name].notna().any() for name in (GHI, *IRRADIANCES))
    return table.radiation_origin if lit else ""


def _check_sites(sites: pd.DataFrame, quality: QualitySettings, place: Place | None, journal: Journal) -> Array:
    """Mend the stations' elevations, and return which stations are used."""
    note_identities(sites, journal)
    used = ~dropped_stations(quality, journal)
    if place is not None:
        used &= ~far_stations(sites, used, place.boundary, journal)
    sites["elevation_m"] = checked_elevations(sites, used, place.elevation if place else None, journal)
    return used


def _rows_by_step(tables: list[Table], site_of_rows: list[Array], longitude: Array, used: Array) -> dict[Step, Rows]:
    parts: dict[Step, list[Rows]] = defaultdict(list)
    while tables:
        clear_days_without_hours = tables[-1].declared_clear and tables[-1].step != "subdaily"
        if clear_days_without_hours:
            raise InputError(
                "{path}: `clear` is for series with hours, but this file has none. Remove `clear`, or the file if it "
                "holds only clear days: those are no measure of the climate.",
                path=tables[-1].path,
            )
        rows = table_rows(tables.pop(), site_of_rows.pop(), longitude)
        if not used.all():
            rows.select(used[rows["site"]])
        if len(rows):
            parts[rows.step].append(rows)
    return {step: join_rows(of_step) for step, of_step in parts.items()}


def _dated_months(rows: dict[Step, Rows], sites: pd.DataFrame, min_days: int, journal: Journal) -> list[Rows]:
    """The monthly means, year by year, of each time step; the coarsest first."""
    months = [rows["monthly"]] if "monthly" in rows else []
    if "daily" in rows:
        check_stuck(rows["daily"], journal)
        months.append(monthly_means(rows["daily"], min_days, journal))
    if "subdaily" in rows:
        days = check_series(rows["subdaily"], sites, journal)
        # Days picked for their clear sky would make the climate look brighter than it is.
        days.select(~days["declared_clear"])
        if len(days):
            months.append(monthly_means(days, min_days, journal))
    return months


def _has_values(values: dict[str, Array]) -> Array:
    return np.asarray(~np.isnan(list(values.values())).all((0, 1)))


def _long_table(values: dict[str, Array], names: pd.Series, shown: Array) -> pd.DataFrame:
    periods = len(values[GHI])
    keys = {"station": names[shown].repeat(periods).to_numpy(), "month": np.tile(np.arange(periods) + 1, shown.sum())}
    return pd.DataFrame(keys | {variable: grid[:, shown].T.ravel() for variable, grid in values.items()})


def _months_table(dated: list[Rows], sites: pd.DataFrame, origin: Array, normals: dict[str, Array]) -> pd.DataFrame:
    """The radiation and sunshine of each month of each year, where they went into normals that were kept."""
    parts = [pd.DataFrame({"site": [], "when": []}, dtype=int).assign(**dict.fromkeys((GHI, SUNSHINE), np.nan))]
    for rows in dated:
        site, when = rows["site"], rows["when"]
        kept = {name: np.isfinite(normals[name][when % 12, site]) for name in rows.among((GHI, SUNSHINE))}
        if GHI in kept:
            kept[GHI] &= rows["origin"] == origin[site]
        values = {name: np.where(wanted, rows[name], np.nan) for name, wanted in kept.items()}
        parts.append(pd.DataFrame({"site": site, "when": when} | values))
    months = pd.concat(parts).groupby(["site", "when"]).first().dropna(how="all").reset_index()
    site, (years, month) = months.pop("site"), np.divmod(months.pop("when"), 12)
    keys = pd.DataFrame({"station": sites["station"].to_numpy()[site], "year": 1970 + years, "month": month + 1})
    return keys.join(months)


def _days_table(rows: Rows | None, sites: pd.DataFrame, suspect_origin: Array) -> pd.DataFrame:
    """The checked radiation and sunshine of the daily files."""
    if rows is None:
        rows = Rows("daily", {name: np.zeros(0, np.int32) for name in ("site", "origin", "when")})
    if GHI in rows:
        rows[GHI][rows["origin"] == suspect_origin[rows["site"]]] = np.nan
    missing = np.full(len(rows), np.nan, np.float32)
    columns = {
        "station": pd.Categorical.from_codes(rows["site"], sites["station"].to_numpy()),
        "date": rows["when"].astype("datetime64[D]").astype("datetime64[s]"),
        **{name: rows.columns.get(name, missing).astype(np.float32) for name in (GHI, SUNSHINE)},
    }
    return pd.DataFrame(columns, copy=False)


def _series_table(rows: Rows | None, sites: pd.DataFrame, suspect_origin: Array) -> pd.DataFrame:
    """The checked series. Its labels are categories: ten million strings would fill the memory."""
    if rows is None:
        keys = {"site": np.int32, "origin": np.int8, "second": np.int64, "interval_s": float, "declared_clear": bool}
        rows = Rows("subdaily", {name: np.zeros(0, kind) for name, kind in keys.items()})
    suspect = (rows["origin"] == suspect_origin[rows["site"]]) & ~rows["declared_clear"]
    for variable in rows.among(IRRADIANCES):
        rows[variable][suspect] = np.nan
    columns = {
        "station": pd.Categorical.from_codes(rows["site"], sites["station"].to_numpy()).remove_unused_categories(),
        "time": pd.DatetimeIndex(rows["second"].view("datetime64[s]")).tz_localize("UTC").as_unit("ns"),
        "interval_s": rows["interval_s"],
        **{name: rows[name] if name in rows else np.full(len(rows), np.nan, np.float32) for name in SERIES_VALUES},
        "declared_clear": rows["declared_clear"],
        "radiation_origin": pd.Categorical.from_codes(rows["origin"], ORIGINS),
    }
    return pd.DataFrame(columns, copy=False)
