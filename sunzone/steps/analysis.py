"""The method on one page: complete, zone, rank, map. Each step is worked out when it is first needed.

Validation runs this same class on the stations that remain, so that every fitted step is fitted again.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import geopandas as gpd
import numpy as np
import pandas as pd

from irradiance.mapping.clear_sky_index import ClearSkyIndex
from irradiance.mapping.estimate import Estimate, ZoneModels
from irradiance.mapping.model_inputs import ModelInputs
from irradiance.mapping.station_radiation import Radiation
from irradiance.models.catalogue import DEFAULT_MODEL, get_model
from irradiance.ranking.bench import Bench
from irradiance.ranking.choice import Choice, choose
from irradiance.ranking.on_months import FEWEST_STATIONS, rank_on_months
from irradiance.ranking.on_series import rank_clear_sky
from stations.completion.climate import Climate
from stations.completion.estimators import Estimator, prepare_estimators
from stations.completion.radiation import complete, yearly_means
from stations.records import NORMALS_VALUES
from sunzone.steps.inputs import Inputs
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError
from zoning.cluster import Zoning, zone_stations
from zoning.surface import ZoneSurface
from zoning.zone_map import ZoneMap, map_zones

_FOLD_ZONE_MAP_CELLS = 5_000
# A clear sky that more months than this outshine, by more than a good pyranometer's error, is no clear sky.
_MOST_OUTSHONE_SHARE = 0.05
_SENSOR_MARGIN = 1.03


@dataclass(frozen=True)
class Analysis:
    inputs: Inputs
    climate: Climate
    bench: Bench | None
    is_fold: bool = False

    def without(self, held_out: Array) -> "Analysis":
        return Analysis(self.inputs, self.climate[~held_out], self.bench, is_fold=True)

    # 1. Complete the stations' radiation with the country's best monthly model.

    @cached_property
    def model_inputs(self) -> ModelInputs:
        return ModelInputs(self.inputs.climatology, self.climate.weather)

    @cached_property
    def estimators(self) -> dict[str, Estimator]:
        settings = self.inputs.study.models
        return prepare_estimators(
            self.climate, self.model_inputs.weather, fit=settings.fit, coefficients=settings.coefficients
        )

    @cached_property
    def national_radiation(self) -> Radiation:
        return self._completed([None])

    # 2. Zone the stations, then the land.

    @cached_property
    def yearly(self) -> pd.DataFrame:
        return yearly_means(self.climate, self.national_radiation)

    @cached_property
    def zoning(self) -> Zoning:
        return zone_stations(self.yearly, self.inputs.study.zoning, details=not self.is_fold)

    @cached_property
    def station_zones(self) -> Array:
        """A few weeks of measurements cannot be zoned, but models can be ranked on them, as one zone."""
        if self.yearly.reindex(columns=NORMALS_VALUES).isna().all(axis=None):
            return np.ones(len(self.yearly), int)
        return self.zoning.table["zone"].to_numpy()

    @cached_property
    def zone_surface(self) -> ZoneSurface:
        return ZoneSurface.fit(self.zoning)

    @cached_property
    def zone_map(self) -> ZoneMap:
        ground = self.zone_surface, self.inputs.country, self.inputs.elevation
        return map_zones(*ground, cells=_FOLD_ZONE_MAP_CELLS) if self.is_fold else map_zones(*ground)

    @cached_property
    def zone_polygons(self) -> gpd.GeoDataFrame:
        return self.zone_map.polygons()

    @property
    def zones(self) -> range:
        return range(1, self.station_zones.max() + 1)

    # 3. Rank the models in each zone, or in the whole country where the zone is None.

    def monthly_choice(self, zone: int | None) -> Choice:
        study = self.inputs.study
        forced = study.models.forced("monthly", zone)
        if forced and forced not in self.estimators and not self.is_fold:
            raise InputError(
                "models.monthly names {forced}, but no station has its inputs. Choose another model.", forced=forced
            )
        names = [name for name in self.estimators if get_model(name) in study.ranking.candidates("monthly")]
        held_out = {name: self.estimators[name].held_out_ghi for name in names}
        rankers = [lambda stations: rank_on_months(held_out, self._measured_at(stations), study.ranking.statistic)]
        return choose("monthly", rankers, self._members(zone), names, forced)

    def clear_sky_choice(self, zone: int | None) -> Choice:
        self._refuse_unknown_zones()
        rankers = [self._rank_on_series, self._rank_on_whole_chain]
        forced = self.inputs.study.models.forced("clear_sky", zone)
        return choose("clear_sky", rankers, self._members(zone), [DEFAULT_MODEL], forced)

    def estimator_order(self, zone: int | None) -> list[str]:
        """A station takes the first that it has the inputs for. Unless forced, temperature waits for sunshine."""
        choice = self.monthly_choice(zone)
        names = [name for name in dict.fromkeys([*choice.preferred, *self.estimators]) if name in self.estimators]
        return sorted(names, key=lambda name: (name != choice.forced, self.estimators[name].source != "sunshine"))

    @cached_property
    def radiation(self) -> Radiation:
        """The stations completed again, each with its own zone's monthly model."""
        national = self.estimator_order(None)
        if all(self.estimator_order(zone) == national for zone in self.zones):
            return self.national_radiation
        return self._completed(list(self.zones))

    # 4. Map: each zone's model, times the interpolated index of the stations' radiation over it.

    @cached_property
    def clear_sky_index(self) -> ClearSkyIndex:
        return ClearSkyIndex.fit(self.model_inputs, self.climate.places, self.radiation)

    def estimate(self, *, zoned: bool = True) -> Estimate:
        models = [self._zone_models(zone) for zone in (self.zones if zoned else [None])]
        return Estimate.of(self.clear_sky_index, models, self.zone_map if len(set(models)) > 1 else None)

    def _refuse_unknown_zones(self) -> None:
        settings = self.inputs.study.models
        for key, forced in (("clear_sky", settings.clear_sky), ("monthly", settings.monthly)):
            if isinstance(forced, dict) and max(forced, default=0) > len(self.zones) and not self.is_fold:
                raise InputError(
                    "models.{key} names zone {forced}, but the study has {count} zone(s). Name one of those, or ask "
                    "for more with --zones.",
                    key=key,
                    forced=max(forced),
                    count=len(self.zones),
                )

    def _members(self, zone: int | None) -> Array:
        return self.station_zones == zone if zone else np.ones(len(self.climate.names), bool)

    def _measured_at(self, stations: Array) -> Array:
        return np.where(stations, self.climate.measured_kwh_m2_day, np.nan)

    def _completed(self, zones: list[int | None]) -> Radiation:
        orders = {zone: self.estimator_order(zone) for zone in zones}
        turns = [
            (self.estimators[order[turn]], self._members(zone))
            for turn in range(len(self.estimators))
            for zone, order in orders.items()
        ]
        return complete(self.climate, turns)

    def _zone_models(self, zone: int | None) -> ZoneModels:
        clear_sky = get_model(self.clear_sky_choice(zone).model)
        if self.inputs.study.models.mapped == "clear_sky":
            return ZoneModels(clear_sky, clear_sky)
        usable = [self.estimators[name] for name in self.monthly_choice(zone).preferred if name in self.estimators]
        if not usable:
            raise InputError('models.mapped = "monthly" needs stations with sunshine or a temperature range.')
        return ZoneModels(clear_sky, replace(usable[0].model, coefficients=usable[0].coefficients))

    def _rank_on_series(self, stations: Array) -> pd.DataFrame | None:
        return rank_clear_sky(self.bench, self.climate.names[stations].tolist()) if self.bench else None

    def _rank_on_whole_chain(self, stations: Array) -> pd.DataFrame | None:
        measured = self._measured_at(stations)
        if np.isfinite(measured).all(axis=0).sum() < FEWEST_STATIONS:
            return None
        left_out = {name: all_sky for name, (_, all_sky) in self._left_out.items()}
        ranking = rank_on_months(left_out, measured, self.inputs.study.ranking.statistic)
        if ranking is None:
            return None
        outshone = np.array([np.sum(measured > _SENSOR_MARGIN * self._left_out[name][0]) for name in ranking["model"]])
        return ranking.assign(plausible=outshone <= _MOST_OUTSHONE_SHARE * np.isfinite(measured).sum())

    @cached_property
    def _left_out(self) -> dict[str, tuple[Array, Array]]:
        candidates = self.inputs.study.ranking.candidates("clear_sky")
        return {model.name: self.clear_sky_index.left_out(model) for model in candidates}
