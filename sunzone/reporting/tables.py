"""An analysis laid out as the tables of a results folder."""

import numpy as np
import pandas as pd

from irradiance.mapping.station_radiation import Radiation
from irradiance.ranking.choice import RANKING_COLUMNS
from irradiance.ranking.on_series import breakdown
from outputs.results.tables import Tables
from stations.completion.radiation import yearly_means
from stations.records import NORMALS_VALUES
from sunzone.steps.analysis import Analysis
from sunzone_base.arrays import yearly_mean


def station_tables(analysis: Analysis, radiation: Radiation) -> Tables:
    climate, boundary = analysis.climate, analysis.inputs.boundary
    stations = yearly_means(climate, radiation).round(dict.fromkeys(NORMALS_VALUES, 4))
    stations = stations.join(analysis.zoning.table.drop(columns="station"))
    stations.insert(4, "zone", stations.pop("zone"))
    if boundary:
        stations["inside"] = boundary.distance_km(climate.places.longitude_deg, climate.places.latitude_deg) == 0
    if (background := analysis.inputs.background) and analysis.background_ghi is not None:
        year, covered = yearly_mean(analysis.background_ghi).round(4), background.ghi.cover(climate.places) > 0
        stations["background_ghi_kwh_m2_day"] = np.where(covered, year, np.nan)
    monthly = {"ghi_kwh_m2_day": radiation.ghi_kwh_m2_day.round(4), "radiation_source": radiation.source}
    monthly |= {column: climate.monthly[column] for column in NORMALS_VALUES[1:]}
    normals = pd.DataFrame(
        {"station": np.repeat(climate.names, 12), "month": np.tile(np.arange(1, 13), len(climate.names))}
        | {column: values.T.ravel() for column, values in monthly.items()}
    )
    return {"stations": stations, "normals": normals, "quality": analysis.inputs.records.findings}


def ranking_tables(analysis: Analysis) -> Tables:
    choices = [
        (zone, choice(zone))
        for zone in analysis.zones
        for choice in (analysis.clear_sky_choice, analysis.monthly_choice)
    ]
    ranking = pd.concat([choice.rows(zone) for zone, choice in choices if choice.preferred], ignore_index=True)
    estimators = analysis.estimators.values()
    coefficients = {each.model.name: " ".join(f"{value:.4g}" for value in each.coefficients) for each in estimators}
    ranking["coefficients"] = ranking["model"].map(coefficients)
    ranking["fitted"] = ranking["model"].isin([each.model.name for each in estimators if each.fitted])
    zone_of_station = dict(zip(analysis.climate.names, analysis.station_zones.tolist(), strict=True))
    details = breakdown(analysis.bench, zone_of_station) if analysis.bench else {}
    return {"ranking": ranking.reindex(columns=RANKING_COLUMNS).infer_objects(), **details}
