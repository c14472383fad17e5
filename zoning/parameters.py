"""The four climate parameters, and the normalised, weighted space in which places are compared."""

from dataclasses import dataclass

import numpy as np

from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, Phrase, joined, notice, phrase
from zoning.settings import ZoningSettings


@dataclass(frozen=True)
class Parameter:
    key: str
    column: str
    name: Phrase


PARAMETERS = (
    Parameter("ghi", "ghi_kwh_m2_day", phrase("radiation")),
    Parameter("tmax", "tmax_c", phrase("maximum temperature")),
    Parameter("rh", "rh_pct", phrase("humidity")),
    Parameter("sunshine", "sunshine_h_day", phrase("sunshine")),
)
GHI, TMAX, RH, SUNSHINE = range(4)

# The zero of the Celsius scale is arbitrary: without a floor, a mean near it would make temperature all that counts.
LEAST_TEMPERATURE_DIVISOR_C = 25.0
# A parameter counts if it has this share of the stations that the best recorded one has.
LEAST_COVERAGE = 0.25


@dataclass(frozen=True)
class ClimateSpace:
    """Arrays over PARAMETERS. A parameter that does not count has a weight of zero."""

    method: str
    weights: Array
    means: Array
    divisors: Array

    @classmethod
    def of_network(cls, values: Array, settings: ZoningSettings) -> tuple["ClimateSpace", list[Notice]]:
        """From yearly means of shape (stations, 4), NaN where unknown."""
        counts = np.isfinite(values).sum(axis=0)
        asked = np.array([getattr(settings.weights, parameter.key) for parameter in PARAMETERS])
        weights = _usable_weights(asked, counts)
        means = np.nansum(values, axis=0) / np.where(counts > 0, counts, np.nan)
        divisors = np.where(means > 0, means, 1.0)
        divisors[TMAX] = max(divisors[TMAX], LEAST_TEMPERATURE_DIVISOR_C)
        space = cls(settings.method, weights, means, divisors)
        dropped = np.flatnonzero((asked > 0) & (weights == 0))
        notices = [space._dropped(PARAMETERS[at], counts[at], len(values)) for at in dropped]
        if weights[TMAX] > 0 and means[TMAX] < LEAST_TEMPERATURE_DIVISOR_C:
            notices.append(_cool_climate(means[TMAX]))
        return space, notices

    def index(self, values: Array) -> Array:
        """The published zoning index of values (..., 4): 1 is the network's average climate."""
        return 1 + (self._anomalies(values) * self.weights[self.weights > 0]).sum(axis=-1)

    def informed(self, recorded: Array) -> Array:
        """Which stations record any parameter that counts."""
        return np.any(np.isfinite(recorded[:, self.weights > 0]), axis=1)

    def points(self, values: Array) -> Array:
        """Coordinates (..., d) in which plain distance is the method's measure of difference."""
        if self.method == "index":
            return self.index(values)[..., None] - 1
        return self._anomalies(values) * np.sqrt(self.weights[self.weights > 0])

    def _anomalies(self, values: Array) -> Array:
        used = self.weights > 0
        return (values[..., used] - self.means[used]) / self.divisors[used]

    def _dropped(self, parameter: Parameter, recorded: int, stations: int) -> Notice:
        shares = [(p.name, 100 * weight) for p, weight in zip(PARAMETERS, self.weights, strict=True) if weight > 0]
        return notice(
            "zoning_parameter_dropped",
            "The zoning leaves out {name}, known at {recorded} of {stations} stations. "
            "The weights are rescaled: {weights}.",
            name=parameter.name,
            recorded=recorded,
            stations=stations,
            weights=joined([phrase("{name} {share:.0f} %", name=name, share=share) for name, share in shares], ", "),
        )


def _usable_weights(asked: Array, counts: Array) -> Array:
    best = counts[asked > 0].max()
    if best == 0:
        wanted = ", ".join(parameter.column for parameter, weight in zip(PARAMETERS, asked, strict=True) if weight > 0)
        raise InputError(
            "No station has a full year of any parameter that the zoning uses ({wanted}). Add such data, or change "
            "[zoning.weights] in the study file; `sunzone check` shows what was read.",
            wanted=wanted,
        )
    weights = np.where(counts >= LEAST_COVERAGE * best, asked, 0.0)
    return weights / weights.sum()


def _cool_climate(mean_c: float) -> Notice:
    return notice(
        "zoning_cool_climate",
        "The mean maximum temperature is {mean:.1f} °C. The zoning divides temperature differences by {floor:.0f} °C "
        "rather than by that mean, which would exaggerate them.",
        mean=mean_c,
        floor=LEAST_TEMPERATURE_DIVISOR_C,
    )
