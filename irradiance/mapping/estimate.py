"""Each zone's best-ranked model, scaled to the stations: the atlas as a function of place, in float64.

The rasters are this function, sampled.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Protocol, Self

import numpy as np

from gis.geometry.sphere import Places
from gis.interpolation.seasonal import SeasonalField
from irradiance.atmosphere.state import Atmosphere
from irradiance.mapping.clear_sky_index import ClearSkyIndex
from irradiance.mapping.model_inputs import ceiling_kwh_m2_day
from irradiance.mapping.weather import TYPICAL_TEMP_RANGE_C
from irradiance.models.catalogue import Model
from irradiance.models.decomposition import split_ghi
from irradiance.pv.photovoltaic import PvSystem, plane_layers
from sunzone_base.arrays import Array

_ON_A_PLANE = {"gti", "pvout", "opta"}


class ZoneMap(Protocol):
    def weights(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """Each zone's share in a place, on a new first axis."""


class ZoneModels(NamedTuple):
    clear_sky: Model
    mapped: Model  # the one that is scaled to the stations: the clear-sky model, unless the user says otherwise


@dataclass(frozen=True)
class Estimate:
    clear_sky_index: ClearSkyIndex
    zone_models: Sequence[ZoneModels]  # of zones 1, 2, ...
    log_indices: dict[ZoneModels, SeasonalField]
    zone_map: ZoneMap | None  # not needed when all zones have the same models

    @classmethod
    def of(cls, clear_sky_index: ClearSkyIndex, zone_models: Sequence[ZoneModels], zone_map: ZoneMap | None) -> Self:
        log_indices = {models: clear_sky_index.of(models.mapped) for models in dict.fromkeys(zone_models)}
        return cls(clear_sky_index, zone_models, log_indices, zone_map)

    def layers(self, places: Places, names: Collection[str], system: PvSystem | None = None) -> dict[str, Array]:
        """ghi and the named layers, with any that come at no cost: (12, places) if monthly, or else (places,).

        clearsky_ghi is the model's own here. The rasters raise it to ghi wherever the stations show more.
        """
        model_inputs = self.clear_sky_index.model_inputs
        atmosphere = model_inputs.atmosphere(places)
        layers = self._on_horizontal(places, atmosphere)
        if "ghi_uncertainty" in names:
            layers["ghi_uncertainty"] = self.clear_sky_index.uncertainty_pct(places, layers["ghi"])
        if {"dni", "dif", *_ON_A_PLANE} & set(names):
            sky = split_ghi(
                layers["ghi"],
                atmosphere,
                model_inputs.weather.sunshine_fraction(places),
                measured=self.clear_sky_index.observed,
            )
            layers |= {"dni": sky.dni_kwh_m2_day, "dif": sky.dif_kwh_m2_day, "_albedo": np.asarray(atmosphere.albedo)}
            if _ON_A_PLANE & set(names):
                temp_range_c = np.nan_to_num(model_inputs.weather.temp_range_c(places), nan=TYPICAL_TEMP_RANGE_C)
                layers |= plane_layers(sky, temp_range_c, system or PvSystem())
        return layers

    def _on_horizontal(self, places: Places, atmosphere: Atmosphere) -> dict[str, Array]:
        """Zones' values blended near their borders. Models are run only where one of their zones has a share."""
        everywhere = np.ones((len(self.zone_models), len(places))) / len(self.zone_models)
        shares = self.zone_map.weights(places.longitude_deg, places.latitude_deg) if self.zone_map else everywhere
        model_inputs, (ghi, clear_sky) = self.clear_sky_index.model_inputs, np.zeros((2, 12, len(places)))
        for models, log_index in self.log_indices.items():
            share = shares[[each == models for each in self.zone_models]].sum(axis=0)
            near = np.flatnonzero(share)
            if near.size:
                here = places[near], atmosphere.map(partial(np.take, indices=near, axis=1))
                clear = model_inputs.model_kwh_m2_day(models.clear_sky, *here)
                modelled = (
                    clear if models.mapped == models.clear_sky else model_inputs.model_kwh_m2_day(models.mapped, *here)
                )
                ghi[:, near] += share[near] * modelled * np.exp(log_index.at(here[0]))
                clear_sky[:, near] += share[near] * clear
        return {"ghi": np.minimum(ghi, ceiling_kwh_m2_day(places.latitude_deg)), "clearsky_ghi": clear_sky}
