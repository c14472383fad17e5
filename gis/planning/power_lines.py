"""The user's power lines and substations: read, filtered by voltage, and laid beside the land to map."""

from dataclasses import dataclass
from typing import Any, Self

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.geometry.longitudes import unwrap
from gis.geometry.sphere import KM_PER_DEGREE
from gis.geometry.vector_sources import VectorSource
from gis.geometry.vectors import area_km2, read_lonlat
from gis.land.boundary import Boundary
from gis.planning.distance import DistanceIndex
from gis.planning.voltage import voltage_field, voltages_kv
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, listed, notice

# A network that comes no nearer to the land than this is another country's.
_FARTHEST_KM = 50
_SHOWN_MARGIN_DEG = 0.5
_LARGEST_SUBSTATION_KM2 = 100  # generous: extracts of a network hold its power plants too


@dataclass(frozen=True)
class PowerLines:
    """Single lines and points in the boundary's frame of longitudes. A substation drawn as an area is its centre."""

    name: str
    shapes: Array
    voltage_kv: Array
    index: DistanceIndex
    notices: list[Notice]

    @classmethod
    def load(cls, source: VectorSource, boundary: Boundary, min_voltage_kv: float | None, field: str | None) -> Self:
        """Lines abroad count like any other: a plant near the border may well be joined to one."""
        features, name = read_lonlat(source, "power lines"), source.name
        _refuse_regions(features.geometry.to_numpy(), name)
        attributes = pd.DataFrame(features.drop(columns=features.geometry.name))
        field = _checked_field(attributes, field, name, needed=min_voltage_kv is not None)
        voltage_kv = voltages_kv(attributes[field]) if field else np.full(len(features), np.nan)
        kept, notices = _high_enough(voltage_kv, min_voltage_kv, name, field)
        shapes, feature = _lines_and_points(features.geometry.to_numpy()[kept], boundary.centre_longitude_deg)

        # Nothing farther out than the land is wide can be the nearest to any of it.
        west, south, east, north = boundary.geometry.bounds
        near = _in_view(shapes, boundary, np.hypot(east - west, north - south) + 1)
        index = DistanceIndex.of(shapes[near]) if near.any() else None
        if index is None or not _reaches(index, shapes[near], boundary):
            raise _elsewhere(name, shapes, boundary)
        return cls(name, shapes[near], voltage_kv[kept][feature][near], index, notices)

    def layers(self, boundary: Boundary) -> dict[str, gpd.GeoDataFrame]:
        """`power_lines` and `substations`, whichever there are near the land, in longitude and latitude."""
        shown, points = _in_view(self.shapes, boundary, _SHOWN_MARGIN_DEG), shapely.get_dimensions(self.shapes) == 0
        return {
            name: gpd.GeoDataFrame({"voltage_kv": self.voltage_kv[kind]}, geometry=self.shapes[kind], crs=4326)
            for name, kind in (("power_lines", shown & ~points), ("substations", shown & points))
            if kind.any()
        }

    def describe(self) -> dict[str, Any]:
        return {
            "file": self.name,
            "features": len(self.shapes),
            "length_km": 2 * float(np.linalg.norm(self.index.half_steps_km, axis=1).sum(dtype=float)),
            "substations": int((shapely.get_dimensions(self.shapes) == 0).sum()),
        }


def _refuse_regions(features: Array, name: str) -> None:
    """The centre of a district, or of a buffer round a line, is no place to connect to."""
    largest = features[shapely.area(features).argmax()]
    if largest.area and (km2 := area_km2(largest)) > _LARGEST_SUBSTATION_KM2:
        raise InputError(
            "{name} holds a polygon of {km2:,.0f} km², too large for a substation. Give the power lines themselves, "
            "or the substations.",
            name=name,
            km2=km2,
        )


def _checked_field(attributes: pd.DataFrame, field: str | None, name: str, *, needed: bool) -> str | None:
    fields = listed([str(column) for column in attributes], most=20) if len(attributes.columns) else "-"
    if field and field not in attributes:
        raise InputError(
            "The power lines file {name} has no field {field}. Set planning.voltage_field to one of: {fields}.",
            name=name,
            field=field,
            fields=fields,
        )
    field = field or voltage_field(attributes)
    if needed and not field:
        raise InputError(
            "planning.min_voltage_kv is set, but no field of {name} is known to hold voltages. Remove it, or set "
            "planning.voltage_field to one of: {fields}.",
            name=name,
            fields=fields,
        )
    return field


