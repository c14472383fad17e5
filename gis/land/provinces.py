"""The Natural Earth provinces that ship with Sunzone. Each runs on past its country's outline, to be cut to it."""

import json
from pathlib import Path

import numpy as np
import shapely

from gis.land.boundary import Boundary
from gis.land.countries import Country, outlines, stored_polygons
from sunzone_base.arrays import Array

PROVINCES = Path(__file__).parent / "data" / "provinces.npz"


def provinces_around(boundary: Boundary) -> tuple[list[str], Array]:
    """The names and shapes, in the boundary's frame, of the provinces of the countries that it lies in."""
    names: list[str] = []
    shapes: list[shapely.Geometry] = []
    for country in boundary.countries:
        own_names, own = _provinces_of(country)
        own = np.array([boundary.in_frame(shape) for shape in own])
        if len(boundary.countries) > 1:
            own = shapely.intersection(own, boundary.in_frame(outlines([country])[0]))
            own_names = [name if name == country.en else f"{name} ({country.en})" for name in own_names]
        names += own_names
        shapes += list(own)
    return names, np.array(shapes, object)


def _provinces_of(country: Country) -> tuple[list[str], Array]:
    """A country too small to have any is its own."""
    with np.load(PROVINCES) as archive:
        names = json.loads(archive["names"].item()).get(country.key)
        if names is None:
            return [country.en], np.array(outlines([country]))
        polygons = stored_polygons(archive, country.key)
        return names, shapely.multipolygons(polygons, indices=archive[f"{country.key}_province"])
