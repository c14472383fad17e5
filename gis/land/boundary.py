"""The outline of the land to map."""

from dataclasses import dataclass, replace
from functools import cached_property

import geopandas as gpd
import numpy as np
import shapely
from scipy.spatial import KDTree

from gis.geometry.longitudes import in_one_piece, polygons_of, shift_near, unwrap
from gis.geometry.sphere import KM_PER_DEGREE, xyz_km
from gis.geometry.vector_files import split_layer
from gis.geometry.vector_sources import Features, VectorSource
from gis.geometry.vectors import area_km2, read_polygons
from gis.land import countries
from gis.land.countries import Country
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, Phrase, notice, phrase, verbatim

# A part of a country stays on the map if a station is this near, or if other land that stays is.
STATION_REACH_KM = 500
STRAIT_KM = 300
# Two drawings of one border are seldom further apart than this (5 km).
SLIVER_DEG = 0.045
_TURNS = np.array([-360, 0, 360])


@dataclass(frozen=True)
class Boundary:
    """A valid outline in longitude and latitude. Across 180° its longitudes run on past 180."""

    name: Phrase
    iso3: str | None
    geometry: shapely.Geometry
    credit: str

    @property
    def centre_longitude_deg(self) -> float:
        west, _, east, _ = self.geometry.bounds
        return (west + east) / 2

    def unwrap(self, longitude_deg: Array) -> Array:
        """Any longitudes, in the outline's frame."""
        return unwrap(longitude_deg, self.centre_longitude_deg)

    def in_frame(self, geometry: shapely.Geometry) -> shapely.Geometry:
        """Any geometry in longitude and latitude, in the outline's frame."""
        return shift_near(geometry, self.centre_longitude_deg)

    def distance_km(self, longitude_deg: Array, latitude_deg: Array, reach_km: float = np.inf) -> Array:
        """How far points lie outside the outline; 0 inside. Beyond `reach_km` they count as half the globe away."""
        longitude, latitude = np.broadcast_arrays(self.unwrap(longitude_deg), np.asarray(latitude_deg, dtype=float))
        distance = np.where(np.isfinite(longitude + latitude), 0.0, np.nan)
        outside = (distance == 0) & ~shapely.intersects_xy(self.geometry, longitude, latitude)
        if outside.any():
            chord, _ = self._edge.query(xyz_km(longitude[outside], latitude[outside]), distance_upper_bound=reach_km)
            diameter = KM_PER_DEGREE * 360 / np.pi
            distance[outside] = diameter * np.arcsin(np.minimum(chord / diameter, 1))
        return distance

    def is_within(self, km: float, longitude_deg: Array, latitude_deg: Array) -> Array:
        """Whether points lie inside the outline or so near it. For far points, it is much quicker than the distance."""
        return self.distance_km(longitude_deg, latitude_deg, reach_km=km) <= km

    @cached_property
    def _edge(self) -> KDTree:
        spacing_deg = max(self.geometry.length / 50_000, 0.002)
        return KDTree(_edge_xyz_km(self.geometry, spacing_deg), balanced_tree=False)

    def points_over(self, count: int = 400) -> tuple[Array, Array]:
        """The longitudes and latitudes of about `count` points spread over the land, however scattered its islands."""
        step = np.sqrt(self.geometry.area / count)
        points = [shapely.get_coordinates(self.geometry.point_on_surface())]
        for part in shapely.get_parts(self.geometry):
            west, south, east, north = np.array(part.bounds) / step
            x, y = np.meshgrid(np.arange(np.ceil(west), east) * step, np.arange(np.ceil(south), north) * step)
            points.append(np.stack([x, y], -1)[shapely.contains_xy(part, x, y)])
        longitude, latitude = np.concatenate(points).T
        return longitude, latitude

    @cached_property
    def countries(self) -> list[Country]:
        """The countries that the land lies in, the main one first. A neighbour's odd corner does not count."""
        if self.iso3:
            return [country for country in countries.countries() if country.iso3 == self.iso3]
        west, south, east, north = self.geometry.bounds
        views = shapely.box(west + _TURNS, south, east + _TURNS, north)
        near = [each for each in countries.countries() if shapely.intersects(views, shapely.box(*each.bounds)).any()]
        rough = shapely.simplify(self.geometry, (east - west + north - south) / 5000)
        whole = countries.outlines(near)
        clipped = ([shapely.clip_by_rect(outline, *view.bounds) for view in views] for outline in whole)
        seen = [
            shapely.union_all(shapely.make_valid(parts, method="structure", keep_collapsed=False)) for parts in clipped
        ]
        shared = shapely.intersection(list(map(self.in_frame, seen)), rough)
        areas = shapely.area(shared)
        wide = ~shapely.is_empty(shapely.buffer(shared, -SLIVER_DEG, quad_segs=1))
        real = areas > np.where(wide, 0.02, 0.25) * areas.sum()
        real |= areas > 0.5 * shapely.area(whole)
        return [near[at] for at in np.argsort(-areas) if real[at]]


