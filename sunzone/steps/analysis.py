"""The method on one page: complete, zone, rank, map. Each step is worked out when it is first needed.

Validation runs this same class on the stations that remain, so that every fitted step is fitted again.
"""

from dataclasses import dataclass, field, replace

import geopandas as gpd
import numpy as np
import pandas as pd

from irradiance.mapping.clear_sky_index import ClearSkyIndex, missing_months, require_every_month
from irradiance.mapping.estimate import Estimate, ZoneModels
from irradiance.mapping.model_inputs import ModelInputs, ModelsAtPlaces
from irradiance.mapping.station_radiation import Radiation
from irradiance.models.catalogue import DEFAULT_MODEL, get_model
from irradiance.ranking.bench import Bench
from irradiance.ranking.choice import Choice, choose
from irradiance.ranking.on_months import FEWEST_STATIONS, rank_clear_sky_on_months, rank_on_months
from irradiance.ranking.on_series import best_for_beam, rank_clear_sky
from stations.completion.climate import Climate
from stations.completion.estimators import Estimator, prepare_estimators
from stations.completion.radiation import complete, levelled, yearly_means
from stations.load import checked_among
from stations.records import NORMALS_VALUES
from sunzone.steps.inputs import Inputs
from sunzone_base.arrays import Array
from sunzone_base.lazy import cached_property
from sunzone_base.messages import InputError
from zoning.cluster import Zoning, zone_stations
from zoning.surface import ZoneSurface
from zoning.zone_map import ZoneMap, map_zones

_FOLD_ZONE_MAP_CELLS = 5_000


