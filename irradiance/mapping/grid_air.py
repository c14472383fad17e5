"""The air over many places, and what each model makes of it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from gis.geometry.sphere import Places
from gis.interpolation.polynomials import Tolerance
from irradiance.atmosphere import sun
from irradiance.atmosphere.state import Atmosphere, pressure_hpa
from irradiance.mapping.grid_cells import Points
from irradiance.mapping.model_inputs import ModelInputs
from irradiance.models.catalogue import Model
from irradiance.models.clear_days import clear_days
from irradiance.models.decomposition import Cloudless, mean_clear_days
from sunzone_base.arrays import Array
from sunzone_base.lazy import cached_property

_DAYS = sun.KLEIN_DAYS[:, None]
_DIMMEST_KWH_M2_DAY = 1e-4  # in a dimmer month, errors count as they would in this one
# A field may be off by so much for each unit of relative error in a model's radiation.
_KRIGED = {
    "precipitable_water_cm": Tolerance(0.2, 15.0),
    "ozone_atm_cm": Tolerance(5.0),
    "temp_air_c": Tolerance(1000.0),
    "rh_pct": Tolerance(500.0),
}
_LOCAL = ("latitude_deg", "elevation_m", "pressure_hpa", *_KRIGED, "linke_turbidity", "angstrom_beta", "albedo")
_BY_ROOTS = {"precipitable_water_cm", "angstrom_beta"}  # their first traces take the most light; a root evens that out


def fields_read(model: Model) -> list[str]:
    """Those fields of the atmosphere that differ from place to place and that a model reads. A user's may read any."""
    return [name for name in _LOCAL if name in ("latitude_deg", *model.inputs) or model.status == "user"]


@dataclass(frozen=True)
class GridAir:
    """`precision` is the relative error that each smooth step may add to a month's radiation."""

    inputs: ModelInputs
    where: Points
    precision: float
    wanted: set[str]  # the fields of the atmosphere that will be read
    _clear_ghi: dict[Model, Array] = field(default_factory=dict)

    @cached_property
    def atmosphere(self) -> Atmosphere:
        """As `ModelInputs.atmosphere`, but kriged fields that are not wanted keep their defaults."""
        where, climatology, places = self.where, self.inputs.climatology, self.where.places
        names = [name for name in _KRIGED if name in self.wanted | {"precipitable_water_cm"}]

        def kriged(at: Places) -> Array:
            atmosphere = self.inputs.atmosphere(at)
            return np.array([getattr(atmosphere, name) for name in names])

        tolerance = Tolerance(*self.precision * np.array([_KRIGED[name] for name in names]).T[..., None, None])
        clean = Atmosphere(
            places.latitude_deg,
            places.elevation_m,
            _DAYS,
            sun.dni_extra_w_m2(_DAYS),
            pressure_hpa(places.elevation_m),
            **dict(zip(names, where.field(kriged, tolerance), strict=True)),
        )
        local = {
            key: where.sampled(partial(climatology.window.sample, values)) if values.ndim == 3 else values[:, None]
            for key, values in climatology.fields.items()
        }
        return climatology.with_haze(
            clean, {key: values.astype(where.dtype, copy=False) for key, values in local.items()}
        )

    def modelled_kwh_m2_day(self, model: Model) -> Array:
        """GHI: a clear-sky model's without a cloud, or a monthly model's under the kriged weather."""
        if model.kind == "monthly":
            ghi = self.where.field(lambda at: self.inputs.model_kwh_m2_day(model, at, Atmosphere()), self.tolerance)
            return np.clip(ghi, 0, np.inf)
        if model not in self._clear_ghi:
            (self._clear_ghi[model],) = self._totals(model, lambda air: clear_days(model, air).ghi_kwh_m2_day[None])
        return self._clear_ghi[model]

    def cloudless(self, model: Model) -> Array:
        """The fields of a `Cloudless`, on a first axis."""
        return self._totals(model, lambda air: np.array(Cloudless.of(mean_clear_days(model, air))))

    @property
    def tolerance(self) -> Tolerance:
        """For a month's radiation."""
        return Tolerance(self.precision * _DIMMEST_KWH_M2_DAY, self.precision)

    def _totals(self, model: Model, totals: Callable[[Atmosphere], Array]) -> Array:
        """Daily totals, as a smooth function of those fields of the atmosphere that the model reads."""
        read = {name: getattr(self.atmosphere, name) for name in fields_read(model)}
        rest = replace(self.atmosphere, **{name: read.get(name, getattr(Atmosphere, name)) for name in _LOCAL})
        names = [name for name, values in read.items() if values.shape[-1] == len(self.where.places)]

        def exact(*inputs: Array) -> Array:
            given = zip(names, inputs, strict=True)
            return totals(replace(rest, **{name: x**4 if name in _BY_ROOTS else x for name, x in given}))

        inputs = [np.sqrt(np.sqrt(read[name])) if name in _BY_ROOTS else read[name] for name in names]
        values = self.where.smooth(exact, inputs, self.tolerance)
        return np.clip(values, 0, np.inf, out=values)
