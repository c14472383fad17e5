"""Sunzone turns weather-station records into a solar atlas.

These names are the whole public interface. Each is loaded on first use, so that `sunzone --help` starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sunzone._siblings import pin_sibling_packages
from sunzone_base import __version__ as __version__

pin_sibling_packages()

if TYPE_CHECKING:
    from irradiance.atmosphere.state import Atmosphere
    from irradiance.models.catalogue import Model, models, register_model
    from irradiance.models.monthly import MonthlyWeather
    from irradiance.site.instants import clear_sky
    from outputs.results.folder import Results, open_results
    from sunzone.example_files import EXAMPLE
    from sunzone.one_place import Site, site
    from sunzone.pipeline import rank, run, zones
    from sunzone.station_table import read_stations
    from sunzone.steps.products import render
    from sunzone.study import Study
    from sunzone.study_file import load_study
    from sunzone_base.messages import InputError
    from zoning.climate_zones import ClimateZones

_HOMES = {
    "irradiance.atmosphere.state": ["Atmosphere"],
    "irradiance.models.catalogue": ["Model", "models", "register_model"],
    "irradiance.models.monthly": ["MonthlyWeather"],
    "irradiance.site.instants": ["clear_sky"],
    "outputs.results.folder": ["Results", "open_results"],
    "sunzone.example_files": ["EXAMPLE"],
    "sunzone.one_place": ["Site", "site"],
    "sunzone.pipeline": ["rank", "run", "zones"],
    "sunzone.station_table": ["read_stations"],
    "sunzone.steps.products": ["render"],
    "sunzone.study": ["Study"],
    "sunzone.study_file": ["load_study"],
    "sunzone_base.messages": ["InputError"],
    "zoning.climate_zones": ["ClimateZones"],
}
# fmt: off
__all__ = [
    "EXAMPLE", "Atmosphere", "ClimateZones", "InputError", "Model", "MonthlyWeather", "Results", "Site", "Study",
    "clear_sky", "load_study", "models", "open_results", "rank", "read_stations", "register_model", "render", "run",
    "site", "zones",
]
# fmt: on


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'sunzone' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
