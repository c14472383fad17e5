"""Every model by name. A new model is one function and one line here, or a call of `register_model`."""

import difflib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from irradiance.models import monthly, spectral, transposition
from irradiance.models.clearsky import bird, linke, physical, sky_states
from irradiance.models.clearsky.terms import by_day
from sunzone_base.messages import InputError, phrase

Kind = Literal["clear_sky", "monthly", "spectral", "tilted"]
Status = Literal["confirmed", "unconfirmed", "user"]
DEFAULT_MODEL = "bird_hulstrom"
_KINDS = {
    None: phrase("model"),
    "clear_sky": phrase("clear-sky model"),
    "monthly": phrase("monthly model"),
    "spectral": phrase("spectral model"),
    "tilted": phrase("tilted model"),
}


@dataclass(frozen=True)
class Model:
    """A model is `confirmed` when its equations match an independent implementation or source.

    >>> sunzone.models("monthly")[0].coefficients
    (0.25, 0.5)
    """

    name: str
    kind: Kind
    function: Callable[..., Any]
    inputs: tuple[str, ...]
    reference: str
    status: Status = "confirmed"
    coefficients: tuple[float, ...] = ()  # of a monthly model, as published


_WATER = ("pressure_hpa", "precipitable_water_cm", "albedo")
_AEROSOL = ("angstrom_beta", "angstrom_alpha")
_FULL = (*_WATER, "ozone_atm_cm", *_AEROSOL)
_HUMID = ("sunshine_fraction", "temp_air_c", "rh_pct")
_COMPONENTS = ("dni_w_m2", "dhi_w_m2")


def _clear(name: str, equations: Callable[..., Any], inputs: tuple[str, ...], reference: str) -> Model:
    return Model(name, "clear_sky", partial(by_day, equations), ("zenith_deg", *inputs), reference)


def _three_states(equations: Callable[..., Any], reference: str, unconfirmed: Sequence[str] = ()) -> list[Model]:
    names = {"average": equations.__name__} | {s: f"{equations.__name__}:{s}" for s in ("very_clear", "polluted")}
    return [
        replace(
            _clear(name, partial(equations, state=state), (), reference),
            status="unconfirmed" if state in unconfirmed else "confirmed",
        )
        for state, name in names.items()
    ]


# fmt: off
_BUILT_IN = [
    _clear("bird_hulstrom", bird.bird_hulstrom, _FULL, "Bird and Hulstrom 1981"),
    _clear("bird_hulstrom_iqbal_c", partial(bird.bird_hulstrom, iqbal=True), _FULL, "Iqbal 1983, model C"),
    _clear("davies_hay", physical.davies_hay, _FULL, "Davies and Hay, as Iqbal 1983, model A"),
    _clear("lacis_hansen", physical.lacis_hansen, (*_WATER, "ozone_atm_cm", "temp_air_c"), "Lacis and Hansen 1974"),
    _clear("atwater_ball", physical.atwater_ball, (*_WATER, *_AEROSOL), "Atwater and Ball, after Guengane et al. 2019"),
    _clear("capderou", linke.capderou, ("latitude_deg", "elevation_m", "day_of_year"), "Capderou 1987"),
    *_three_states(sky_states.liu_jordan, "Liu and Jordan, after Nana et al.", ["very_clear"]),
    *_three_states(sky_states.perrin_de_brichambaut, "Perrin de Brichambaut, after Abdi et al. 2019"),
    *_three_states(sky_states.ghouard, "Ghouard, after Abdi et al. 2019", ["very_clear", "average", "polluted"]),
    replace(_clear("linke_factor", linke.linke_factor, ("linke_turbidity",), "After Abdi et al. 2019"),
            status="unconfirmed"),
    _clear("ineichen", linke.ineichen, ("linke_turbidity", "pressure_hpa", "elevation_m"),
           "Ineichen and Perez 2002"),
    Model("angstrom_prescott", "monthly", monthly.angstrom_prescott, ("sunshine_fraction",),
          "Ångström and Prescott, with FAO-56's coefficients", coefficients=(0.25, 0.50)),
    Model("garg_garg", "monthly", monthly.sunshine_and_humidity, _HUMID,
          "Garg and Garg 1983", "unconfirmed", (0.414, 0.400, -0.0055)),
    Model("hussain", "monthly", monthly.sunshine_and_humidity, _HUMID,
          "Hussain 1984", "unconfirmed", (0.394, 0.364, -0.0035)),
    Model("hargreaves_samani", "monthly", monthly.hargreaves_samani, ("temp_range_c", "coastal", "elevation_m"),
          "Hargreaves and Samani, with FAO-56's coefficients", coefficients=(0.16,)),
    Model("bird_riordan_spectrl2", "spectral", spectral.bird_riordan_spectrl2, ("zenith_deg", *_FULL),
          "Bird and Riordan's SPCTRAL2, by pvlib"),
    Model("leckner", "spectral", spectral.leckner,
          ("zenith_deg", "pressure_hpa", "precipitable_water_cm", "ozone_atm_cm", *_AEROSOL),
          "Leckner's equations (1978) with SPCTRAL2 coefficients", "unconfirmed"),
    Model("isotropic", "tilted", transposition.isotropic, ("dhi_w_m2",), "After Compaore et al. 2022"),
    Model("circumsolar", "tilted", transposition.circumsolar, ("dhi_w_m2",), "After Compaore et al. 2022"),
    Model("hay_davies", "tilted", transposition.hay_davies, _COMPONENTS, "Hay and Davies 1980, by pvlib"),
    Model("perez", "tilted", transposition.perez, _COMPONENTS, "Perez et al. 1990, by pvlib"),
]
# fmt: on
_MODELS = {model.name: model for model in _BUILT_IN}