def load_country(name: str) -> Boundary:
    """A country's Natural Earth outline, by its English or French name or its ISO code."""
    country = countries.find_country(name)
    (outline,) = countries.outlines([country])
    return Boundary(country.name, country.iso3, in_one_piece(outline), countries.CREDIT)


def country_holding(longitude_deg: Array, latitude_deg: Array) -> Boundary | None:
    """The country in which most of the points lie, if any lies in one."""
    points = shapely.STRtree(shapely.points(unwrap(longitude_deg, 0), latitude_deg))
    near = [country for country in countries.countries() if len(points.query(shapely.box(*country.bounds)))]
    counts = [len(points.query(outline, "contains")) for outline in countries.outlines(near)]
    return load_country(near[np.argmax(counts)].en) if any(counts) else None


def load_boundary(source: VectorSource) -> Boundary:
    """All the polygons of a vector layer as one outline, named after its file."""
    outline = in_one_piece(read_polygons(source, "boundary").union_all())
    title = source.title if isinstance(source, Features) else split_layer(source)[0].stem
    return Boundary(verbatim(str(title)) if title else phrase("Study area"), None, outline, f"Outline: {source.name}")


def near_stations(boundary: Boundary, longitude_deg: Array, latitude_deg: Array) -> tuple[Boundary, list[Notice]]:
    """The boundary without its overseas parts that are far from every station."""
    parts = polygons_of(boundary.geometry)
    if len(parts) == 1 or not len(longitude_deg):
        return boundary, []
    kept = _parts_within_reach(parts, boundary.unwrap(longitude_deg), np.asarray(latitude_deg, dtype=float))
    if kept.all() or not kept.any():
        return boundary, []
    left_out = notice(
        "territories_left_out",
        "Outlying land more than {reach} km from every station is left off the map: {area:,.0f} km² in {count} "
        "{count:part|parts}. Add stations there to map it.",
        reach=STATION_REACH_KM,
        area=max(area_km2(shapely.multipolygons(parts[~kept])), 1),
        count=int((~kept).sum()),
    )
    return replace(boundary, geometry=in_one_piece(shapely.multipolygons(parts[kept]))), [left_out]


def neighbours(boundary: Boundary) -> gpd.GeoDataFrame:
    """The other countries in view, cut to the boundary's box widened by half on each side: name_en, name_fr."""
    west, south, east, north = boundary.geometry.bounds
    margin = max(east - west, north - south, 1) / 2
    view = shapely.box(west - margin, south - margin, east + margin, north + margin)
    others = [country for country in countries.countries() if not boundary.iso3 or country.iso3 != boundary.iso3]
    pieces: dict[tuple[str, str], list[shapely.Geometry]] = {}
    for turn in _TURNS:
        offset = np.array([turn, 0, turn, 0])
        seen = [country for country in others if view.intersects(shapely.box(*(country.bounds + offset)))]
        for country, outline in zip(seen, countries.outlines(seen), strict=True):
            moved = shapely.transform(outline, offset[:2].__add__)
            pieces.setdefault((country.en, country.fr), []).extend(polygons_of(moved.intersection(view)))
    rows = [(*names, shapely.union_all(parts)) for names, parts in pieces.items() if parts]
    return gpd.GeoDataFrame(rows, columns=["name_en", "name_fr", "geometry"], geometry="geometry", crs=4326)


def _parts_within_reach(parts: Array, longitude_deg: Array, latitude_deg: Array) -> Array:
    edges = [_edge_xyz_km(part, spacing_deg=0.2) for part in shapely.simplify(parts, 0.05)]
    points = np.concatenate(edges)
    part_of_point = np.repeat(np.arange(len(parts)), [len(edge) for edge in edges])
    kept = np.zeros(len(parts), dtype=bool)
    kept[shapely.STRtree(shapely.points(longitude_deg, latitude_deg)).query(parts, "intersects")[0]] = True
    kept[part_of_point[_nearest_km(points, xyz_km(longitude_deg, latitude_deg)) < STATION_REACH_KM]] = True
    added = kept.copy()
    while added.any() and not kept.all():
        waiting = ~kept[part_of_point]
        near = _nearest_km(points[waiting], points[added[part_of_point]]) < STRAIT_KM
        added = np.isin(np.arange(len(parts)), part_of_point[waiting][near])
        kept |= added
    return kept


def _edge_xyz_km(geometry: shapely.Geometry, spacing_deg: float) -> Array:
    return xyz_km(*shapely.get_coordinates(shapely.segmentize(geometry.boundary, spacing_deg)).T)


def _nearest_km(points: Array, targets: Array) -> Array:
    return KDTree(targets, balanced_tree=False).query(points)[0]
