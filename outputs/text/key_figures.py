"""What the report and the workbook both draw from a run: its layers, inputs and assumptions, and its intervals."""

from collections.abc import Iterator
from pathlib import PureWindowsPath
from typing import Any

import pandas as pd

from outputs.layers import LAYERS
from outputs.legends import ZONING_LAYERS, layer_unit
from outputs.results.folder import Results
from outputs.text.vocabulary import PARAMETER_COLUMNS, RADIATION_SOURCES, ROLES, heading, term
from sunzone_base.arrays import Z_90, Array
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, format_number, listed, phrase

Assumption = tuple[Phrase, Any, Phrase | str]  # what, its value, its unit

_PER_CENT = "%"
_ONE_DEVIATION = phrase("% (std. dev.)")
_PV = {
    "soiling_pct": (phrase("Loss to soiling"), _PER_CENT),
    "other_losses_pct": (phrase("Other losses"), _PER_CENT),
    "temperature_coefficient_pct": (phrase("Temperature coefficient"), "%/°C"),
    "noct_c": (phrase("Nominal cell temperature"), "°C"),
    "reflection": (phrase("Reflection losses counted"), ""),
}
_LAND = {
    "land_share_pct": (phrase("Share of eligible land built on"), _PER_CENT),
    "density_mw_km2": (phrase("Power density of a plant"), "MW/km²"),
}
_COSTS = {
    "discount_rate_pct": (phrase("Real discount rate"), _PER_CENT),
    "lifetime_years": (phrase("Lifetime"), phrase("years")),
    "degradation_pct_year": (phrase("Degradation"), phrase("%/year")),
    "demand_twh_year": (phrase("Demand to meet"), phrase("TWh/year")),
    "pv_model_error_pct": (phrase("Assumed error of the PV model"), _ONE_DEVIATION),
}
_DNI = {"dni_model_error_pct": (phrase("Assumed error of the DNI model"), _ONE_DEVIATION)}
_PVLIB = phrase("pvlib’s world grid")


def interval_90(mean: Any, uncertainty_pct: Any) -> tuple[Any, Any]:
    """From one standard deviation in per cent, the range that holds the truth nine times in ten."""
    half = mean * Z_90 * uncertainty_pct / 100
    return (mean - half + abs(mean - half)) / 2, mean + half  # never below zero


def by_month(area: pd.Series, layer: str) -> Array:
    """The twelve monthly means in a row of the country's, the zones' or the regions' table."""
    return area[[f"{layer}_{month:02d}" for month in range(1, 13)]].to_numpy(float)


def national_profile(results: Results) -> pd.DataFrame:
    """The rows of the profiles that are the whole territory's: they come first."""
    return results.table("profiles").head(12 * 24)


def rank_range(region: pd.Series, lang: Lang) -> str:
    """The ranks that a region or a site may truly have."""
    ends = dict.fromkeys(f"{region[end]:.0f}" for end in ("rank_best", "rank_worst"))
    return phrase(" to ").text(lang).join(ends)


def warned(results: Results, code: str) -> bool:
    return any(warning["code"] == code for warning in results.summary["warnings"])


def rules_applied(results: Results) -> set[str]:
    """The keys of the rules by which land was excluded. An older release kept no list."""
    return set(results.table("exclusions").get("rule", ())) - {"eligible"}


def slope_is_limited(results: Results) -> bool:
    if results.table("exclusions").empty:
        return not warned(results, "slope_not_applied")
    return bool(rules_applied(results) & {"slope", "rugged"})


def layer_table(results: Results, lang: Lang) -> pd.DataFrame:
    """The statistics of the cells of each yearly layer, indexed by its name."""
    names = [name for name in results.layers if name not in ZONING_LAYERS]
    columns = {
        phrase("Layer"): [LAYERS[name].title.text(lang) for name in names],
        phrase("Unit"): [layer_unit(results, name).text(lang) for name in names],
        phrase("Lowest"): [results.summary["layers"][name]["min"] for name in names],
        phrase("Mean of cells"): [results.summary["layers"][name]["mean"] for name in names],
        phrase("Highest"): [results.summary["layers"][name]["max"] for name in names],
    }
    return pd.DataFrame({title.text(lang): values for title, values in columns.items()}, index=names)


def zone_climates(results: Results) -> pd.DataFrame:
    """The mean climate of each zone's stations."""
    by_zone = results.table("stations").groupby("zone")
    means = by_zone[["elevation_m", *PARAMETER_COLUMNS.values()]].mean()
    return pd.concat([by_zone.size().rename("stations"), means], axis=1).reset_index()


