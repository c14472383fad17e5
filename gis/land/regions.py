"""Naming administrative regions, and fitting them to an outline that was drawn by someone else."""

import re
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.geometry.longitudes import polygons_of
from gis.geometry.vectors import area_km2, read_polygons
from gis.land.boundary import Boundary
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, listed, notice, phrase

# Two drawings of one border are seldom further apart than this (5 km), and leave little land between them.
SLIVER_DEG = 0.045
SLIVER_SHARE = 0.25
_NAME_LIKE = re.compile(r"name|nom|r[eé]gion|province|district|canton|state|^adm\d_(fr|en|es|pt)$", re.IGNORECASE)
_CODE_LIKE = re.compile(r"code|(^|_)(g?id|iso|cd)(_|$)|id$", re.IGNORECASE)


def load_regions(
    path: Path, boundary: Boundary, name_field: str | None = None
) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    """Named regions that share out the boundary, in its frame: region, geometry."""
    features = read_polygons(path, "regions")
    names, naming = _region_names(features, name_field, path)
    regions, fitting = _fit_regions(names, [boundary.in_frame(shape) for shape in features.geometry], boundary, path)
    return regions, naming + fitting


def _region_names(features: gpd.GeoDataFrame, field: str | None, path: Path) -> tuple[list[str], list[Notice]]:
    """The name of each feature, from the field asked for or else from the likeliest."""
    fields = pd.DataFrame(features.drop(columns=features.geometry.name))
    if field is not None and field not in fields:
        raise InputError(
            "The regions file {path} has no field '{field}'. Set region_name_field to one of: {fields}.",
            path=path,
            field=field,
            fields=", ".join(fields) or phrase("(it has no fields)"),
        )
    chosen = field or _likeliest_name_field(fields)
    values = fields[chosen] if chosen else [None] * len(fields)
    names = [("" if pd.isna(value) else str(value).strip()) or f"#{row}" for row, value in enumerate(values, 1)]
    if field or (chosen and _NAME_LIKE.search(chosen)):
        return names, []
    return names, [
        notice(
            "region_names",
            "No field of {file} looks like a name, so the regions are called {names}. Set region_name_field.",
            file=path.name,
            names=listed(names, 3),
        )
    ]


def _fit_regions(
    names: list[str], shapes: list[shapely.Geometry], boundary: Boundary, path: Path
) -> tuple[gpd.GeoDataFrame, list[Notice]]:
    """One shape for each name, cut to the boundary, with the slivers along the border shared out."""
    regions = gpd.GeoDataFrame({"region": names}, geometry=shapes, crs=4326).dissolve("region").reset_index()
    whole = regions.geometry.to_numpy()
    inside = np.array([_areas_only(shape) for shape in shapely.intersection(whole, boundary.geometry)])
    kept = _belongs(inside, whole, boundary.geometry)
    if not kept.any():
        raise InputError(
            "No region of {path} lies in {country}. Check the country, and the CRS of the file in QGIS.",
            path=path,
            country=boundary.name,
        )
    covered = shapely.union_all(inside[kept])
    if shapely.area(inside[kept]).sum() > 1.02 * covered.area:
        raise InputError(
            "The regions of {path} overlap, so land would be counted twice. Keep one administrative level in the file.",
            path=path,
        )
    fitted, uncovered = _share_slivers(inside[kept], covered, boundary.geometry)
    notices = _fitting_notices(list(regions.region[~kept]), area_km2(uncovered) / area_km2(boundary.geometry), path)
    return gpd.GeoDataFrame({"region": regions.region[kept].to_numpy()}, geometry=fitted, crs=4326), notices


def _likeliest_name_field(fields: pd.DataFrame) -> str | None:
    def merit(field: str) -> tuple[bool, int]:
        distinct = fields[field].nunique()
        names_them = bool(_NAME_LIKE.search(field)) and (distinct > 1 or len(fields) == 1)
        return names_them, distinct

    texts = [field for field in fields if pd.api.types.is_string_dtype(fields[field].dropna())]
    texts = [field for field in texts if fields[field].nunique() >= min(2, len(fields))]
    return max([field for field in texts if not _CODE_LIKE.search(field)] or texts, key=merit, default=None)


