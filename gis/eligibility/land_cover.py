"""What covers the land: the user's own map where there is one, and NASA's MODIS map of 2019 elsewhere."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from rasterio.windows import Window

from gis.eligibility.legends import LEGENDS, Legend, all_of
from gis.eligibility.pixels import values_at, values_on
from gis.eligibility.settings import LandSettings
from gis.grid.grid import Grid
from gis.grid.projections import WGS84
from gis.land.boundary import Boundary
from gis.raster.mosaics import Mosaic, open_mosaics
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, listed, notice

LAND_COVER = Path(__file__).parent / "data" / "land_cover.tif"
_LEAST_COVER = 0.05
_MOSTLY_WATER = notice(
    "mostly_water",
    "By the built-in land cover, most of the mapped area is water, and so not eligible. Check the boundary; for "
    "floating plants or new land, set exclude_water = false in [planning].",
)


@dataclass(frozen=True)
class _Map:
    """`shares` has a row for each rule and a column for each of `classes`, then one of zeros for any other value."""

    rasters: list[Mosaic]
    classes: Array
    shares: Array

    @classmethod
    def of(cls, rasters: list[Mosaic], by_rule: dict[str, dict[int, float]], rules: list[str]) -> "_Map":
        classes = sorted({value for rule in rules for value in by_rule.get(rule, {})})
        shares = np.array([[by_rule.get(rule, {}).get(value, 0) for value in [*classes, -1]] for rule in rules], "f4")
        # A class that is listed under two rules is removed once.
        shares = np.diff(np.minimum(shares.cumsum(axis=0), 1), axis=0, prepend=np.float32(0))
        return cls(rasters, np.array([*classes, np.inf], np.float32), shares)

    def shares_of(self, values: Array) -> Array:
        at = np.minimum(np.searchsorted(self.classes, values), len(self.classes) - 1)
        return self.shares.take(np.where(self.classes[at] == values, at, -1), axis=1)


@dataclass(frozen=True)
class LandCover:
    maps: list[_Map]
    notices: list[Notice] = field(default_factory=list)

    @classmethod
    def open(cls, settings: LandSettings, boundary: Boundary) -> "LandCover":
        rules = settings.cover_rules
        built_in = _Map.of(open_mosaics(LAND_COVER), LEGENDS["igbp"].shares, rules)
        if isinstance(settings.land_cover, str):
            if settings.land_cover_classes or settings.land_cover_legend:
                raise InputError("The classes of a land cover are set in [planning], but no `land_cover` file is.")
            classes = values_at(built_in.rasters, *boundary.points_over(), WGS84)
            drowned = "water" in rules and np.isin(classes, list(LEGENDS["igbp"].shares["water"])).mean() > 0.5
            return cls([built_in], [_MOSTLY_WATER] * bool(drowned))
        rasters = open_mosaics(settings.land_cover)
        values = values_at(rasters, *boundary.points_over(), WGS84)
        shares, notices = _shares_by_rule(settings, rasters[0], _checked_cover(values, rasters[0], boundary))
        if (missing := np.isnan(values).mean()) > 0.02:
            notices.append(
                notice(
                    "land_cover_partial",
                    "The land cover {file} has no class for about {share:.0f} % of the land. The built-in one is "
                    "used there.",
                    file=rasters[0].path.name,
                    share=100 * missing,
                )
            )
        return cls([_Map.of(rasters, shares, rules), built_in], notices)

    @property
    def pixel_km(self) -> float:
        return min(raster.cell_size_km for each in self.maps for raster in each.rasters)

    def shares(self, grid: Grid, window: Window) -> Array:
        """(rules, h, w): the share that each rule takes of the class at the centre of each cell."""
        own, *others = self.maps
        values = values_on(own.rasters, grid, window)
        shares, missing = own.shares_of(values), np.isnan(values)
        for other in others if missing.any() else ():
            shares[:, missing] = other.shares_of(values_on(other.rasters, grid, window)[missing])
        return shares


def _checked_cover(values: Array, raster: Mosaic, boundary: Boundary) -> set[float]:
    """The classes that are found on the land."""
    if np.isfinite(values).mean() < _LEAST_COVER:
        raise InputError(
            "The land cover {path} misses {country}. Check its CRS, and give the tiles that cover the land.",
            path=raster.path,
            country=boundary.name,
        )
    return set(values[np.isfinite(values)].tolist())


def _shares_by_rule(
    settings: LandSettings, raster: Mosaic, found: set[float]
) -> tuple[dict[str, dict[int, float]], list[Notice]]:
    own = {str(rule): all_of(*classes) for rule, classes in settings.land_cover_classes.items()}
    named = LEGENDS[settings.land_cover_legend] if settings.land_cover_legend else _legend_named_by(raster)
    if own and not settings.land_cover_legend:
        return own, []
    legend = named or LEGENDS["worldcover"]
    # Zero is the sea, or no data, in maps that have no such class.
    if strange := sorted(found - legend.classes - {0}):
        raise InputError(
            "{path} holds values that are no classes of {legend}: {values}. In [planning], set land_cover_legend to "
            "one of {legends}, or list its classes: land_cover_classes = {{ water = [1], forest = [2, 3] }}.",
            path=raster.path,
            legend=legend.title,
            values=listed([f"{value:g}" for value in strange]),
            legends=", ".join(f'"{name}"' for name in LEGENDS),
        )
    assumed = notice(
        "land_cover_assumed",
        "The classes of {file} are taken for ESA WorldCover's (10 trees, 50 built-up, 80 water). If they are, set "
        'land_cover_legend = "worldcover" in [planning]; if not, list them in land_cover_classes.',
        file=raster.path.name,
    )
    return legend.shares | own, [] if named else [assumed]


def _legend_named_by(raster: Mosaic) -> Legend | None:
    """The product that the names of the files, or their tags, speak of."""
    with raster.opened() as file:
        words = " ".join([*(Path(name).name for name in file.files if name != raster.source), raster.path.name])
        words += " ".join(file.tags().values())
    return next((legend for legend in LEGENDS.values() if re.search(legend.mark, words, re.IGNORECASE)), None)
