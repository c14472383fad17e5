"""Each zone's best-ranked model, scaled to the stations, then split and put on a plane: the atlas at any place."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NamedTuple, Protocol, Self, TypeVar

import numpy as np

from gis.geometry.sphere import Places
from gis.interpolation.lattice import Lattice
from gis.interpolation.polynomials import Tolerance
from irradiance.mapping.clear_sky_index import ClearSkyIndex, ModelIndex
from irradiance.mapping.grid_air import GridAir, fields_read
from irradiance.mapping.grid_background import GridBackground
from irradiance.mapping.grid_cells import Cells, ManyPoints, Points
from irradiance.mapping.model_inputs import ceiling_kwh_m2_day
from irradiance.mapping.weather import TYPICAL_TEMP_RANGE_C
from irradiance.models.catalogue import DEFAULT_MODEL, Model, get_model
from irradiance.models.decomposition import AllSky, Cloudless, Sunshine, split_ghi
from irradiance.pv.photovoltaic import PvSystem, hourly_output, plane_layers
from sunzone_base.arrays import Array, yearly_mean
from sunzone_base.lazy import cached_property

_ON_A_PLANE = {"gti", "pvout", "opta"}
_FROM_THE_SPLIT = {"dni", "dif", *_ON_A_PLANE}
# The relative error that each smooth step may add. DIF can be a small difference, and magnifies it tenfold.
_PRECISION, _PRECISION_FOR_THE_SPLIT = 3.5e-4, 6e-5
_LATTICE_OVER_POLYNOMIALS = 2.0  # its error is seen on real cells, and theirs only on samples
_MOST_RELIEF_ON_A_LATTICE_M = 800.0  # with more, a lattice is seldom precise enough for the split
_UNCERTAINTY_TOLERANCE_PCT, _TEMP_RANGE_TOLERANCE_C = 0.06, 0.25

Choice = TypeVar("Choice", bound=Hashable)


class ZoneMap(Protocol):
    def weights(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """Each zone's share in a place, on a new first axis."""


class ZoneModels(NamedTuple):
    clear_sky: Model
    mapped: Model  # the one that is scaled to the stations: the clear-sky model, unless the user says otherwise
    beam: Model = get_model(DEFAULT_MODEL)  # the best on measured beam, where there is any

    @property
    def splitting(self) -> tuple[Model, Model]:
        """For the cloudless GHI and beam of the split. A ranking on GHI says nothing of how a model divides it."""
        return (self.beam if self.beam.name == DEFAULT_MODEL else self.clear_sky), self.beam


@dataclass(frozen=True)
class Estimate:
    clear_sky_index: ClearSkyIndex
    zone_models: Sequence[ZoneModels]  # of zones 1, 2, ...
    indices: dict[Model, ModelIndex]  # of each mapped model
    zone_map: ZoneMap | None  # not needed when all zones have the same models

    @classmethod
    def of(cls, index: ClearSkyIndex, zone_models: Sequence[ZoneModels], zone_map: ZoneMap | None) -> Self:
        mapped = dict.fromkeys(models.mapped for models in zone_models)
        return cls(index, zone_models, {model: index.of(model) for model in mapped}, zone_map)

    def layers(
        self, where: Places | Points, names: Collection[str], system: PvSystem | None = None
    ) -> dict[str, Array]:
        """ghi and the named layers, with any that come at no cost: (12, places) if monthly, or else (places,)."""
        steps = _Steps(self, Points(where) if isinstance(where, Places) else where, set(names))
        layers = {"ghi": steps.ghi}
        if "clearsky_ghi" in names:
            layers["clearsky_ghi"] = steps.clearsky_ghi
        if "ghi_uncertainty" in names:
            tolerance = Tolerance(_UNCERTAINTY_TOLERANCE_PCT)
            layers["ghi_uncertainty"] = steps.where.field(self.clear_sky_index.uncertainty_pct, tolerance, costly=True)
        if "ghi_adjustment" in names and steps.background:
            layers["ghi_adjustment"] = 100 * (yearly_mean(steps.ghi) / yearly_mean(steps.background.ghi) - 1)
        if "_shade_in_background" in names and steps.background:
            layers["_shade_in_background"] = self.clear_sky_index.detail_power * steps.background.shaded_share()
        if _FROM_THE_SPLIT & steps.names:
            sky, air = steps.all_sky, steps.air.atmosphere
            layers |= {"dni": sky.dni_kwh_m2_day, "dif": sky.dif_kwh_m2_day, "_albedo": air.albedo}
            if _ON_A_PLANE & steps.names:
                layers |= plane_layers(sky, air, steps.temp_range_c, system or PvSystem(), steps.where.evaluate)
        return layers

    def hourly_pvout(self, places: Places, system: PvSystem) -> Array:
        """The output in each hour of local solar time on each month's mean day: (24, 12, places), in kWh/kWp."""
        steps = _Steps(self, Points(places), {"pvout"})
        return hourly_output(steps.all_sky, steps.air.atmosphere, steps.temp_range_c, system)


