"""What the reader of an atlas must be told of its regions, towns and land cover: their source, scale and age."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from gis.eligibility.settings import LandSettings
from gis.geometry.vector_sources import VectorChoice
from sunzone_base.messages import Phrase, listed, phrase

Sources = dict[str, VectorChoice | list[Path]]

_BUILT_IN = {
    "regions": phrase(
        "Regions are Natural Earth's provinces of about 2014, drawn at 1:10 million. Their borders may be several "
        "kilometres off, and later reforms are missing."
    ),
    "towns": phrase(
        "Towns are those of GeoNames with over 500 people. Villages are often missing, and populations come from "
        "censuses of different years."
    ),
    "land_cover": phrase(
        "Land cover is the commonest class in each 5.6 km cell of NASA's MODIS map for 2019. It misses villages, "
        "rivers and small lakes, and knows nothing of protected areas or land rights."
    ),
}
_OWN = {
    "regions": phrase("Regions are those of {files}."),
    "towns": phrase("Towns are those of {files}."),
    "land_cover": phrase("Land cover is that of {files}."),
}
_CREDITS = {
    "regions": phrase("Provinces: Natural Earth (public domain)"),
    "towns": phrase("Towns: GeoNames (CC BY 4.0)"),
    "land_cover": phrase("Land cover: NASA MODIS MCD12C1 for 2019 (Friedl and Sulla-Menashe)"),
}
_DISCLAIMER = phrase(
    "The boundaries and names shown imply no position on the status of any territory, or on any dispute."
)


def land_in_use(
    regions: VectorChoice, towns: VectorChoice, settings: LandSettings, tables: Mapping[str, pd.DataFrame]
) -> Sources:
    """Where an atlas's regions, towns and land cover came from. A small country has no built-in regions."""
    return {
        "regions": regions if len(tables["regions"]) else "none",
        "towns": towns,
        "land_cover": settings.land_cover if settings.cover_rules else "none",
    }


def describe_land(sources: Sources) -> dict[str, Any]:
    """The part `land` of summary.json."""
    described = {}
    for name, source in sources.items():
        if isinstance(source, str):
            kind, statement = str(source), _BUILT_IN[name] if source == "builtin" else None
        else:
            files = [each.name for each in (source if isinstance(source, list) else [source])]
            kind, statement = "user", _OWN[name].filled(files=listed(files, 3))
        described[name] = {"source": kind, "statement": statement and statement.translations()}
    return described | {"disclaimer": _DISCLAIMER.translations()}


def land_credits(sources: Sources) -> list[Phrase]:
    return [_CREDITS[name] for name, source in sources.items() if source == "builtin"]
