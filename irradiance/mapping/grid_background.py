"""A background over many places."""

from dataclasses import dataclass

from irradiance.background.background import Background, Component
from irradiance.mapping.grid_cells import Points
from irradiance.models.decomposition import AllSky, Known, like, steered
from sunzone_base.arrays import Array, ratio_or_zero
from sunzone_base.lazy import cached_property


@dataclass(frozen=True)
class GridBackground:
    background: Background
    where: Points

    @cached_property
    def smooth_ghi(self) -> Array:
        return self.where.sampled(self.background.ghi.smooth_at)

    @cached_property
    def detail(self) -> Array | None:
        return self.where.detail(self.background.ghi)

    @cached_property
    def ghi(self) -> Array:
        return self.smooth_ghi if self.detail is None else self.smooth_ghi * self.detail

    def shaded_share(self) -> Array:
        """How much of it comes from sources that have the terrain's shade in them."""
        return self.background.ghi.shaded_share(self.where.places).astype(self.where.dtype)

    def steer(self, sky: AllSky) -> AllSky:
        """The sky with the background's DNI and DIF, where it has them."""
        parts = self.background.dni, self.background.dif
        return steered(sky, *(self._known(part, sky.ghi_kwh_m2_day) if part else None for part in parts))

    def _known(self, component: Component, ghi: Array) -> Known:
        """Where the user gave the matching GHI too, DNI and DIF move with it as the stations move it."""
        values, detail = self.where.sampled(component.smooth_at), self.where.detail(component)
        values = values if detail is None else values * detail
        if self.background.ghi.origins[0].kind != "builtin":
            # One much coarser than the GHI takes its detail from that.
            as_fine = component.origins[0].cell_km <= 2 * self.background.ghi.origins[0].cell_km
            values = values * ratio_or_zero(like(values, ghi), like(values, self.ghi if as_fine else self.smooth_ghi))
        return Known(values, component.cover(self.where.places).astype(self.where.dtype))