@dataclass(frozen=True)
class _Steps:
    """An estimate at some places. Each step is worked out when the layers that are asked for first need it."""

    estimate: Estimate
    where: Points
    names: set[str]

    @cached_property
    def ghi(self) -> Array:
        ghi = self._by_lattice(_Steps._smooth_ghi)
        if self._detail is not None:
            ghi *= self._detail
        return ghi if self._is_under_ceiling(ghi) else np.minimum(ghi, self._ceiling)

    @cached_property
    def clearsky_ghi(self) -> Array:
        """Raised to GHI wherever the stations show more."""
        clear = np.maximum(self._by_lattice(_Steps._clear_ghi), self.ghi)
        return clear if self._is_under_ceiling(clear) else clear * (self._ceiling > 0)

    @cached_property
    def all_sky(self) -> AllSky:
        clear = Cloudless(*self._by_lattice(_Steps._clear_for_split))
        sky = split_ghi(self.ghi, self.air.atmosphere, self._sunshine(), clear)
        return self.background.steer(sky) if self.background else sky

    @cached_property
    def temp_range_c(self) -> Array:
        def kriged(at: Places) -> Array:
            return np.nan_to_num(self.air.inputs.weather.temp_range_c(at), nan=TYPICAL_TEMP_RANGE_C)

        return self.where.field(kriged, Tolerance(_TEMP_RANGE_TOLERANCE_C))

    @cached_property
    def air(self) -> GridAir:
        wanted = {name for models in self.estimate.zone_models for model in models for name in fields_read(model)}
        wanted |= {"temp_air_c"} if _ON_A_PLANE & self.names else set()
        precision = _PRECISION_FOR_THE_SPLIT if _FROM_THE_SPLIT & self.names else _PRECISION
        return GridAir(self.estimate.clear_sky_index.model_inputs, self.where, precision, wanted)

    @cached_property
    def background(self) -> GridBackground | None:
        background = self.estimate.clear_sky_index.background
        return GridBackground(background, self.where) if background else None

    def _smooth_ghi(self) -> Array:
        return self._blended(lambda models: models.mapped, self._scaled_to_stations)

    def _clear_ghi(self) -> Array:
        return self._blended(lambda models: models.clear_sky, self.air.modelled_kwh_m2_day)

    def _clear_for_split(self) -> Array:
        return self._blended(lambda models: models.splitting, self._cloudless)

    def _by_lattice(self, step: Callable[["_Steps"], Array]) -> Array:
        """On a fine grid, a step that knows nothing of a background's detail is first tried on a coarser lattice."""
        if self._coarse is not None:
            lattice, at_points = self._coarse
            tolerance = Tolerance(*_LATTICE_OVER_POLYNOMIALS * np.array(self.air.tolerance))
            if (values := lattice.at_cells(step(at_points), tolerance, self.where.sampled)) is not None:
                return np.clip(values, 0, np.inf, out=values)
        return step(self)

    @cached_property
    def _coarse(self) -> "tuple[Lattice, _Steps] | None":
        cells = self.where
        if not isinstance(cells, Cells) or not (lattice := Lattice.under(cells.places)):
            return None
        if _FROM_THE_SPLIT & self.names and np.ptp(cells.places.elevation_m) > _MOST_RELIEF_ON_A_LATTICE_M:
            return None
        return lattice, replace(self, where=ManyPoints(lattice.points, cells.stations))

    @cached_property
    def _shares(self) -> dict[ZoneModels, Array | float]:
        """Of the models of those zones that lie near."""
        zone_models, zone_map = self.estimate.zone_models, self.estimate.zone_map
        if zone_map is None:
            return {zone_models[0]: 1.0}
        by_zone = self.where.sampled(zone_map.weights)
        shares = {models: by_zone[[each == models for each in zone_models]].sum(axis=0) for models in zone_models}
        return {models: share for models, share in shares.items() if share.any()}

    def _blended(self, choice: Callable[[ZoneModels], Choice], values: Callable[[Choice], Array]) -> Array:
        """The values of each zone's choice of model, blended near the zones' borders."""
        shares: dict[Choice, Any] = {}
        for models, share in self._shares.items():
            shares[choice(models)] = shares.get(choice(models), 0) + share
        if len(shares) == 1:
            return values(*shares)
        return reduce(np.add, (share * values(chosen) for chosen, share in shares.items()))

    def _scaled_to_stations(self, model: Model) -> Array:
        index = self.estimate.indices[model]
        kriged = self.where.field(index.kriged, Tolerance(self.air.precision))
        background = self.background.smooth_ghi if self.background else None
        return index.ghi(kriged, self.air.modelled_kwh_m2_day(model), background)

    def _cloudless(self, models: tuple[Model, Model]) -> Array:
        of_ghi, of_beam = models
        totals = self.air.cloudless(of_beam)
        if of_ghi != of_beam:
            totals[0] = np.maximum(self.air.cloudless(of_ghi)[0], totals[1])
        return totals

    def _sunshine(self) -> Sunshine | None:
        index, weather, precision = self.estimate.clear_sky_index, self.air.inputs.weather, self.air.precision

        def kriged(at: Places) -> Array:
            return np.vstack([weather.sunshine_fraction(at), weather.sunshine_weight(at), index.observed_weight(at)])

        if np.isnan(weather.sunshine_fraction(self.where.places[:1])).all():
            return None
        rows = self.where.field(kriged, Tolerance(precision * np.repeat([0.5, 2], [12, 2])[:, None], precision))
        # Recorders are too far apart to show a background's detail. Their beam too goes with the square of GHI.
        return Sunshine(rows[:12] if self._detail is None else rows[:12] * self._detail**2, rows[12], rows[13])

    @cached_property
    def _detail(self) -> Array | None:
        """As much of the background's detail as the stations trust."""
        power = self.estimate.clear_sky_index.detail_power
        detail = self.background.detail if self.background and power else None
        return None if detail is None else detail ** float(power)

    @cached_property
    def _ceiling(self) -> Array:
        return self.where.sampled(lambda _, latitude_deg: ceiling_kwh_m2_day(latitude_deg))

    def _is_under_ceiling(self, ghi: Array) -> bool:
        """A quick test that all of it is well under, which spares working out the ceiling of every cell."""
        latitude_deg = self.where.places.latitude_deg
        lowest = ceiling_kwh_m2_day(np.linspace(latitude_deg.min(), latitude_deg.max(), 50, dtype=float)).min(axis=1)
        return bool(np.all(ghi.max(axis=1) < 0.99 * lowest))
