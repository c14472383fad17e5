"""A background as the method uses it: monthly radiation at any place, and the sources that it rests on there."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.windows import Window

from gis.geometry.sphere import Places
from gis.grid.grid import Grid
from gis.raster.sampling import ArrayRaster, Raster
from irradiance.background.nodes import Area, Nodes
from irradiance.background.origin import Origin
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice

_DETAIL_RANGE = (0.05, 3.0)  # from the floor of a gorge to a sunny summit above the valley's fog
_DIMMEST_KWH_M2_DAY = 0.02
_MOST_POINTS_KEPT = 20_000


@dataclass(frozen=True, eq=False)
class Detail:
    """What one fine raster holds beyond its own means at the nodes."""

    raster: Raster
    to_kwh_m2_day: Array  # for each band
    nodes: Nodes
    means: Array
    weight: Array | None  # on the finer nodes: 0 under a better source and at the raster's edge. None for 1 everywhere
    _read_at: dict[tuple[float, float], Array] = field(default_factory=dict, init=False)

    def values_at(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """The raster's values at points. Those from a file are kept, since every fold asks for the same stations."""
        if isinstance(self.raster, ArrayRaster) or len(self._read_at) + len(longitude_deg) > _MOST_POINTS_KEPT:
            return self.raster.at(longitude_deg, latitude_deg)
        points = list(zip(longitude_deg.tolist(), latitude_deg.tolist(), strict=True))
        if unread := [point for point in points if point not in self._read_at]:
            self._read_at.update(zip(unread, self.raster.at(*np.transpose(unread)).T, strict=True))
        return np.transpose([self._read_at[point] for point in points])

    def departure(self, values: Array, longitude_deg: Array, latitude_deg: Array) -> Array:
        """The raster's `values` at some points over its means there, less 1; 0 where it has none."""
        means = self.nodes.sample(self.means, longitude_deg, latitude_deg)
        values = values * self.to_kwh_m2_day.reshape(-1, *[1] * (values.ndim - 1)).astype(np.float32)
        ratio = np.clip(values / np.maximum(means, _DIMMEST_KWH_M2_DAY), *_DETAIL_RANGE)
        departure = np.where(np.isfinite(values) & (means > _DIMMEST_KWH_M2_DAY), ratio - 1, 0)
        if self.weight is not None:
            departure *= self.nodes.finer.sample(self.weight, longitude_deg, latitude_deg)
        return departure


@dataclass(frozen=True, eq=False)
class Component:
    """GHI, DNI or DIF in kWh/m² a day, finite everywhere: a smooth part times a factor of fine detail.

    Results have the band on their first axis: twelve months, or one yearly mean for a DNI or DIF that has no more.
    """

    area: Area
    kwh_m2_day: Array  # at the nodes
    origins: tuple[Origin, ...]  # the best first
    level_weights: Array  # (origins, height, width)
    season_weights: Array
    details: tuple[Detail, ...] = ()

    @property
    def has_detail(self) -> bool:
        return bool(self.details)

    def at(self, places: Places) -> Array:
        return self.smooth(places) * self.detail_at(places)

    def smooth(self, places: Places) -> Array:
        return self.smooth_at(places.longitude_deg, places.latitude_deg).astype(float)

    def smooth_at(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """The smooth part as float32, at coordinates that broadcast."""
        return self.area.nodes.sample(self.kwh_m2_day, longitude_deg, latitude_deg)

    def detail_at(self, places: Places) -> Array:
        """A factor near 1, shaped (1, places), or (12, places) where the fine raster is monthly."""
        where, factor = (places.longitude_deg, places.latitude_deg), np.ones((1, len(places)))
        for detail in self.details if len(places) else ():
            factor = factor + detail.departure(detail.values_at(*where), *where)
        return factor

    def detail_on(self, grid: Grid, window: Window) -> Array | None:
        """The same factor for a window's cells, as float32; None without any detail."""
        departures = [each.departure(each.raster.on(grid, window), *grid.lonlat(window)) for each in self.details]
        return sum(departures[1:], 1 + departures[0]) if departures else None

    def shares(self, places: Places) -> Array:
        """Each origin's weight in the yearly value. Their sum falls from 1 to 0 away from the last cell."""
        return self._weights_at(self.level_weights, places)

    def season_shares(self, places: Places) -> Array:
        """Each origin's weight in the months' departures from the yearly value."""
        return self._weights_at(self.season_weights, places)

    def cover(self, places: Places) -> Array:
        return np.minimum(self.shares(places).sum(axis=0), 1)

    def shaded_share(self, places: Places) -> Array:
        """How much of the value comes from sources in which the terrain's shade is already counted."""
        return np.minimum(self.shares(places)[[origin.terrain_shaded for origin in self.origins]].sum(axis=0), 1)

    def _weights_at(self, weights: Array, places: Places) -> Array:
        return self.area.nodes.sample(weights, places.longitude_deg, places.latitude_deg).astype(float).clip(0, 1)


@dataclass(frozen=True, eq=False)
class Background:
    """All of a study's backgrounds, blended. It owes nothing to the stations' values, and can be pickled."""

    ghi: Component
    dni: Component | None = None
    dif: Component | None = None
    files: list[Path] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    @property
    def origins(self) -> list[Origin]:
        """The sources that bear on the land, one for each credit."""
        return list({origin.credit: origin for _, origin, _, _ in reversed(self._uses())}.values())[::-1]

    def describe(self) -> list[dict[str, Any]]:
        """For summary.json: each source, and the shares of the land whose level and seasons it gives."""
        return [
            {
                "name": origin.name.translations(),
                "credit": origin.credit.translations(),
                "kind": origin.kind,
                "quantity": quantity,
                "cell_km": round(origin.cell_km, 2),
                "terrain_shaded": origin.terrain_shaded,
                "level_share": level,
                "seasons_share": seasons,
            }
            for quantity, origin, level, seasons in self._uses()
        ]

    def _uses(self) -> list[tuple[str, Origin, float, float]]:
        uses = []
        for quantity, component in (("ghi", self.ghi), ("dni", self.dni), ("dif", self.dif)):
            if component is not None:
                shares = component.area.mean(np.stack([component.level_weights, component.season_weights], axis=1))
                for origin, (level, seasons) in zip(component.origins, shares.round(3).tolist(), strict=True):
                    if level or seasons or len(component.origins) == 1:
                        uses.append((quantity, origin, level, seasons))
        return uses
