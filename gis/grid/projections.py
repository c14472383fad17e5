"""Choosing a coordinate reference system, and refusing one that does not suit the country."""

from functools import lru_cache

import numpy as np
import rasterio
import shapely
from affine import Affine
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from rasterio.errors import CRSError, RasterioError

from gis.geometry.longitudes import polygons_of
from gis.geometry.sphere import xyz_km
from gis.land.boundary import Boundary
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Phrase, phrase

WGS84 = CRS.from_epsg(4326)
# Grids in degrees are taken to be on WGS 84. Modern datums are, to within this distance.
SAME_DATUM_KM = 0.02
# A projection may serve this far outside its official area: the next UTM zone, say.
AREA_OF_USE_MARGIN_DEG = 6


@lru_cache(maxsize=16)
def transformer(source: CRS, target: CRS) -> Transformer:
    """East first, north second, whatever the CRS says. One may be shared between threads."""
    return Transformer.from_crs(source, target, always_xy=True)


def choose_crs(name: str | None, boundary: Boundary) -> CRS:
    """The CRS that the user named, if it can show the boundary; EPSG:4326 by default."""
    if name is None:
        return WGS84
    try:
        crs = CRS.from_user_input(name).to_2d()
        if not (flaw := _flaw(crs, boundary)):
            crs, flaw = _as_geotiff_holds_it(crs, boundary)
    except ProjError:
        raise InputError(
            "Unknown CRS '{name}'. Give an EPSG code, such as {suggestion}.",
            name=name,
            suggestion=_suggestion(boundary),
        ) from None
    if flaw:
        raise InputError(
            "The CRS {name} ({full_name}) does not suit {country}: {flaw}. Use {suggestion}, or leave the CRS out for "
            "EPSG:4326.",
            name=name,
            full_name=crs.name,
            country=boundary.name,
            flaw=flaw,
            suggestion=_suggestion(boundary),
        )
    return crs


def _flaw(crs: CRS, boundary: Boundary) -> Phrase | None:
    if not (crs.is_geographic or crs.is_projected):
        return phrase("it is neither a map projection nor longitude and latitude")
    if crs.area_of_use and not _near(crs.area_of_use.bounds, boundary):
        return phrase("it is made for another part of the world ({name})", name=crs.area_of_use.name.rstrip(".")[:80])
    outline = shapely.segmentize(shapely.simplify(shapely.get_exterior_ring(polygons_of(boundary.geometry)), 0.01), 0.5)
    points, ring = shapely.get_coordinates(outline, return_index=True)
    x, y = transformer(WGS84, crs).transform(*points.T)
    if not np.isfinite([x, y]).all():
        return phrase("part of the land is beyond what it can show")
    if crs.is_geographic:
        shift_km = _apart_km(points.T, (x, y)).max()
        return (
            phrase("its degrees are {shift_km:.2f} km from those of WGS 84", shift_km=shift_km)
            if shift_km > SAME_DATUM_KM
            else None
        )
    if not _apart_km(points.T, transformer(crs, WGS84).transform(x, y)).max() < 0.5:
        return phrase("part of the land is beyond what it can show")
    on_map_km = np.hypot(np.diff(x), np.diff(y)) * crs.axis_info[0].unit_conversion_factor / 1000
    torn = (np.diff(ring) == 0) & (on_map_km > 15 * _apart_km(points[1:].T, points[:-1].T) + 1)
    spread = np.ptp(x) * crs.axis_info[0].unit_conversion_factor / 1000 > 30_000 and np.ptp(points[:, 0]) < 200
    return phrase("it cuts the land in two or stretches it beyond use") if torn.any() or spread else None


def _as_geotiff_holds_it(crs: CRS, boundary: Boundary) -> tuple[CRS, Phrase | None]:
    """GeoTIFF's keys can spell out only some projections, but can give the EPSG code of any that has one."""
    points = boundary.points_over(20)
    expected = transformer(WGS84, crs).transform(*points)

    def survives(candidate: CRS) -> bool:
        stored = _through_geotiff(candidate)
        if stored is None:
            return False
        found = transformer(WGS84, stored).transform(*points)
        return np.allclose(found, expected, rtol=0, atol=1e-4 if crs.is_geographic else 10)

    if survives(crs):
        return crs, None
    if (code := crs.to_epsg()) and survives(CRS.from_epsg(code)):
        return CRS.from_epsg(code), None
    return crs, phrase("a GeoTIFF cannot record it, so the rasters would have no CRS")


def _through_geotiff(crs: CRS) -> CRS | None:
    """What a reader finds in a GeoTIFF that was given the CRS, without the file that GDAL would write beside it."""
    cell = {"width": 1, "height": 1, "count": 1, "dtype": "uint8", "transform": Affine.scale(2, -2)}
    try:
        with rasterio.Env(GDAL_PAM_ENABLED=False), rasterio.MemoryFile() as memory:
            memory.open(driver="GTiff", crs=crs, **cell).close()
            with memory.open() as raster:
                stored = CRS.from_user_input(raster.crs) if raster.crs else None
    except (RasterioError, CRSError):
        return None
    return stored if stored and (stored.is_geographic or stored.is_projected) else None


def _apart_km(first: Array | tuple[Array, Array], second: Array | tuple[Array, Array]) -> Array:
    with np.errstate(invalid="ignore"):
        return np.linalg.norm(xyz_km(*first) - xyz_km(*second), axis=-1)


def _near(area_of_use: tuple[float, float, float, float], boundary: Boundary) -> bool:
    west, south, east, north = area_of_use
    turns = np.array([-360, 0, 360])
    areas = shapely.box(west + turns, south, east + 360 * (east < west) + turns, north)
    return bool(shapely.dwithin(areas, boundary.geometry, AREA_OF_USE_MARGIN_DEG).any())


def _suggestion(boundary: Boundary) -> Phrase:
    west, south, east, north = boundary.geometry.bounds
    centre = boundary.geometry.centroid
    if south < -84:
        return phrase("EPSG:3031 (polar stereographic)")
    if east - west > 30:
        return phrase(
            "'+proj=laea +lat_0={y:.0f} +lon_0={x:.0f} +datum=WGS84' (equal area)",
            y=centre.y,
            x=(centre.x + 180) % 360 - 180,
        )
    zone = int((centre.x + 180) % 360 // 6) + 1
    return phrase("EPSG:{code} (UTM zone {zone})", code=(32600 if south + north >= 0 else 32700) + zone, zone=zone)
