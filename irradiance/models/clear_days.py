"""A clear-sky model run through whole days."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from irradiance.atmosphere import sun
from irradiance.atmosphere.state import Atmosphere
from irradiance.models.catalogue import DEFAULT_MODEL, Model, get_model
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

_MORE_STEPS_BEYOND_DEG = (50, 60)  # a low sun needs twice, then three times the steps

_PARTED_STEPS = (7, 3)  # before the parting, and in each half of the time after it


@dataclass(frozen=True)
class ClearDays:
    """Days on a first axis of steps. Where these run from noon to sunset, the weights count the mornings too."""

    atmosphere: Atmosphere
    declination_deg: Array
    hour_angle_deg: Array
    cos_zenith: Array
    weight_h: Array
    ghi_w_m2: Array
    dni_w_m2: Array
    dhi_w_m2: Array

    def _total_kwh_m2_day(self, irradiance_w_m2: Array) -> Array:
        return np.einsum("i...,i...->...", self.weight_h, irradiance_w_m2) / 1000

    @property
    def ghi_kwh_m2_day(self) -> Array:
        return self._total_kwh_m2_day(self.ghi_w_m2)

    @property
    def dni_kwh_m2_day(self) -> Array:
        return self._total_kwh_m2_day(self.dni_w_m2)

    @property
    def dhi_kwh_m2_day(self) -> Array:
        return self._total_kwh_m2_day(self.dhi_w_m2)


def check_output(model: Model, *parts: Array | None) -> None:
    """Refuse a user's model that gives what no sky can."""
    if model.status == "user" and not all(np.all(np.isfinite(p) & (p >= 0)) for p in parts if p is not None):
        raise InputError(
            "The model {name!r} gave a missing, infinite or negative irradiance. Make it return zero or more for "
            "every zenith angle from 0 to 90°.",
            name=model.name,
        )


def components(model: Model, zenith_deg: Array, atmosphere: Atmosphere) -> tuple[Array, Array, Array]:
    """GHI, DNI and DHI of any clear-sky model, as they are mapped.

    A model that gives GHI only is split in Bird's proportions. GHI is held to the extraterrestrial value,
    which the empirical models pass near the horizon and Ineichen's above 4,000 m.
    """
    ghi, dni, dhi = model.function(zenith_deg, atmosphere)
    check_output(model, ghi, dni, dhi)
    cos_zenith = np.maximum(np.cos(np.radians(zenith_deg)), 0)
    if dni is None:
        bird = get_model(DEFAULT_MODEL).function(zenith_deg, atmosphere)
        dni = np.minimum(bird.dni_w_m2 * ghi / np.maximum(bird.ghi_w_m2, 1e-9), atmosphere.dni_extra_w_m2)
    ghi = np.minimum(ghi, atmosphere.dni_extra_w_m2 * cos_zenith)
    dni = np.minimum(dni, ghi / np.maximum(cos_zenith, 1e-12))
    return ghi, dni, np.maximum(ghi - dni * cos_zenith, 0)


@cache
def _gauss_legendre(steps: int) -> tuple[Array, Array]:
    """Nodes and weights from 0 to 1, for a function that is mirrored about 0: half of a rule twice as long."""
    nodes, weights = np.polynomial.legendre.leggauss(2 * steps)
    return nodes[steps:], weights[steps:]


def _day_steps(steps: int, latitude_deg: Array) -> tuple[Array, Array]:
    """Each place's nodes and weights, on a first axis. Places with fewer steps than others get some of no weight."""
    counts = steps * (1 + np.digitize(np.abs(latitude_deg), _MORE_STEPS_BEYOND_DEG))
    by_count = np.zeros((2, np.max(counts, initial=steps), 1 + len(_MORE_STEPS_BEYOND_DEG)))
    for count in np.unique(counts).tolist():
        by_count[:, :count, count // steps - 1] = _gauss_legendre(count)
    nodes, weights = by_count.take(counts // steps - 1, axis=-1)
    return nodes, weights


def clear_days(model: Model, atmosphere: Atmosphere, steps: int = 8) -> ClearDays:
    """Run a model through the day of each point of an atmosphere, usually of shape (12, n).

    `steps` is their number up to 50°. It goes by each point's own latitude, so that tiling changes nothing.
    """
    shape = np.broadcast_shapes(*(np.shape(value) for value in vars(atmosphere).values()))
    latitude_deg = 0 if model.name == DEFAULT_MODEL else atmosphere.latitude_deg  # Bird's low sun fades smoothly
    nodes, weights = _day_steps(steps, np.broadcast_to(latitude_deg, shape))
    sunset_deg = np.broadcast_to(sun.sunset_hour_angle_deg(atmosphere.latitude_deg, atmosphere.day_of_year), shape)
    return _through(model, atmosphere, nodes * sunset_deg, weights * (2 * sunset_deg / 15))


def clear_days_parted(model: Model, atmosphere: Atmosphere, parting_deg: Array) -> ClearDays:
    """The same, for sums that have a kink at some hour angle (12, n): the steps on either side of it are apart."""
    sunset_deg = sun.sunset_hour_angle_deg(atmosphere.latitude_deg, atmosphere.day_of_year)
    parting_deg = np.minimum(parting_deg, sunset_deg)
    middle_deg, half_deg = (sunset_deg + parting_deg) / 2, (sunset_deg - parting_deg) / 2
    (early, early_weights), (late, late_weights) = (_day_steps(steps, np.zeros((1, 1))) for steps in _PARTED_STEPS)
    hour_angle_deg = np.vstack([early * parting_deg, middle_deg - late * half_deg, middle_deg + late * half_deg])
    weight_deg = np.vstack([early_weights * parting_deg, late_weights * half_deg, late_weights * half_deg])
    return _through(model, atmosphere, hour_angle_deg, weight_deg * (2 / 15))


def clear_hours(model: Model, atmosphere: Atmosphere, steps_an_hour: int) -> ClearDays:
    """The same from midnight to midnight, at the middles of equal steps, for an atmosphere of shape (12, n)."""
    hours = (np.arange(24 * steps_an_hour).reshape(-1, 1, 1) + 0.5) / steps_an_hour
    return _through(model, atmosphere, 15 * (hours - 12), np.full(hours.shape, 1 / steps_an_hour))


def _through(model: Model, atmosphere: Atmosphere, hour_angle_deg: Array, weight_h: Array) -> ClearDays:
    """Latitudes in float32, as a grid's are, get all of it in float32, in a third of the time."""
    steady, swing = sun.zenith_terms(atmosphere.latitude_deg, atmosphere.day_of_year)
    declination_deg = sun.declination_deg(atmosphere.day_of_year)
    if np.asarray(atmosphere.latitude_deg).dtype == np.float32:
        atmosphere = Atmosphere(*(np.asarray(value, np.float32) for value in vars(atmosphere).values()))
        steady, swing, declination_deg, hour_angle_deg, weight_h = (
            values.astype(np.float32) for values in (steady, swing, declination_deg, hour_angle_deg, weight_h)
        )
    cos_zenith = np.clip(steady + swing * np.cos(np.radians(hour_angle_deg)), 0, 1)
    irradiance = components(model, np.degrees(np.arccos(cos_zenith)), atmosphere)
    return ClearDays(atmosphere, declination_deg, hour_angle_deg, cos_zenith, weight_h, *irradiance)
