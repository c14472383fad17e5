"""What a run says about its own evidence."""

from typing import Any

import numpy as np

from irradiance.mapping.evidence import disagreements
from irradiance.mapping.station_coverage import StationCoverage
from irradiance.models.catalogue import DEFAULT_MODEL, get_model
from irradiance.ranking.choice import Choice
from irradiance.ranking.on_months import FEWEST_STATIONS
from irradiance.ranking.statistics import IN_PER_CENT
from outputs.text.vocabulary import EVIDENCE, model_phrase
from sunzone.steps.analysis import Analysis
from sunzone_base.messages import Notice, Phrase, joined, listed, notice, number, phrase

_NO_GAIN_POINTS = 0.05
_NOTABLE_SHARE_PCT = 1.0
_NOTABLE_GAP_PCT = 8.0  # twice the usual error of an estimate from sunshine
_FEW_STATIONS = 5
_HIGHLAND_M = 1500.0
_MONTHS_OF_FROST = 3

_SOURCES = {
    "sunshine": phrase(
        "Radiation is estimated from sunshine, not measured, at {n} of {total} {total:station|stations}. "
        "That serves for planning, but not for financing a plant."
    ),
    "temperature": phrase(
        "Radiation is estimated from the temperature range at {n} of {total} {total:station|stations}. "
        "That is the weakest evidence: it can mistake which places are the sunniest, above all on coasts. "
        "Do not choose sites by it; add sunshine, radiation or satellite records, such as NASA POWER's."
    ),
    "satellite": phrase(
        "Radiation comes from a satellite product, not from a pyranometer, at {n} of {total} {total:station|stations}."
    ),
    "derived": phrase(
        "Radiation was estimated by the data's provider, not measured, at {n} of {total} {total:station|stations}."
    ),
}
_TEMPERATURE_WITH_BACKGROUND = phrase(
    "{n} of {total} {total:station|stations} {n:has|have} neither radiation nor sunshine. There, the temperature range "
    "gives only the seasons, and the yearly level is the background's."
)


def on_sources(counts: dict[str, int], *, background: bool) -> list[Notice]:
    sources = _SOURCES | ({"temperature": _TEMPERATURE_WITH_BACKGROUND} if background else {})
    return [
        notice(f"radiation_from_{source}", words, n=counts[source], total=sum(counts.values()))
        for source, words in sources.items()
        if source in counts
    ]


def reason(choice: Choice, statistic: str) -> Phrase:
    """Why a zone has its model, as a sentence."""
    if choice.forced:
        return phrase("Set in the study file.")
    if choice.evidence == "default":
        return phrase("The default: no measurement can rank the models.")
    ranking = choice.ranking
    words = phrase("Best on {evidence} ({name} {value}).")
    if choice.model == DEFAULT_MODEL and choice.evidence == "held_out_months" and choice.tied_with:
        words = phrase("The default, since no model does clearly better on {evidence} ({name} {value}).")
    score = ranking[statistic].iloc[0]
    value = joined([number(score, ".1f"), "%"]) if statistic in IN_PER_CENT else number(score, ".3g")
    figures = {"name": statistic.upper(), "value": value, "evidence": EVIDENCE[choice.evidence]}
    parts = [words.filled(**figures)]
    if choice.borrowed:
        parts.append(phrase("The national ranking is used here."))
    if tied := len(choice.tied_with):
        parts.append(phrase("Tied with {n} {n:other|others}.", n=tied))
    if ranking["plausible"].iloc[0] and (too_dim := int((~ranking["plausible"].astype(bool)).sum())):
        parts.append(
            phrase(
                "{n} {n:model is|models are} ruled out: {n:its|their} clear sky is dimmer than the stations' real sky.",
                n=too_dim,
            )
        )
    return joined(parts)


def on_ranking(analysis: Analysis) -> list[Notice]:
    """Every warning up to the choice of models."""
    return [*analysis.inputs.notices, *(analysis.bench.notices if analysis.bench else []), *_on_models(analysis)]


def on_map(analysis: Analysis, coverage: StationCoverage) -> list[Notice]:
    """Those that follow it."""
    of_zones = [*analysis.zoning.notices, *analysis.zone_map.notices]
    of_stations = [*on_lone_sensors(analysis), *disagreements(analysis.clear_sky_index)]
    return [*of_zones, *of_stations, *([] if analysis.inputs.from_cells else _on_coverage(analysis, coverage))]


def _on_models(analysis: Analysis) -> list[Notice]:
    """Unconfirmed models are named wherever they shape the map."""
    zones: dict[str, list[str]] = {}
    for zone in analysis.zones:
        sources = analysis.radiation.source[:, analysis.station_zones == zone]
        first_of_source = {analysis.estimators[name].source: name for name in reversed(analysis.estimator_order(zone))}
        monthly = [name for source, name in first_of_source.items() if (sources == source).any()]
        for model in (analysis.clear_sky_choice(zone).model, *monthly):
            zones.setdefault(model, []).append(str(zone))
    return [
        notice(
            "unconfirmed_model",
            "{model}, used in zone {zones}, is unconfirmed: no independent source was found for all of its equations.",
            model=model_phrase(model),
            zones=listed(numbers),
        )
        for model, numbers in zones.items()
        if get_model(model).status == "unconfirmed"
    ]


