"""Administrative regions, built in or the user's own, fitted to an outline that was drawn by someone else."""

from collections.abc import Iterable

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.geometry.longitudes import polygons_of
from gis.geometry.vector_sources import VectorChoice, VectorSource
from gis.geometry.vectors import area_km2, read_polygons
from gis.land.boundary import SLIVER_DEG, Boundary
from gis.land.countries import outlines
from gis.land.provinces import provinces_around
from gis.land.region_names import region_names
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, listed, notice

# Two drawings of one border leave less of the land than this between them.
SLIVER_SHARE = 0.25


def load_regions(
    source: VectorChoice, boundary: Boundary, name_field: str | None = None
) -> tuple[gpd.GeoDataFrame | None, list[Notice]]:
    """Named regions that share out the boundary, in its frame: region, geometry. None if there are none."""
    if isinstance(source, str):
        return _provinces(boundary) if source == "builtin" else None, []
    features = read_polygons(source, "regions")
    names, notices = region_names(features, name_field, source)
    regions = _by_name(names, [boundary.in_frame(shape) for shape in features.geometry])
    inside = _inside(regions.geometry.to_numpy(), boundary)
    kept = _belongs(inside, regions.geometry.to_numpy(), boundary.geometry)
    if not kept.any():
        raise InputError(
            "No region of {path} lies in {country}. Check the country, and the CRS of the file in QGIS.",
            path=source,
            country=boundary.name,
        )
    regions, inside = regions[kept].reset_index(drop=True), inside[kept]
    covered = shapely.union_all(inside)
    if shapely.area(inside).sum() > 1.02 * covered.area:
        raise InputError(
            "The regions of {path} overlap, so land would be counted twice. Keep one administrative level in the file.",
            path=source,
        )
    regions.geometry, uncovered = _share_slivers(inside, covered, boundary.geometry)
    outside = sorted(set(names) - set(regions["region"]))
    notices += _fitting_notices(outside, area_km2(uncovered) / area_km2(boundary.geometry), source)
    return regions, [*_layer_notices(features.attrs.get("layer"), source), *notices]


def _provinces(boundary: Boundary) -> gpd.GeoDataFrame | None:
    provinces = _by_name(*provinces_around(boundary))
    inside = _inside(provinces.geometry.to_numpy(), boundary)
    kept = shapely.area(inside) > 0
    if boundary.iso3 is None and kept.sum() > 1:
        # The outline is someone else's. A province is judged by its own land, not by its reach out to sea.
        land = shapely.union_all([boundary.in_frame(outline) for outline in outlines(boundary.countries)])
        whole = shapely.intersection(provinces.geometry.to_numpy()[kept], land)
        kept[kept] = _belongs(_inside(whole, boundary), whole, boundary.geometry)
        if kept.any():
            inside[kept], _ = _share_slivers(inside[kept], shapely.union_all(inside[kept]), boundary.geometry)
    return provinces.set_geometry(inside, crs=4326)[kept].reset_index(drop=True) if kept.sum() > 1 else None


def _by_name(names: list[str], shapes: Iterable[shapely.Geometry]) -> gpd.GeoDataFrame:
    """One shape for each name, in the order of the names."""
    regions = gpd.GeoDataFrame({"region": pd.Series(names, dtype=str)}, geometry=list(shapes), crs=4326)
    return regions.sort_values("region") if regions["region"].is_unique else regions.dissolve("region").reset_index()


def _inside(shapes: Array, boundary: Boundary) -> Array:
    return np.array([_areas_only(shape) for shape in shapely.intersection(shapes, boundary.geometry)], object)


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


def _layer_notices(layer: str | None, source: VectorSource) -> list[Notice]:
    if layer is None or layer == "regions":
        return []
    told = notice(
        "regions_layer",
        "{file} has several layers, and the regions are those of {layer}. For another, add |layername=NAME to "
        "its path, and put the whole in quotes.",
        file=source.name,
        layer=layer,
    )
    return [told]


def _fitting_notices(outside: list[str], uncovered_share: float, source: VectorSource) -> list[Notice]:
    notices = []
    if outside:
        notices.append(
            notice(
                "regions_outside",
                "These regions of {file} lie outside the mapped land and are left out: {names}.",
                file=source.name,
                names=listed(outside),
            )
        )
    if uncovered_share > 0.0005:
        notices.append(
            notice(
                "regions_partial",
                "The regions of {file} leave out {share:.1f} % of the land, so they do not add up to the whole.",
                file=source.name,
                share=100 * uncovered_share,
            )
        )
    return notices
