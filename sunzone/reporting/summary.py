"""summary.json: a run's settings, headline figures and statements."""

import json
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gis.eligibility.statements import describe_land, land_credits, land_in_use
from gis.grid.grid import Grid
from gis.planning.uncertainty import error_terms
from irradiance.mapping import evidence
from irradiance.mapping.station_coverage import StationCoverage
from irradiance.models.catalogue import get_model
from outputs.results.folder import FORMAT_VERSION
from outputs.results.tables import Tables
from sunzone.reporting import warnings
from sunzone.steps.analysis import Analysis
from sunzone.steps.validation import not_scored
from sunzone_base.messages import Notice, phrase

Summary = dict[str, Any]

_CREDITS = [phrase("Turbidity (SoDa) and altitude grids: pvlib").en]
_HEADLINE = {
    "area_km2": "area_km2",
    "ghi_kwh_m2_day": "ghi_mean",
    "ghi_uncertainty_pct": "ghi_uncertainty_pct",
    "dni_kwh_m2_day": "dni_mean",
    "pvout_kwh_kwp_day": "pvout_mean",
    "capacity_gw": "capacity_gw",
    "yield_twh_year": "yield_twh_year",
}
_VALIDATION = {
    "monthly_rmse_pct": ("monthly", "sunzone", "rmse_pct"),
    "yearly_rmse_pct": ("yearly", "sunzone", "rmse_pct"),
    "yearly_bias_pct": ("yearly", "sunzone", "bias_pct"),
    "idw_monthly_rmse_pct": ("monthly", "idw", "rmse_pct"),
    "national_model_monthly_rmse_pct": ("monthly", "national_model", "rmse_pct"),
    "background_monthly_rmse_pct": ("monthly", "background", "rmse_pct"),
    "stations_only_monthly_rmse_pct": ("monthly", "stations_only", "rmse_pct"),
    "within_90_pct": ("yearly", "sunzone", "within_90_pct"),
}


def of_study(command: str, analysis: Analysis, origin: Summary, tables: Tables, notices: list[Notice]) -> Summary:
    """What every command says. Zones have their models once those are ranked."""
    study, boundary = analysis.inputs.study, analysis.inputs.boundary
    sources = dict(Counter(tables["stations"]["radiation_source"])) if "stations" in tables else {}
    background = analysis.inputs.background
    land = land_in_use(study.regions, study.towns, study.planning, tables) if command == "run" else {}
    of_data = [*(origin.credit for origin in (background.origins if background else [])), *land_credits(land)]
    summary: Summary = {
        "format_version": FORMAT_VERSION,
        "command": command,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "title": study.title,
        "country": boundary and boundary.name.translations() | {"iso3": boundary.iso3},
        "radiation_sources": sources,
        "zones": [_zone(analysis, zone, ranked="ranking" in tables) for zone in analysis.zones],
        "warnings": [
            each.translations() | {"code": each.code}
            for each in dict.fromkeys([*warnings.on_sources(sources, background=bool(background)), *notices])
        ],
        "credits": [
            *study.credits,
            *([boundary.credit] if boundary else []),
            *(credit.text(study.lang) for credit in of_data),
            *_CREDITS,
        ],
        "land": describe_land(land),
        "layers": {},
    }
    return summary | ({"zoning": analysis.zoning.describe()} if "stations" in tables else {}) | origin


def of_grid(analysis: Analysis, grid: Grid, statistics: Summary) -> Summary:
    study = analysis.inputs.study
    described = {
        "crs": grid.crs.to_string(),
        "width": grid.width,
        "height": grid.height,
        "resolution": study.resolution,
        "cell_size_km": grid.cell_size_km,
        "elevation": "dem" if analysis.inputs.elevation.is_user_dem else "pvlib",
        "terrain": study.terrain,
    }
    return {"grid": described, "layers": statistics, "error_terms": error_terms(study.planning)}


def of_atlas(analysis: Analysis, tables: Tables, coverage: StationCoverage) -> Summary:
    country, held_out = tables["country"].iloc[0], tables["held_out"]
    overall = tables["validation"].query("zone == 'all'").set_index(["period", "method"])
    figures: Summary = {
        "measured": not held_out.empty,
        "stations": held_out["station"].nunique(),
        "not_scored": not_scored(analysis, held_out),
        "folds": held_out["fold"].nunique(),
        **{key: overall[column].get((period, method)) for key, (period, method, column) in _VALIDATION.items()},
        "reach_km": coverage.km,
        "beyond_reach_pct": coverage.beyond_pct,
    }
    gain = warnings.on_zoning_gain(figures, tables["stations"]["zone"].nunique())
    statement = warnings.on_accuracy(figures)
    return {
        "headline": {key: country[column] for key, column in _HEADLINE.items() if column in country},
        "background": evidence.describe(analysis.clear_sky_index, from_cells=analysis.inputs.from_cells),
        "validation": figures | {"statement": statement.translations(), "zoning_gain": gain and gain.translations()},
    }


def write_summary(summary: Summary, folder: Path) -> None:
    text = json.dumps(_plain(summary), ensure_ascii=True, indent=1, allow_nan=False)
    (folder / "summary.json").write_text(text + "\n", encoding="utf-8")


def _zone(analysis: Analysis, zone: int, *, ranked: bool) -> Summary:
    members = {"zone": zone, "stations": analysis.climate.names[analysis.station_zones == zone].tolist()}
    if not ranked:
        return members
    choice = analysis.clear_sky_choice(zone)
    return members | {
        "model": choice.model,
        "status": get_model(choice.model).status,
        "evidence": choice.evidence,
        "borrowed": choice.borrowed,
        "forced": bool(choice.forced),
        "tied_with": [] if choice.forced else choice.tied_with,
        "beam_model": analysis.beam_model(zone),
        "monthly_model": next(iter(analysis.monthly_choice(zone).preferred), None),
        "reason": warnings.reason(choice, analysis.inputs.study.ranking.statistic).translations(),
    }


def _plain(value: Any) -> Any:
    """JSON has no NaN and knows no numpy."""
    if isinstance(value, dict):
        return {key: _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if pd.isna(value) else value