def input_table(results: Results, lang: Lang) -> pd.DataFrame:
    """The files that the run read, with their checksums."""
    rows = [
        (
            given["name"],
            term(ROLES, given["role"], lang),
            given.get("stations"),
            term(RADIATION_SOURCES, given.get("radiation_origin") or "", lang),
            given["sha256"],
        )
        for given in results.summary["inputs"]
    ]
    titles = [phrase("File").text(lang), phrase("Used as").text(lang), "Stations"]
    return pd.DataFrame(rows, columns=[*titles, heading("radiation_source", lang), "SHA-256"])


def assumption_table(results: Results, lang: Lang) -> pd.DataFrame:
    """The settings behind the figures; those of layers that were not made are left out."""

    def worded(value: Any) -> Any:
        if isinstance(value, bool):
            value = phrase("yes") if value else phrase("no")
        if isinstance(value, list):
            return " ; ".join(format_number(number, "g", lang) for number in value)
        return value.text(lang) if isinstance(value, Phrase) else value

    found = [*_of_the_map(results), *_of_the_plants(results)]
    titles = (phrase("Assumption"), phrase("Value"), phrase("Unit"))
    rows = [list(map(worded, row)) for row in found if row[1] is not None]
    return pd.DataFrame(rows, columns=[title.text(lang) for title in titles], dtype=object)


def _listed(settings: dict[str, Any], labels: dict[str, Any]) -> Iterator[Assumption]:
    return ((label, settings.get(key), unit) for key, (label, unit) in labels.items())


def file_name(value: Any) -> Any:
    """Paths of any system without their folders, which are nobody else's business; other values as they are."""
    if isinstance(value, list) and all(isinstance(each, str) for each in value):
        return listed([file_name(each) for each in value], 2) if value else None
    return PureWindowsPath(value).name if isinstance(value, str) else value


def _of_the_map(results: Results) -> Iterator[Assumption]:
    grid, settings = results.summary["grid"], results.summary["settings"]
    air = settings["atmosphere"]
    yield phrase("Cell size"), float(f"{grid['cell_size_km']:.2g}"), "km"
    yield phrase("Coordinate system"), grid["crs"][:60], ""
    yield phrase("Elevation"), file_name(settings["dem"]) or _PVLIB, ""
    yield phrase("Shading by terrain"), bool(grid["terrain"]), ""
    if air["aod550"] is None:
        yield phrase("Linke turbidity"), file_name(air["linke_turbidity"]) or _PVLIB, ""
    yield phrase("Aerosol depth at 550 nm"), file_name(air["aod550"]), ""
    yield phrase("Ångström exponent"), air["angstrom_alpha"], ""
    yield phrase("Ground albedo"), file_name(air["albedo"]), ""
    if "dni" in results.layers:
        yield from _listed(settings["planning"], _DNI)


def _of_the_plants(results: Results) -> Iterator[Assumption]:
    pv, planning = (results.summary["settings"][key] for key in ("pv", "planning"))
    if {"gti", "pvout"} & set(results.layers):
        tilt, unit = (phrase("optimum"), "") if pv["tilt_deg"] is None else (pv["tilt_deg"], "°")
        yield phrase("Tilt of the fixed modules"), tilt, unit
    if "pvout" in results.layers:
        yield from _listed(pv, _PV)
    for exclusion in planning["exclusions"]:
        buffer = phrase("+ {buffer_m:,.10g} m", **exclusion) if exclusion["buffer_m"] else ""
        yield phrase("Exclusion layers"), file_name(exclusion["path"]), buffer
    if not planning["exclusions"]:
        yield phrase("Exclusion layers"), phrase("none given"), ""
    slope, unit = (planning["max_slope_pct"], _PER_CENT) if slope_is_limited(results) else (phrase("not applied"), "")
    yield phrase("Slope limit"), slope, unit
    yield from _listed(planning, _LAND)
    if "pvout" in results.layers:
        per_kw = phrase("{money}/kWp", money=planning["currency"])
        yield phrase("Investment"), planning["capex_per_kw"], per_kw
        yield phrase("Yearly running cost"), planning["opex_per_kw_year"], per_kw
        yield from _listed(planning, _COSTS)
        yield from _of_the_sites(results.summary.get("planning", {}), planning)


def _of_the_sites(found: dict[str, Any], planning: dict[str, Any]) -> Iterator[Assumption]:
    if found.get("ranked_on"):
        yield phrase("Size of a site"), found["site_mw"], "MW"
        yield phrase("Least distance between sites"), round(found["site_spacing_km"], 1), "km"
        yield phrase("Spread of yearly GHI"), round(found["year_to_year"]["pct"], 1), _ONE_DEVIATION
    if found.get("power_lines"):
        yield phrase("Cost of a line"), planning["line_cost_per_km"], f"{planning['currency']}/km"
        yield (
            phrase("Cost of a substation"),
            planning["substation_per_kw"],
            phrase("{money}/kWp", money=planning["currency"]),
        )
        yield phrase("Lowest voltage used"), planning["min_voltage_kv"], "kV"