def _high_enough(voltage_kv: Array, least_kv: float | None, name: str, field: str | None) -> tuple[Array, list[Notice]]:
    if least_kv is None:
        return np.ones(len(voltage_kv), bool), []
    kept, unknown = voltage_kv >= least_kv, np.isnan(voltage_kv)
    found = listed([f"{kv:g}" for kv in np.unique(voltage_kv[~unknown])[::-1]], most=10) if not unknown.all() else "-"
    if not kept.any():
        raise InputError(
            "Nothing in {name} has {least:g} kV or more. The voltages in its field {field}, in kV, are: {found}. "
            "Lower planning.min_voltage_kv, which is in kV, or set planning.voltage_field.",
            name=name,
            least=least_kv,
            field=field,
            found=found,
        )
    left_out = notice(
        "voltage_filter",
        "{kept:,} of the {total:,} features of {name} have {least:g} kV or more and are used; {unknown:,} with no "
        "voltage {unknown:is|are} left out. The voltages in its field {field}, in kV, are: {found}.",
        kept=int(kept.sum()),
        total=len(kept),
        name=name,
        least=least_kv,
        unknown=int(unknown.sum()),
        field=field,
        found=found,
    )
    return kept, [] if kept.all() else [left_out]


def _lines_and_points(features: Array, centre_deg: float) -> tuple[Array, Array]:
    """Single shapes, each moved by whole turns to within 180° of the centre, and the feature that each is part of."""
    parts, feature = shapely.get_parts(features, return_index=True)
    shapes, part = shapely.get_parts(parts, return_index=True)  # a collection may hold multi-part shapes
    areas = shapely.get_dimensions(shapes) == 2
    shapes[areas] = shapely.centroid(shapes[areas])
    drawn = ~shapely.is_empty(shapes)
    shapes, middle_deg = shapes[drawn], shapely.bounds(shapes[drawn])[:, ::2].mean(axis=1)
    turn_deg = unwrap(middle_deg, centre_deg) - middle_deg
    points, shape = shapely.get_coordinates(shapes[turn_deg != 0], return_index=True)
    points[:, 0] += turn_deg[turn_deg != 0][shape]
    shapes[turn_deg != 0] = shapely.set_coordinates(shapes[turn_deg != 0], points)
    return shapes, feature[part][drawn]


def _in_view(shapes: Array, boundary: Boundary, margin_deg: float) -> Array:
    west, south, east, north = boundary.geometry.bounds
    wide_deg = margin_deg / np.cos(np.radians(min(max(-south, north), 85)))
    left, bottom, right, top = shapely.bounds(shapes).T
    in_longitude = (right >= west - wide_deg) & (left <= east + wide_deg)
    return in_longitude & (top >= south - margin_deg) & (bottom <= north + margin_deg)


def _reaches(index: DistanceIndex, shapes: Array, boundary: Boundary) -> bool:
    if len(shapely.STRtree(shapes).query(boundary.geometry, "intersects")):
        return True
    edge = shapely.get_coordinates(shapely.segmentize(boundary.geometry, 5 / KM_PER_DEGREE))
    return bool(index.nearest(*edge.T)[0].min() <= _FARTHEST_KM)


def _elsewhere(name: str, shapes: Array, boundary: Boundary) -> InputError:
    if not len(shapes):
        return InputError("The power lines file {name} holds only lines of no length. Export it again.", name=name)
    west, south, east, north = shapely.total_bounds(shapes)
    return InputError(
        "The power lines of {name} lie around latitude {latitude:.1f}, longitude {longitude:.1f}, more than {km} km "
        "from {land}. Check that this is the right file, that its CRS is right, and that latitude and longitude are "
        "not swapped.",
        name=name,
        latitude=(south + north) / 2,
        longitude=float(unwrap((west + east) / 2, 0)),
        km=_FARTHEST_KM,
        land=boundary.name,
    )
