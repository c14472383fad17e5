"""What can be asked about one place, and what an atlas may already know of it."""

import datetime
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from pydantic import Field, ValidationError, model_validator

from irradiance.atmosphere.climatology import AtmosphereSettings
from irradiance.models.catalogue import DEFAULT_MODEL, Kind, Model, get_model
from irradiance.models.transposition import Plane
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, phrase
from sunzone_base.settings import cause_of


class SiteRequest(AtmosphereSettings):
    """The place, the days and the models, with the keys of a study's [atmosphere] table."""

    latitude: float = Field(ge=-90, le=90)
    longitude: float = Field(ge=-180, le=360)
    elevation_m: float | None = Field(None, ge=-450, le=8900)
    month: int | None = Field(None, ge=1, le=12)
    date: datetime.date | None = Field(None, ge=datetime.date(1900, 1, 1), le=datetime.date(2100, 12, 31))
    hour: float = Field(12, ge=0, le=24)
    atlas: Path | None = None
    model: str | None = None
    tilt_deg: float | None = Field(None, ge=0, le=180)
    azimuth_deg: float | None = Field(None, ge=0, le=360)
    tilted_model: str | None = None
    spectral_model: str = "bird_riordan_spectrl2"
    temp_air_c: float | None = Field(None, ge=-70, le=55)
    rh_pct: float | None = Field(None, ge=0, le=100)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.month and self.date:
            raise InputError("give a month or a date, not both")
        if self.atlas and self.model:
            raise InputError("an atlas already holds its models' results; give an atlas or a model, not both")
        if self.azimuth_deg is not None and self.tilt_deg is None:
            raise InputError("an azimuth needs a tilt; give 90 for a wall")
        return self

    @property
    def models(self) -> dict[Kind, Model]:
        names: dict[Kind, str] = {
            "clear_sky": self.model or DEFAULT_MODEL,
            "tilted": self.tilted_model or ("perez" if self.atlas else "isotropic"),  # an atlas's gti is Perez's
            "spectral": self.spectral_model,
        }
        return {kind: get_model(name, kind) for kind, name in names.items()}

    @property
    def plane(self) -> Plane | None:
        """The tilted plane, if one was asked for. It faces the equator unless told otherwise."""
        if self.tilt_deg is None:
            return None
        to_equator_deg = 180 if self.latitude >= 0 else 0
        return Plane(self.tilt_deg, to_equator_deg if self.azimuth_deg is None else self.azimuth_deg)


@dataclass(frozen=True)
class AtlasPoint:
    """Twelve months of the cell, and the weather of the nearest station that records it (NaN if none does)."""

    ghi_kwh_m2_day: Array
    dni_kwh_m2_day: Array | None
    temp_air_c: Array
    rh_pct: Array
    atmosphere: dict[str, Any]  # the study's settings
    notices: list[Notice]


_HINTS = {
    "latitude": phrase(" Latitude comes first, in degrees with a decimal point; south is negative."),
    "longitude": phrase(" Give degrees with a decimal point; west is negative."),
    "azimuth_deg": phrase(" Azimuth runs clockwise from north: 90 faces east, 180 south."),
    "date": phrase(" Write it as 2024-06-21."),
}


def parse_request(**values: Any) -> SiteRequest:
    """Check the values, and say in plain words what is wrong with the first bad one."""
    try:
        request = SiteRequest(**{key: value for key, value in values.items() if value is not None})
        return request.model_copy(update={"longitude": request.longitude - 360}) if request.longitude > 180 else request
    except ValidationError as error:
        problem = error.errors()[0]
    cause = cause_of(problem)
    if not problem["loc"]:
        raise InputError("For a site, {cause}.", cause=cause)
    key = str(problem["loc"][0])
    if problem["type"] == "extra_forbidden":
        raise InputError(
            "A site has no option {key!r}. Choose from: {names}.", key=key, names=", ".join(SiteRequest.model_fields)
        )
    raise InputError(
        "The site's {key} cannot be {given}: {cause}.{hint}",
        key=key,
        given=str(values.get(key)),
        cause=cause,
        hint=_HINTS.get(key, ""),
    )
