"""A clear-sky model at given instants, in the manner of pvlib."""

from typing import Any

import pandas as pd

from irradiance.atmosphere import sun
from irradiance.atmosphere.climatology import AtmosphereSettings
from irradiance.models.catalogue import Model
from irradiance.models.clear_days import components
from irradiance.site.local_air import LocalAir
from irradiance.site.request import parse_request
from sunzone_base.messages import InputError

_AIR_OPTIONS = ["temp_air_c", "rh_pct", *AtmosphereSettings.model_fields]


def clear_sky(
    model: str | Model, times: Any, latitude: float, longitude: float, elevation_m: float | None = None, **air: Any
) -> pd.DataFrame:
    """The columns ghi, dni and dhi in W/m² under a cloudless sky, indexed by `times`, which must have a time zone.

    `model` is any clear-sky model of the catalogue; one that gives GHI alone is split in Bird's proportions. Keywords
    replace the climatologies: temp_air_c, rh_pct, linke_turbidity, aod550, angstrom_alpha, albedo.

    >>> times = pd.date_range("2024-03-20", periods=24, freq="h", tz="Africa/Ouagadougou")
    >>> sky = sunzone.clear_sky("bird_hulstrom", times, 12.37, -1.53, elevation_m=306)
    >>> list(sky.columns), sky["ghi"].idxmax().hour
    (['ghi', 'dni', 'dhi'], 12)
    """
    if unknown := [key for key in air if key not in _AIR_OPTIONS]:
        raise InputError(
            "clear_sky has no option {key!r}. Choose from: {names}.", key=unknown[0], names=", ".join(_AIR_OPTIONS)
        )
    name = model.name if isinstance(model, Model) else model
    request = parse_request(model=name, latitude=latitude, longitude=longitude, elevation_m=elevation_m, **air)
    index = _instants(times)
    solar_time = index.tz_convert("UTC") + pd.Timedelta(hours=request.longitude / 15)
    zenith_deg, _ = sun.position_at_time(index, request.latitude, request.longitude)
    parts = components(
        request.models["clear_sky"], zenith_deg, LocalAir.of(request).on(solar_time.day_of_year.to_numpy())
    )
    return pd.DataFrame(dict(zip(("ghi", "dni", "dhi"), parts, strict=True)), index=index)


def _instants(times: Any) -> pd.DatetimeIndex:
    try:
        index = pd.DatetimeIndex(times if pd.api.types.is_list_like(times) else [times])
    except (TypeError, ValueError) as error:
        raise InputError("The times cannot be read ({error}). Give a pandas DatetimeIndex.", error=error) from None
    if index.tz is None:
        raise InputError(
            "The times are naive: with no time zone, the sun cannot be placed. Add theirs, "
            'as in times.tz_localize("UTC").'
        )
    if index.hasnans:
        raise InputError("Some of the times are missing (NaT). Remove them with times.dropna().")
    return index
