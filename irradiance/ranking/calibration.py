"""One factor on a station's turbidity, fitted on its other days and scored on the day left out."""

import numpy as np

from irradiance.atmosphere.state import Atmosphere
from irradiance.models.catalogue import Model
from sunzone_base.arrays import Array

FACTORS = 2 ** np.linspace(-1, 1.5, 41)  # 0.5 to 2.8, in steps of 4 %, with 1 among them
# Its diffuse term grows so fast that at low sun its GHI rises with turbidity.
_NEVER_CALIBRATED = ("linke_factor",)
_MOST_VALUES = 200_000


def responds_to_turbidity(model: Model) -> bool:
    if model.name in _NEVER_CALIBRATED:
        return False
    clean, hazy = (model.function(45.0, Atmosphere().with_turbidity(linke)).ghi_w_m2 for linke in (3.0, 5.0))
    return bool(clean != hazy)


def held_out(model: Model, zenith_deg: Array, air: Atmosphere, ghi_w_m2: Array, day: Array) -> tuple[Array, float]:
    """GHI under the factor that gives the other days their least absolute error, and the factor of all days."""

    def modelled(factor: Array) -> Array:
        return model.function(zenith_deg, air.with_turbidity(factor * air.linke_turbidity)).ghi_w_m2

    _, starts, position = np.unique(day, return_index=True, return_inverse=True)
    batches = np.array_split(FACTORS[:, None], min(1 + FACTORS.size * day.size // _MOST_VALUES, FACTORS.size))
    misses = np.vstack([np.add.reduceat(np.abs(modelled(batch) - ghi_w_m2), starts, axis=1) for batch in batches])
    # Where β has reached its limit, larger factors change nothing: take the one nearest 1.
    total = misses.sum(axis=1) + 1e-6 * np.abs(np.log(FACTORS))
    best_without = np.argmin(total[:, None] - misses, axis=0)
    return modelled(FACTORS[best_without][position]), float(FACTORS[np.argmin(total)])
