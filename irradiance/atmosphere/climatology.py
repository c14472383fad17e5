"""The atmosphere of any place and day: pvlib's turbidity, or what the user brings."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from pydantic import Field, ValidationInfo, field_validator, model_validator

from irradiance.atmosphere import state, sun
from irradiance.atmosphere.monthly_grids import Window, read_pvlib_linke, read_raster
from irradiance.atmosphere.state import Atmosphere, Quantity
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, notice
from sunzone_base.settings import Settings, StudyPath

_LIMITS = {"linke_turbidity": (0.5, 15.0), "aod550": (0.0, 5.0), "albedo": (0.0, 1.0)}
_MID_MONTH_DAYS = np.array([15.5, 45, 74.5, 105, 135.5, 166, 196.5, 227.5, 258, 288.5, 319, 349.5])
_FORMS = "one number, a list of twelve, or a raster of 1 or 12 bands"

Monthly = float | tuple[float, ...] | StudyPath


class AtmosphereSettings(Settings):
    """What the user knows better than pvlib's climatology."""

    linke_turbidity: Monthly | None = Field(None, description=f"Linke turbidity, in place of pvlib's: {_FORMS}.")
    aod550: Monthly | None = Field(None, description=f"Aerosol depth at 550 nm, in place of turbidity: {_FORMS}.")
    albedo: Monthly = Field(0.2, description=f"Ground albedo, from 0 to 1: {_FORMS}.")
    angstrom_alpha: float = Field(1.3, ge=0.2, le=2.5, description="Ångström exponent; about 0.3 for desert dust.")

    @field_validator(*_LIMITS, mode="before")
    @classmethod
    def _in_range(cls, value: Any, info: ValidationInfo) -> Any:
        if value is None or isinstance(value, str | Path):
            return value
        low, high = _LIMITS[str(info.field_name)]
        numbers = np.asarray(value)
        if numbers.dtype.kind not in "iuf" or numbers.shape not in ((), (12,)):
            raise InputError("give one number, a list of twelve, or a raster of 1 or 12 bands")
        if not np.all((numbers >= low) & (numbers <= high)):
            raise InputError("must lie between {low:g} and {high:g}", low=low, high=high)
        return numbers.tolist()

    @model_validator(mode="after")
    def _one_source_of_haze(self) -> Self:
        if self.linke_turbidity is not None and self.aod550 is not None:
            raise InputError("give linke_turbidity or aod550, not both: each is derived from the other")
        return self

    @property
    def input_files(self) -> list[Path]:
        """The rasters that these settings name."""
        return [value for key in _LIMITS if isinstance(value := getattr(self, key), Path)]


def on_days(monthly: Array, day_of_year: Quantity) -> Array:
    """Twelve monthly means, interpolated between the middles of the months."""
    return np.interp(day_of_year, _MID_MONTH_DAYS, np.ravel(monthly), period=365)


def _load_raster(path: Path, window: Window, key: str) -> tuple[Array, list[Notice]]:
    field, covered = read_raster(path, window, key)
    low, high = _LIMITS[key]
    if field.min() < low or field.max() > high:
        raise InputError(
            "{path} (atmosphere.{key}) runs from {least:g} to {most:g} in the study's area, but must lie "
            "between {low:g} and {high:g}. Rescale it, or declare its nodata value.",
            path=path,
            key=key,
            least=field.min(),
            most=field.max(),
            low=low,
            high=high,
        )
    gaps = notice(
        "atmosphere_raster_gaps",
        "{file} covers {share:.0f} % of the rectangle round the study; elsewhere its nearest value is used.",
        file=path.name,
        share=100 * covered,
    )
    return field, [gaps] if covered < 0.95 else []


@dataclass(frozen=True)
class Climatology:
    """Monthly haze and albedo over an area. Each field is (12,), or (12, rows, columns) on the window."""

    window: Window
    fields: dict[str, Array]
    angstrom_alpha: float
    notices: list[Notice]

    @classmethod
    def load(cls, settings: AtmosphereSettings, bounds_deg: tuple[float, float, float, float]) -> "Climatology":
        """Read what is needed inside (west, south, east, north); east may exceed 180."""
        window = Window.around(bounds_deg)
        fields, notices = {}, []
        for key in ("linke_turbidity" if settings.aod550 is None else "aod550", "albedo"):
            given = getattr(settings, key)
            if given is None:
                fields[key] = read_pvlib_linke(window)
            elif isinstance(given, Path):
                fields[key], found = _load_raster(given, window, key)
                notices += found
            else:
                fields[key] = np.full(12, given, dtype=float)
        return cls(window, fields, settings.angstrom_alpha, notices)

    def monthly(
        self, longitude_deg: Array, latitude_deg: Array, elevation_m: Array, temp_air_c: Array, rh_pct: Array
    ) -> Atmosphere:
        """The atmosphere (12, n) of n places on Klein's days. Typical values stand in for NaN weather."""
        longitude_deg, latitude_deg = np.asarray(longitude_deg, float), np.asarray(latitude_deg, float)
        place = Atmosphere(
            latitude_deg, np.asarray(elevation_m), sun.KLEIN_DAYS[:, None], temp_air_c=temp_air_c, rh_pct=rh_pct
        )
        return self._complete(place, longitude_deg, self._sample(longitude_deg, latitude_deg))

    def daily(self, longitude_deg: float, place: Atmosphere) -> Atmosphere:
        """Complete the atmosphere of one place from its latitude, elevation, days, temperature and humidity."""
        months = self._sample(np.array([longitude_deg]), np.array([place.latitude_deg]))
        days = {key: on_days(values, place.day_of_year) for key, values in months.items()}
        return self._complete(place, longitude_deg, days)

    def with_haze(self, air: Atmosphere, local: dict[str, Array]) -> Atmosphere:
        """The air with the turbidity and the albedo that `fields` have there."""
        alpha = self.angstrom_alpha
        air = replace(air, angstrom_alpha=alpha, albedo=local["albedo"])
        if "aod550" not in local:
            return air.with_turbidity(local["linke_turbidity"])
        beta = local["aod550"] * 0.55**alpha
        return air.with_turbidity(state.linke_from_beta(beta, air.precipitable_water_cm, alpha))

    def _sample(self, longitude_deg: Array, latitude_deg: Array) -> dict[str, Array]:
        return {
            key: self.window.sample(field, longitude_deg, latitude_deg).astype(float)
            if field.ndim == 3
            else np.broadcast_to(field[:, None], (12, longitude_deg.size))
            for key, field in self.fields.items()
        }

    def _complete(self, place: Atmosphere, longitude_deg: Quantity, local: dict[str, Array]) -> Atmosphere:
        typical_c = state.typical_temp_air_c(place.latitude_deg, place.elevation_m, place.day_of_year)
        temp_air_c = np.where(np.isnan(place.temp_air_c), typical_c, place.temp_air_c)
        rh_pct = np.where(np.isnan(place.rh_pct), state.TYPICAL_RH_PCT, np.clip(place.rh_pct, 0, 100))
        air = replace(
            place,
            dni_extra_w_m2=sun.dni_extra_w_m2(place.day_of_year),
            pressure_hpa=state.pressure_hpa(place.elevation_m),
            temp_air_c=temp_air_c,
            rh_pct=rh_pct,
            precipitable_water_cm=state.precipitable_water_cm(temp_air_c, rh_pct),
            ozone_atm_cm=state.ozone_atm_cm(place.latitude_deg, longitude_deg, place.day_of_year),
        )
        return self.with_haze(air, local)