def models(kind: Kind | None = None) -> list[Model]:
    """The catalogue, or one kind of it, with users' models last.

    >>> [model.name for model in sunzone.models("tilted")]
    ['isotropic', 'circumsolar', 'hay_davies', 'perez']
    """
    return [model for model in _MODELS.values() if kind in (None, model.kind)]


def get_model(name: str, kind: Kind | None = None) -> Model:
    """The model of that name, which must be of `kind` if one is given."""
    names = [model.name for model in models(kind)]
    # The average sky state goes by the bare name.
    found = name.removesuffix(":average") if name.replace(":average", ":polluted") in names else name
    if found in names:
        return _MODELS[found]
    close = [] if name in _MODELS else difflib.get_close_matches(name.lower(), names, n=1, cutoff=0.4)
    hint = (
        phrase("Did you mean {close!r}?", close=close[0])
        if close
        else phrase("Choose from: {names}.", names=", ".join(names))
    )
    raise InputError(
        "There is no {what} named {name!r}. {hint} `sunzone models` lists them all.",
        what=_KINDS[kind],
        name=name,
        hint=hint,
    )


def register_model(
    name: str,
    function: Callable[..., Any],
    kind: Literal["clear_sky", "monthly"] = "clear_sky",
    *,
    coefficients: Sequence[float] = (),
    inputs: Sequence[str] = (),
    reference: str = "",
) -> Model:
    """Add a model of your own, or replace one that you added. It is then ranked and mapped like any other.

    clear_sky   function(zenith_deg, atmosphere) gives GHI in W/m², or (GHI, DNI, DHI); night is handled for you
    monthly     function(weather, *coefficients) gives the clearness H/H0; fitting starts from `coefficients`

    >>> sunzone.register_model("linear", lambda zenith_deg, air: 1000 * (1 - zenith_deg / 90)).status
    'user'
    """
    if kind not in ("clear_sky", "monthly"):
        raise InputError(
            "The model {name!r} has the kind {kind!r}. Choose from: clear_sky, monthly.", name=name, kind=kind
        )
    if not re.fullmatch(r"[^\W\d_][\w.:-]*", name):
        raise InputError(
            "{name!r} cannot name a model. Start with a letter, then use letters, digits and _ . : -", name=name
        )
    if name in _MODELS and _MODELS[name].status != "user":
        raise InputError("{name!r} is a built-in model. Give yours another name.", name=name)
    if not callable(function):
        raise InputError("The model {name!r} needs a function, not {function!r}.", name=name, function=function)
    function = partial(by_day, function) if kind == "clear_sky" else function
    _MODELS[name] = Model(name, kind, function, tuple(inputs), reference, "user", tuple(map(float, coefficients)))
    return _MODELS[name]
