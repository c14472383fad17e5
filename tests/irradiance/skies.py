import numpy as np

from irradiance.atmosphere import sun
from irradiance.atmosphere.state import Atmosphere
from irradiance.models.catalogue import get_model
from irradiance.models.clear_days import clear_days


def clear_sky(latitudes_deg, linke_turbidity=3.5, **air):
    """Bird's twelve days at each latitude, in the same air all year."""
    days = sun.KLEIN_DAYS[:, None]
    atmosphere = Atmosphere(np.array([latitudes_deg], float), 0.0, days, sun.dni_extra_w_m2(days), **air)
    return clear_days(get_model("bird_hulstrom"), atmosphere.with_turbidity(linke_turbidity))