def on_lone_sensors(analysis: Analysis) -> list[Notice]:
    """One or two pyranometers pull every estimate with them, and no neighbour can vouch for them."""
    measured, estimator = analysis.climate.measured_kwh_m2_day, analysis.estimators.get("angstrom_prescott")
    measuring = np.isfinite(measured).any(axis=0)
    if estimator is None or measuring.sum() >= FEWEST_STATIONS:
        return []
    paired = np.isfinite(measured + estimator.ghi)
    gap_pct = 100 * (measured[paired].sum() / estimator.ghi[paired].sum() - 1) if paired.any() else 0
    doubt = notice(
        "lone_sensor_disagrees",
        "Radiation at {names} differs by {gap:+.0f} % from what sunshine implies, and pulls the whole map with it. "
        "Check the sensor; to map without it, use discard in [quality].",
        names=listed(analysis.climate.names[np.flatnonzero(paired.any(axis=0))].tolist()),
        gap=gap_pct,
    )
    return [doubt] if abs(gap_pct) > _NOTABLE_GAP_PCT else []


def _on_coverage(analysis: Analysis, coverage: StationCoverage) -> list[Notice]:
    index, weather = analysis.clear_sky_index, analysis.model_inputs.weather
    values = {**coverage._asdict(), "n": int(index.used.sum())}
    values["highest_m"] = float(index.stations.elevation_m.max())
    values["frozen"] = int(np.sum(np.sum(analysis.climate.own_weather.temp_air_c < 0, axis=0) >= _MONTHS_OF_FROST))
    warnings = {
        "beyond_reach": (
            coverage.beyond_pct >= _NOTABLE_SHARE_PCT and index.telling.any(),
            phrase("{beyond_pct:.0f} % of the land is over {km:.0f} km from any station; the map is least sure there."),
        ),
        "above_stations": (
            coverage.above_pct >= _NOTABLE_SHARE_PCT,
            phrase(
                "{above_pct:.0f} % of the land lies well above the highest station ({highest_m:,.0f} m). "
                "What the highest stations show is taken to hold there too."
            ),
        ),
        "highland_estimate": (
            not index.observed and values["highest_m"] > _HIGHLAND_M,
            phrase(
                "Stations lie up to {highest_m:,.0f} m high, and none measures radiation. In mountains, estimates "
                "and backgrounds can both be a tenth off, or more."
            ),
        ),
        "snow_not_counted": (
            values["frozen"] > 0,
            phrase(
                "At {frozen} {frozen:station|stations}, several months are below freezing on average. Snow on the "
                "panels is not counted, so in such places PV output is too high."
            ),
        ),
        "few_stations": (
            values["n"] < _FEW_STATIONS and index.background is None,
            phrase(
                "The map rests on {n} {n:station|stations} only. It cannot show how cloudiness varies across the "
                "country."
            ),
        ),
        "no_temperature": (
            not weather.has_mean_temperature,
            phrase(
                "No station gives a mean temperature, or both extremes. PV output assumes one: 5 °C below the maximum, "
                "or without that, one typical of the latitude."
            ),
        ),
    }
    return [notice(code, words, **values) for code, (applies, words) in warnings.items() if applies]


def on_accuracy(figures: dict[str, Any]) -> Phrase:
    if not figures["measured"]:
        return phrase(
            "Accuracy could not be measured: there is no measured monthly radiation to hold out. The stated "
            "uncertainty rests on errors that are assumed for each kind of source, and was not checked here."
        )
    against = phrase("")
    if figures["idw_monthly_rmse_pct"] is not None:
        against = phrase(", against {idw_monthly_rmse_pct:.1f} % for inverse-distance weighting", **figures)
    scored = phrase(
        "At {stations} held-out {stations:station|stations}, the monthly error (RMSE) was "
        "{monthly_rmse_pct:.1f} %{against}.",
        against=against,
        **figures,
    )
    left_out = phrase(
        "Not scored, since the sensor failed a check of its own or no map could be made without it: {names}.",
        names=listed(figures["not_scored"]),
    )
    return joined([scored, left_out]) if figures["not_scored"] else scored


def on_zoning_gain(figures: dict[str, Any], zones: int) -> Phrase | None:
    if not figures["measured"]:
        return None
    if zones == 1:
        return phrase("Zoning gained nothing: the country is one zone, with one model.")
    gain = figures["national_model_monthly_rmse_pct"] - figures["monthly_rmse_pct"]
    helped = phrase("Zoning helped")
    nothing = phrase("Zoning gained nothing")
    return phrase(
        "{verdict}: a model for each zone gave a monthly error of {monthly_rmse_pct:.2f} %, "
        "one national model {national_model_monthly_rmse_pct:.2f} %.",
        verdict=helped if gain > _NO_GAIN_POINTS else nothing,
        **figures,
    )
