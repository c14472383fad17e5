"""Words for the codes and column names of a results folder."""

from collections.abc import Mapping
from functools import partial

from outputs.layers import LAYERS
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, phrase, verbatim
from sunzone_base.months import MONTHS

RADIATION_SOURCES = {
    "measured": phrase("measured"),
    "satellite": phrase("satellite-derived"),
    "derived": phrase("estimated by the data's provider"),
    "sunshine": phrase("estimated from sunshine"),
    "temperature": phrase("estimated from temperature"),
    "none": phrase("not known"),
}

EVIDENCE = {
    "clear_periods": phrase("measured clear periods"),
    "declared_clear_days": phrase("measured days declared clear"),
    "curve_shape": phrase("the shape of the daily curve alone"),
    "held_out_months": phrase("months of held-out stations"),
    "default": phrase("no evidence (default model)"),
}

MODEL_STATUS = {"confirmed": phrase("confirmed"), "unconfirmed": phrase("unconfirmed"), "user": phrase("user's own")}

MODEL_KINDS = {"clear_sky": phrase("clear sky"), "monthly": phrase("monthly")}

METHODS = {
    "sunzone": phrase("This atlas"),
    "background": phrase("The background alone"),
    "stations_only": phrase("The stations alone"),
    "national_model": phrase("One national model"),
    "idw": phrase("Inverse-distance weighting"),
}

PERIODS = {"monthly": phrase("monthly"), "yearly": phrase("yearly")}

SKIES = {"overcast": phrase("overcast"), "partly_cloudy": phrase("partly cloudy"), "clear": phrase("clear")}

PARAMETERS = {
    "ghi": phrase("Radiation"),
    "tmax": phrase("Maximum temperature"),
    "rh": phrase("Relative humidity"),
    "sunshine": phrase("Sunshine"),
}

PARAMETER_COLUMNS = {"ghi": "ghi_kwh_m2_day", "tmax": "tmax_c", "rh": "rh_pct", "sunshine": "sunshine_h_day"}

ACTIONS = {
    "set_aside": phrase("values set aside"),
    "sensor_set_aside": phrase("sensor set aside"),
    "dropped": phrase("station left out"),
    "not_ranked": phrase("not used to rank"),
    "merged": phrase("merged"),
    "replaced": phrase("replaced"),
    "noted": phrase("kept"),
    "overruled": phrase("kept at the user’s request"),
}

ROLES = {
    "stations": phrase("stations"),
    "measurements": phrase("measurements"),
    "boundary": phrase("boundary"),
    "regions": phrase("regions"),
    "dem": phrase("elevation"),
    "exclusions": phrase("exclusion"),
    "atmosphere": phrase("atmosphere"),
    "background": phrase("background"),
    "power_lines": phrase("power lines"),
    "towns": phrase("towns"),
    "land_cover": phrase("land cover"),
}


_MODELS = {
    "bird_hulstrom": "Bird & Hulstrom",
    "bird_hulstrom_iqbal_c": "Bird & Hulstrom (Iqbal C)",
    "davies_hay": "Davies & Hay",
    "lacis_hansen": "Lacis & Hansen",
    "atwater_ball": "Atwater & Ball",
    "capderou": "Capderou",
    "liu_jordan": "Liu & Jordan",
    "perrin_de_brichambaut": "Perrin de Brichambaut",
    "ghouard": "Ghouard",
    "ineichen": "Ineichen & Perez",
    "linke_factor": "Linke (FTL)",
    "angstrom_prescott": "Ångström-Prescott",
    "garg_garg": "Garg & Garg",
    "hussain": "Hussain",
    "hargreaves_samani": "Hargreaves-Samani",
}
_SKY_STATES = {"very_clear": phrase("very clear"), "average": phrase("average"), "polluted": phrase("polluted")}

