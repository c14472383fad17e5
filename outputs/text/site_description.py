"""What is said about one place."""

from collections.abc import Iterable

from irradiance.models.catalogue import Model
from irradiance.site.request import SiteRequest
from outputs.text.vocabulary import model_phrase
from sunzone_base.messages import Notice, Phrase, notice, phrase

_TILTED = {
    "isotropic": phrase("isotropic"),
    "circumsolar": phrase("circumsolar"),
    "hay_davies": phrase("Hay & Davies"),
    "perez": phrase("Perez"),
}


def describe(request: SiteRequest, elevation_m: float, clear_sky: Model, tilted: Model) -> Phrase:
    """The two lines above a table or a figure: where, when, under which sky and by which models."""
    name = model_phrase(clear_sky.name)
    sky = phrase("clear sky by {name}", name=name)
    if request.atlas:
        sky = phrase("long-term mean of the atlas, clouds included")
    plane = phrase("")
    if request.plane:
        plane = phrase("; tilt {tilt_deg:g}°, azimuth {azimuth_deg:g}°", **request.plane._asdict())
    return phrase(
        "{lat:g}° {ns}, {lon:g}° {ew}, {height:.0f} m{date}: {sky}\nDiffuse light on planes: {tilted}{plane}",
        lat=abs(request.latitude),
        ns="S" if request.latitude < 0 else "N",
        lon=abs(request.longitude),
        ew=phrase("W") if request.longitude < 0 else "E",
        height=elevation_m,
        date=f", {request.date}" if request.date else "",
        sky=sky,
        tilted=_TILTED.get(tilted.name, tilted.name),
        plane=plane,
    )


def on_unconfirmed(models: Iterable[Model]) -> list[Notice]:
    return [
        notice(
            "unconfirmed_model",
            "Some coefficients of {name} are unconfirmed: no independent source for them was found.",
            name=model.name,
        )
        for model in models
        if model.status == "unconfirmed"
    ]