def _areas_only(geometry: shapely.Geometry | Array) -> shapely.MultiPolygon:
    return shapely.MultiPolygon(list(polygons_of(geometry)))


def _belongs(inside: Array, whole: Array, outline: shapely.Geometry) -> Array:
    """False for a neighbouring country's region, which reaches in by a sliver at most."""
    area = shapely.area(inside)
    belongs = (area > 0.1 * shapely.area(whole)) | (area > 0.1 * outline.area)
    belongs[~belongs] = ~shapely.is_empty(shapely.buffer(inside[~belongs], -SLIVER_DEG))
    return belongs


def _share_slivers(regions: Array, covered: shapely.Geometry, outline: shapely.Geometry) -> tuple[Array, Array]:
    """The regions with the slivers next to them, and the land that is still in none."""
    gaps = polygons_of(outline.difference(covered))
    if not len(gaps):
        return regions, gaps
    # A wide gap is a missing region. So are the gaps of a file that leaves much of the land out.
    sliver = shapely.is_empty(shapely.buffer(shapely.simplify(gaps, SLIVER_DEG / 20), -SLIVER_DEG, quad_segs=2))
    sliver &= shapely.area(gaps) < SLIVER_SHARE * outline.area
    sliver[sliver] = ~_is_missing_region(gaps[sliver], outline)
    pieces = np.concatenate([gaps[:0], *(_short_pieces(gap) for gap in gaps[sliver])])
    nearby = 10 * SLIVER_DEG if covered.area > (1 - SLIVER_SHARE) * outline.area else SLIVER_DEG
    rough = shapely.simplify(regions, SLIVER_DEG / 50)
    piece, region = shapely.STRtree(rough).query_nearest(shapely.point_on_surface(pieces), nearby, all_matches=False)
    grown = [shapely.union_all([shape, *pieces[piece[region == index]]]) for index, shape in enumerate(regions)]
    return np.array([_areas_only(shape) for shape in grown]), np.append(gaps[~sliver], np.delete(pieces, piece))


def _is_missing_region(gaps: Array, outline: shapely.Geometry) -> Array:
    """Narrow gaps that are still no sliver: compact and sizeable, like a capital district or a small country's part."""
    area = shapely.area(gaps)
    compact = area > 0.25 * np.pi * shapely.minimum_bounding_radius(gaps) ** 2
    inland = ~shapely.dwithin(gaps, outline.boundary, 1e-9)
    return compact & ((area > 0.03 * outline.area) | (inland & (area > (SLIVER_DEG / 4) ** 2)))


def _short_pieces(gap: shapely.Polygon) -> Array:
    """A sliver may run along several regions, so it is cut across until its pieces are short."""
    west, south, east, north = gap.bounds
    if max(east - west, north - south) <= 2 * SLIVER_DEG:
        return np.array([gap])
    if east - west > north - south:
        halves = shapely.box([west, (west + east) / 2], south, [(west + east) / 2, east], north)
    else:
        halves = shapely.box(west, [south, (south + north) / 2], east, [(south + north) / 2, north])
    parts = polygons_of(shapely.intersection(gap, halves))
    return np.concatenate([parts[:0], *(_short_pieces(part) for part in parts)])


def _fitting_notices(outside: list[str], uncovered_share: float, path: Path) -> list[Notice]:
    notices = []
    if outside:
        notices.append(
            notice(
                "regions_outside",
                "These regions of {file} lie outside the mapped land and are left out: {names}.",
                file=path.name,
                names=listed(outside),
            )
        )
    if uncovered_share > 0.0005:
        notices.append(
            notice(
                "regions_partial",
                "The regions of {file} leave out {share:.1f} % of the land, so they do not add up to the whole.",
                file=path.name,
                share=100 * uncovered_share,
            )
        )
    return notices
