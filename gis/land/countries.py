"""The Natural Earth outlines that ship with Sunzone, found by name or ISO code."""

import difflib
import json
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import shapely

from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Phrase, either, phrase, verbatim

OUTLINES = Path(__file__).parent / "data" / "countries.npz"
STEPS_PER_DEGREE = 10_000
CREDIT = phrase("Outlines: Natural Earth, 1:10m (public domain)").en


@dataclass(frozen=True)
class Country:
    key: str
    en: str
    fr: str
    iso3: str | None
    iso2: str | None
    names: list[str]
    bounds: list[float]

    @property
    def name(self) -> Phrase:
        return verbatim({"en": self.en, "fr": self.fr})


@cache
def countries() -> list[Country]:
    with np.load(OUTLINES) as archive:
        return [Country(**entry) for entry in json.loads(archive["index"].item())]


def outlines(wanted: list[Country]) -> list[shapely.MultiPolygon]:
    """The outlines in longitude and latitude, cut at 180°."""
    with np.load(OUTLINES) as archive:
        return [shapely.multipolygons(stored_polygons(archive, country.key)) for country in wanted]


def stored_polygons(archive: Mapping[str, Array], key: str) -> Array:
    """Polygons that are kept as whole steps from one vertex to the next."""
    steps, rings, polygons = (archive[f"{key}_{part}"] for part in ("steps", "rings", "polygons"))
    points = np.ascontiguousarray(np.cumsum(steps.T, axis=0) / STEPS_PER_DEGREE)
    return shapely.from_ragged_array(shapely.GeometryType.POLYGON, points, (rings, polygons))


def find_country(name: str) -> Country:
    """The country with this English or French name or ISO code, whatever its case, accents and hyphens."""
    known = _by_plain_name()
    wanted = _plain(name)
    if wanted in known:
        return known[wanted]
    close = difflib.get_close_matches(wanted, known, n=3, cutoff=0.75)
    close += [alias for alias in known if len(wanted) > 3 and wanted in alias]
    suggestions = list(dict.fromkeys(known[alias].name for alias in close))[:3]
    hint = phrase(" Did you mean {suggestions}?", suggestions=either(suggestions)) if suggestions else ""
    raise InputError(
        "Unknown country '{name}'.{hint} Give its English or French name or its ISO code (such as BFA), or your own "
        "outline with --boundary.",
        name=name,
        hint=hint,
    )


@cache
def _by_plain_name() -> dict[str, Country]:
    known = {_plain(alias): country for country in countries() for alias in country.names}
    return known | {_plain(code): country for country in countries() for code in (country.iso3, country.iso2) if code}


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name.casefold()))