_COLUMNS = {
    "station": phrase("Station"),
    "stations": phrase("Stations"),
    "name": phrase("Name"),
    "region": phrase("Region"),
    "zone": phrase("Zone"),
    "month": phrase("Month"),
    "latitude": phrase("Latitude (°)"),
    "longitude": phrase("Longitude (°)"),
    "elevation_m": phrase("Elevation (m)"),
    "ghi_kwh_m2_day": phrase("GHI (kWh/m²/day)"),
    "tmax_c": phrase("Maximum temperature (°C)"),
    "tmin_c": phrase("Minimum temperature (°C)"),
    "rh_pct": phrase("Relative humidity (%)"),
    "sunshine_h_day": phrase("Sunshine (h/day)"),
    "index": phrase("Zoning index"),
    "radiation_source": phrase("Source of radiation"),
    "membership": phrase("Membership of its zone (0 to 1)"),
    "silhouette": phrase("Silhouette"),
    "inside": phrase("Inside the boundary"),
    "kind": phrase("Kind"),
    "model": phrase("Model"),
    "rank": phrase("Rank"),
    "rank_best": phrase("Best likely rank"),
    "rank_worst": phrase("Worst likely rank"),
    "chosen": phrase("Chosen"),
    "n": phrase("Values"),
    "evidence": phrase("Evidence"),
    "borrowed": phrase("National ranking used"),
    "tied": phrase("Tied with the first"),
    "plausible": phrase("Plausible"),
    "status": phrase("Status"),
    "coefficients": phrase("Coefficients"),
    "fitted": phrase("Fitted here"),
    "period": phrase("Period"),
    "method": phrase("Method"),
    "bias": phrase("Bias"),
    "bias_pct": phrase("Bias (%)"),
    "mae": phrase("MAE"),
    "rmse": phrase("RMSE"),
    "rmse_pct": phrase("RMSE (%)"),
    "nmae": phrase("NMAE (%)"),
    "nrmse": phrase("NRMSE (%)"),
    "within_90_pct": phrase("Inside the 90 % interval (%)"),
    "measured": phrase("Measured"),
    "uncertainty_pct": phrase("Uncertainty (one standard deviation, %)"),
    "area_km2": phrase("Area (km²)"),
    "seasonality": phrase("Best month over worst"),
    "eligible_km2": phrase("Eligible land (km²)"),
    "capacity_gw": phrase("Capacity (GW)"),
    "yield_twh_year": phrase("Yield (TWh/year)"),
    "lcoe_per_mwh": phrase("Levelised cost per MWh"),
    "land_for_demand_km2": phrase("Land to meet demand (km²)"),
    "land_km2_per_twh": phrase("Land per TWh/year (km²)"),
    "cells": phrase("Grid cells"),
    "nbias": phrase("Bias (%)"),
    "mre": phrase("Mean relative error (%)"),
    "nmse": phrase("NMSE"),
    "nmae_spread": phrase("NMAE by spread"),
    "snmae": phrase("SNMAE"),
    "r": phrase("Correlation"),
    "fold": phrase("Turn"),
    "daily_nmae": phrase("Mean daily NMAE (%)"),
    "days": phrase("Days"),
    "first_pct": phrase("First in resamples (%)"),
    "forced": phrase("Imposed"),
    "scope": phrase("Scope"),
    "group": phrase("Group"),
    "season": phrase("Season"),
    "sky": phrase("Sky"),
    "samples": phrase("Samples"),
    "component": phrase("Component"),
    "calibrated": phrase("Calibrated"),
    "suspect": phrase("Suspect sensor"),
    "share_pct": phrase("Share (%)"),
    "date": phrase("Date"),
    "clearness": phrase("Clearness index"),
    "clear": phrase("Clear"),
    "clear_samples": phrase("Clear samples"),
    "solar_hour": phrase("Solar time (h)"),
    "zenith_deg": phrase("Zenith angle (°)"),
    "ghi_w_m2": phrase("Measured GHI (W/m²)"),
    "turbidity_factor": phrase("Turbidity factor"),
    "check": phrase("Check"),
    "variable": phrase("Variable"),
    "count": phrase("Count"),
    "action": phrase("Action"),
    "detail": phrase("Finding"),
    "background_ghi_kwh_m2_day": phrase("GHI of the background (kWh/m²/day)"),
    "pvout_kwh_kwp_day": phrase("PV output (kWh/kWp/day)"),
    "capacity_mw": phrase("Capacity (MW)"),
    "p50_gwh_year": phrase("P50 yield (GWh/year)"),
    "p90_gwh_year": phrase("P90 yield, one year (GWh/year)"),
    "p90_10_years_gwh_year": phrase("P90 yield, mean of ten years (GWh/year)"),
    "yield_uncertainty_pct": phrase("Uncertainty of a year’s yield (one standard deviation, %)"),
    "line_km": phrase("Distance to the grid (km)"),
    "line_kv": phrase("Voltage of the nearest line (kV)"),
    "connection_per_mwh": phrase("Cost of the connection per MWh"),
    "town": phrase("Nearest town"),
    "town_km": phrase("Distance to the town (km)"),
    "tied_with_first": phrase("Tied with the first"),
    "cumulative_gw": phrase("Cumulative capacity (GW)"),
    "cumulative_twh_year": phrase("Cumulative yield (TWh/year)"),
    "area": phrase("Territory, zone or region"),
    "hour": phrase("Start of the hour (local solar time)"),
    "capacity_factor": phrase("Capacity factor (0 to 1)"),
    "uncertainty_before_pct": phrase("Uncertainty before (one standard deviation, %)"),
    "uncertainty_after_pct": phrase("Uncertainty after (one standard deviation, %)"),
    "uncertainty_removed_pct": phrase("Uncertainty removed (one standard deviation, points)"),
    "first_in_zone": phrase("First pyranometer of its zone"),
    "eligible_pct": phrase("Eligible share (%)"),
    "rule": phrase("Rule"),
    **METHODS,
    **{
        f"zone_by_{name}": phrase("Zone by {parameter} alone", parameter=words.changed(str.lower))
        for name, words in PARAMETERS.items()
    },
}
SHORT_LAYERS = {"ghi": phrase("GHI"), "dni": phrase("DNI"), "pvout": phrase("PV output")}
_LAYER_FIGURES = {
    "mean": phrase("mean"),
    **{name: verbatim(name.upper()) for name in ("p10", "p50", "p90")},
    **{f"{number:02d}": month for number, month in enumerate(MONTHS, 1)},
}
for _layer, _short in SHORT_LAYERS.items():
    _COLUMNS[f"{_layer}_uncertainty_pct"] = phrase("{a}, uncertainty (one standard deviation, %)", a=_short)
    for _suffix, _words in _LAYER_FIGURES.items():
        _COLUMNS[f"{_layer}_{_suffix}"] = phrase("{a}, {b} ({unit})", a=_short, b=_words, unit=LAYERS[_layer].unit)


def term(words: Mapping[str, Phrase], code: object, lang: Lang) -> str:
    """The words for a code in one of the tables above; a code that it lacks stands for itself."""
    return words[code].text(lang) if isinstance(code, str) and code in words else str(code)


def model_name(model: str, lang: Lang) -> str:
    """A model as its authors are cited, with its sky state. A user's own model keeps the name they gave it."""
    family, _, state = model.partition(":")
    if family not in _MODELS:
        return model
    return f"{_MODELS[family]} ({term(_SKY_STATES, state, lang)})" if state else _MODELS[family]


def model_phrase(model: str) -> Phrase:
    """A model's name in any language."""
    return Phrase(partial(model_name, model))


def heading(column: str, lang: Lang) -> str:
    """The heading of a column of the tables, with its unit."""
    if column.startswith("model:"):
        return f"{model_name(column.removeprefix('model:'), lang)} (W/m²)"
    return term(_COLUMNS, column, lang)