@dataclass(frozen=True)
class Analysis:
    inputs: Inputs
    climate: Climate
    bench: Bench | None
    is_fold: bool = False
    known_background: Array | None = None  # a fold takes the background at its stations from the whole study
    _choices: dict[tuple[str, int | None], Choice] = field(default_factory=dict, init=False)

    def without(self, held_out: Array) -> "Analysis":
        """The study of the other stations, which are checked against one another afresh."""
        records = checked_among(self.inputs.records, ~held_out)
        climate = self.climate.with_normals(records.normals, records.sites["radiation_origin"])[~held_out]
        background = None if self.background_ghi is None else self.background_ghi[:, ~held_out]
        return Analysis(self.inputs, climate, self.bench, True, background)

    @cached_property
    def background_ghi(self) -> Array | None:
        """The background at the stations."""
        if self.known_background is None and self.inputs.background:
            return self.inputs.background.ghi.at(self.climate.places)
        return self.known_background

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
        return levelled(self.climate, self._nationally_completed, self.background_ghi)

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
        if ("monthly", zone) not in self._choices:
            study = self.inputs.study
            forced = study.models.forced("monthly", zone)
            if forced and forced not in self.estimators and not self.is_fold:
                raise InputError(
                    "models.monthly names {forced}, but no station has its inputs. Choose another model.", forced=forced
                )
            names = [name for name in self.estimators if get_model(name) in study.ranking.candidates("monthly")]
            held_out, by = {name: self.estimators[name].held_out_ghi for name in names}, study.ranking.statistic
            rankers = [lambda stations: rank_on_months(held_out, self._measured_at(stations), by)]
            self._choices["monthly", zone] = choose("monthly", rankers, self._members(zone), names, forced)
        return self._choices["monthly", zone]

    def clear_sky_choice(self, zone: int | None) -> Choice:
        if ("clear_sky", zone) not in self._choices:
            self._refuse_unknown_zones()
            rankers = [self._rank_on_series, self._rank_on_whole_chain]
            forced = self.inputs.study.models.forced("clear_sky", zone)
            self._choices["clear_sky", zone] = choose(
                "clear_sky", rankers, self._members(zone), [DEFAULT_MODEL], forced
            )
        return self._choices["clear_sky", zone]

    def beam_model(self, zone: int | None) -> str:
        """The model whose cloudless beam splits GHI: the best on the zone's own measured DNI, or else the default."""
        stations, forced = self.climate.names[self._members(zone)].tolist(), self.clear_sky_choice(zone).forced
        return (self.bench and best_for_beam(self.bench, stations, forced)) or DEFAULT_MODEL

    def estimator_order(self, zone: int | None) -> list[str]:
        """A station takes the first that it has the inputs for. Unless forced, temperature waits for sunshine."""
        choice = self.monthly_choice(zone)
        names = [name for name in dict.fromkeys([*choice.preferred, *self.estimators]) if name in self.estimators]
        return sorted(names, key=lambda name: (name != choice.forced, self.estimators[name].source != "sunshine"))

    @cached_property
    def radiation(self) -> Radiation:
        """The stations completed again, each with its own zone's monthly model."""
        return levelled(self.climate, self._completed_by_zone, self.background_ghi)

    # 4. Map: each zone's model, times the interpolated index of the background's and the stations' radiation over it.

    @cached_property
    def index_of_stations(self) -> ClearSkyIndex:
        require_every_month(self.climate.places, self._completed_by_zone)
        return ClearSkyIndex.fit(self._models_at_stations, self._completed_by_zone)

    @cached_property
    def clear_sky_index(self) -> ClearSkyIndex:
        background, radiation = self.inputs.background, self.radiation
        if background is None or self.background_ghi is None:
            return self.index_of_stations
        chosen = any(origin.kind != "builtin" for origin in background.ghi.origins)
        if self.inputs.from_cells or (chosen and missing_months(self.climate.places, radiation)):
            radiation = Radiation.of_background(self.background_ghi)
        require_every_month(self.climate.places, radiation)
        return ClearSkyIndex.fit_on(background, self.background_ghi, self._models_at_stations, radiation)

    def estimate(self, *, zoned: bool = True, stations_only: bool = False) -> Estimate:
        models = [self._zone_models(zone) for zone in (self.zones if zoned else [None])]
        index = self.index_of_stations if stations_only else self.clear_sky_index
        return Estimate.of(index, models, self.zone_map if len(set(models)) > 1 else None)

    @cached_property
    def _models_at_stations(self) -> ModelsAtPlaces:
        return ModelsAtPlaces(self.model_inputs, self.climate.places)

    @cached_property
    def _nationally_completed(self) -> Radiation:
        return self._completed([None]) if self.climate.has_gaps else complete(self.climate, [])

    @cached_property
    def _completed_by_zone(self) -> Radiation:
        if not self.climate.has_gaps or all(self.estimator_order(z) == self.estimator_order(None) for z in self.zones):
            return self._nationally_completed
        return self._completed(list(self.zones))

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
        clear_sky, beam = get_model(self.clear_sky_choice(zone).model), get_model(self.beam_model(zone))
        if self.inputs.study.models.mapped == "clear_sky":
            return ZoneModels(clear_sky, clear_sky, beam)
        usable = [self.estimators[name] for name in self.monthly_choice(zone).preferred if name in self.estimators]
        if not usable:
            raise InputError('models.mapped = "monthly" needs stations with sunshine or a temperature range.')
        return ZoneModels(clear_sky, replace(usable[0].model, coefficients=usable[0].coefficients), beam)

    def _rank_on_series(self, stations: Array) -> pd.DataFrame | None:
        return rank_clear_sky(self.bench, self.climate.names[stations].tolist()) if self.bench else None

    def _rank_on_whole_chain(self, stations: Array) -> pd.DataFrame | None:
        measured = self._measured_at(stations)
        if np.isfinite(measured).all(axis=0).sum() < FEWEST_STATIONS:
            return None
        return rank_clear_sky_on_months(self._left_out, measured, self.inputs.study.ranking.statistic)

    @cached_property
    def _left_out(self) -> dict[str, tuple[Array, Array]]:
        """From the measured stations alone: estimates, once corrected by a station, would give it away."""
        measured = Radiation.given(self.climate.measured_kwh_m2_day, self.climate.radiation_origin)
        whole = np.isfinite(measured.ghi_kwh_m2_day).all()
        index = self.index_of_stations if whole else ClearSkyIndex.fit(self._models_at_stations, measured)
        return {model.name: index.left_out(model) for model in self.inputs.study.ranking.candidates("clear_sky")}
