"""One map on a sheet: land and sea, a raster or polygons, borders, labels, graticule and scale bar."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D

from gis.geometry.longitudes import polygons_of
from outputs.figures.geography import Box, Geography
from outputs.figures.sheet import CM_PER_POINT, DISC_CM, Sheet, text_width_cm
from outputs.figures.style import INK, MUTED
from sunzone_base.arrays import Array
from sunzone_base.languages import Lang
from sunzone_base.messages import format_number

SEA, LAND = "#e6eff5", "#f3f2ef"
_MARGIN = 1.1  # the view is at least this many times as wide and as high as the country
_LONGEST_LABEL = 28
_ISLET_CM2 = 0.005
_ON_EDGE_CM = 1e-6
_PLAIN_OUTLINE = 8  # its length over the root of its area
_TOWNS_APART_CM = 1.3
_NAME_OFFSETS_CM = ((0.23, 0.13), (0.38, 0.28))  # up and sideways: close, or clear of a disc
_MOST_NUMBERS = 30
_MOST_VERTICES = 20_000  # more would make the SVG and the PDF heavy
_AROUND = np.array([(np.cos(angle), np.sin(angle)) for angle in np.radians([45, 135, 315, 225, 90, 270, 0, 180])])
TOWN_MARKER: dict[str, Any] = {"linestyle": "", "marker": "s", "ms": 3, "mfc": INK, "mec": "white", "mew": 0.4}


def path_of(shapes: shapely.Geometry | Array) -> Path:
    """Polygons as one path, holes included."""
    rings = shapely.get_rings(shapely.orient_polygons(polygons_of(shapes)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    codes = np.full(len(points), Path.LINETO, dtype=Path.code_type)
    codes[np.diff(ring, prepend=-1) > 0] = Path.MOVETO
    codes[np.diff(ring, append=len(rings)) > 0] = Path.CLOSEPOLY
    return Path(points, codes)


def shortened(name: str, most: int = _LONGEST_LABEL) -> str:
    """A name on one line, cut to fit a figure."""
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most - 1]}…"


def degrees_label(value: float, hemispheres: str, lang: Lang) -> str:
    """`hemispheres` is NS or EW."""
    value = round((value + 180) % 360 - 180, 6)
    letter = "" if value in (0, -180) else hemispheres[int(value < 0)]
    return f"{format_number(abs(value), 'g', lang)}°{letter.replace('W', 'O') if lang == 'fr' else letter}"


class Panel:
    """The country, centred in a frame whose corners are given in centimetres of the sheet."""

    def __init__(self, sheet: Sheet, geography: Geography, frame: Box) -> None:
        self.sheet, self.geography, self.frame = sheet, geography, frame
        corners_cm, corners_km = np.reshape(frame, (2, 2)), np.reshape(geography.bounds, (2, 2))
        self.cm_per_km = float(min(np.ptp(corners_cm, axis=0) / np.ptp(corners_km, axis=0))) / _MARGIN
        centred = Affine2D().translate(*-corners_km.mean(axis=0))
        self.to_cm = centred.scale(self.cm_per_km).translate(*corners_cm.mean(axis=0))
        self.view: Box = tuple(self.to_cm.inverted().transform(corners_cm).ravel())
        self._outline = self._light(geography.outline)
        self._taken: list[Box] = []

    def shape(self, shapes: shapely.Geometry | Array, zorder: float, **style: Any) -> PathPatch:
        path = self.to_cm.transform_path(path_of(shapes))
        patch = PathPatch(path, zorder=zorder, clip_on=False, joinstyle="round", **{"fc": "none", "lw": 0, **style})
        self.sheet.axes.add_artist(patch)
        return patch

    def fill(self, shapes: shapely.Geometry | Array, colour: str) -> None:
        """Polygons, cut at the country's border."""
        self._clip(self.shape(shapes, 3, fc=colour, ec=colour, lw=0.3))

    def picture(self, rgba: Array) -> None:
        """An image that covers the country's bounds, cut at its border."""
        (left, bottom), (right, top) = self.to_cm.transform(np.reshape(self.geography.bounds, (2, 2)))
        extent = (left, right, bottom, top)
        self._clip(self.sheet.axes.imshow(rgba, extent=extent, aspect="auto", interpolation="none", zorder=3))
        self._islets(rgba)

    def _islets(self, rgba: Array) -> None:
        """In a country of atolls, each island too small to print becomes a dot of its colour."""
        parts = np.array(polygons_of(self.geography.outline))
        islets = parts[shapely.area(parts) * self.cm_per_km**2 < _ISLET_CM2]
        if shapely.area(islets).sum() < self.geography.outline.area / 3:
            return
        points = shapely.get_coordinates(shapely.point_on_surface(islets))
        left, _, _, top = self.geography.bounds
        columns, rows = (np.abs(points - [left, top]) / self.geography.size_km * rgba.shape[1::-1]).astype(int).T
        x, y = self.to_cm.transform(points).T
        self.sheet.axes.scatter(x, y, s=9, c=rgba[rows, columns] / 255, edgecolors=INK, linewidths=0.2, zorder=6.5)

    def border(self, width: float = 0.8) -> None:
        """Thinner round fjords and islets, which a full line would blot out."""
        intricacy = self.geography.outline.length / np.sqrt(self.geography.outline.area)
        self.shape(self._outline, 6, ec=INK, lw=width * float(np.clip(_PLAIN_OUTLINE / intricacy, 0.35, 1)))

    def region_borders(self) -> None:
        regions = self.geography.regions.geometry.to_numpy()
        if len(regions):
            self.shape(self._light(regions), 5, ec=INK, lw=0.35 if len(regions) < 80 else 0.15, alpha=0.55)

    def surroundings(self) -> None:
        """Sea, neighbouring countries, graticule and scale bar."""
        self.shape(shapely.box(*self.view), 0, fc=SEA)
        others = self.geography.neighbours(self.view)
        self.shape(self._light(others.geometry.to_numpy()), 1, fc=LAND, ec="#c4c8cc", lw=0.4)
        self.shape(self._outline, 2, fc="#dcdcdc")
        self.shape(shapely.box(*self.view), 6, ec="#9aa4ad", lw=0.5)
        self.graticule()
        self.scale_bar(*self._free_corner())

    def graticule(self) -> None:
        """Meridians and parallels, labelled where they meet the lower and the left edge."""
        west, south, east, north = self.geography.bounds_deg(self.view)
        left, bottom, right, top = self.frame
        lines = []
        for value in _round_degrees(west, east, (right - left) / 1.9):
            lines.append(self._graticule_line(np.full(90, value), np.linspace(south - 1, north + 1, 90).clip(-89, 89)))
            for x, y in shapely.get_coordinates(lines[-1]):
                if abs(y - bottom) < _ON_EDGE_CM and left + 0.2 < x < right - 0.3:
                    label = degrees_label(value, "EW", self.sheet.lang)
                    self.sheet.text(x, y - 0.2, label, 6.5, color=MUTED, ha="center")
        for value in _round_degrees(south, north, (top - bottom) / 1.6):
            lines.append(self._graticule_line(np.linspace(west - 1, east + 1, 90), np.full(90, value)))
            for x, y in shapely.get_coordinates(lines[-1]):
                if abs(x - left) < _ON_EDGE_CM and bottom + 0.3 < y < top - 0.3:
                    label = degrees_label(value, "NS", self.sheet.lang)
                    self.sheet.text(x - 0.17, y, label, 6.5, color=MUTED, ha="center", rotation=90)
        self.sheet.line(*_pen_path(lines).T, color=INK, alpha=0.2, linewidth=0.3, zorder=4)

    def lines(self, lines_km: Array, **style: Any) -> None:
        """Cut at the frame."""
        points = self.to_cm.transform(_pen_path(shapely.clip_by_rect(self._light(lines_km), *self.view)))
        self.sheet.line(*points.T, zorder=6.2, rasterized=len(points) > _MOST_VERTICES, **style)

    def scale_bar(self, x: float, y: float) -> None:
        """From a point of the sheet, rightwards."""
        length_km = self._round_length_km()
        end = x + length_km * self.cm_per_km
        self.sheet.boxes([(x - 0.12, y - 0.1, end + 0.12, y + 0.48)], ["#ffffffb0"])
        self.sheet.line([x, x, end, end], [y + 0.1, y, y, y + 0.1], color=INK, linewidth=0.8)
        label = f"{format_number(length_km, ',g', self.sheet.lang)} km"
        self.sheet.text((x + end) / 2, y + 0.27, label, 7, ha="center")
        self._taken.append((x, y, end, y + 0.5))

    def stations(self, stations: pd.DataFrame, fill: str, size: float) -> None:
        self.points(stations[["x", "y"]].to_numpy(), fill, size)

    def points(self, points_km: Array, fill: str, size: float, marker: str = "o") -> None:
        """Those that lie in the frame."""
        x, y = self.to_cm.transform(points_km).T
        shown = shapely.contains_xy(shapely.box(*self.frame), x, y)
        self.sheet.dots(x[shown], y[shown], fill, size, marker)

    def number_places(self, places: pd.DataFrame, colour: str) -> None:
        """Each place's rank on a disc. A disc with no room moves aside on a leader; the later places are dots."""
        self.stations(places, colour, 2.6)
        discs, labels, leaders = [], [], []
        points = self.to_cm.transform(places[["x", "y"]].to_numpy()[:_MOST_NUMBERS])
        for point, rank in zip(points, places["rank"], strict=False):
            aside = np.vstack([point + step * DISC_CM * _AROUND for step in (1.2, 2, 2.8)])
            abroad = ~shapely.contains_xy(self._outline, *self._to_km(aside).T)
            nearest_first = np.argsort(np.hypot(*(aside - point).T).round(2) + DISC_CM * abroad, kind="stable")
            if spot := self._claim([point, *aside[nearest_first]], DISC_CM / 2, DISC_CM / 2):
                discs.append(spot)
                labels.append(str(rank))
                leaders.append(shapely.LineString([point, spot]))
        self.sheet.line(*_pen_path(leaders).T, color=colour, linewidth=0.6)
        self.sheet.numbers(discs, labels, colour)

    def towns(self, most: int) -> None:
        """The largest towns that have room for their names, spread over the map."""
        towns, shown = self.geography.towns, np.empty((0, 2))
        points = self.to_cm.transform(towns[["x", "y"]].to_numpy())
        for point, name, capital in zip(points, map(shortened, towns["name"]), towns["capital"], strict=True):
            # The capital's larger neighbour is what a reader looks for first.
            apart_cm = _TOWNS_APART_CM if len(shown) > 1 else _TOWNS_APART_CM / 8
            apart = len(shown) < most and (np.hypot(*(shown - point).T) > apart_cm).all()
            if apart and self._name_point(point, name, weight="bold" if capital else "normal"):
                shown = np.vstack([shown, point])
                self._taken.append((*(point - 0.06), *(point + 0.06)))
        x, y = shown.T
        self.sheet.line(x, y, zorder=7.5, **TOWN_MARKER)

    def name_points(self, points_km: Array, names: Iterable[str]) -> None:
        """Each name beside its point, on the first side with room; a name with no room is left out."""
        points = self.to_cm.transform(points_km)
        self._taken += [(x - 0.08, y - 0.08, x + 0.08, y + 0.08) for x, y in points]
        for point, name in zip(points, map(shortened, names), strict=True):
            if shapely.contains_xy(shapely.box(*self.frame), *point):
                self._name_point(point, name)

    def name_areas(self, shapes: Array, names: Iterable[str], size: float, **style: Any) -> None:
        """Each name where its area is widest, the large areas first."""
        for shape, name in sorted(zip(shapes, map(shortened, names), strict=True), key=lambda pair: -pair[0].area):
            # A name far wider than its area would be read as a neighbour's.
            if np.sqrt(shape.area) * self.cm_per_km > text_width_cm(name, size) / 3:
                x, y = self._middle(shape)
                self._label(name, [(x, y + shift) for shift in (0, 0.2, -0.2, 0.4, -0.4)], size, **style)

    def name_neighbours(self) -> None:
        """Where the other labels have left room."""
        others = self.geography.neighbours(self.view)
        seen = shapely.difference(others["geometry"].to_numpy(), shapely.make_valid(self._outline))
        for shape, name in zip(seen, others[f"name_{self.sheet.lang}"], strict=True):
            if shape.area * self.cm_per_km**2 > 0.8:
                (x, y), half = self._middle(shape), text_width_cm(name.upper(), 6.5) / 2
                room = shapely.transform(shapely.box(x - half, y - 0.1, x + half, y + 0.1), self._to_km)
                if shape.intersection(room).area > 0.9 * room.area:
                    self._label(name.upper(), [(x, y)], 6.5, color="#8a939b")

    def _name_point(self, point: Array, name: str, **style: Any) -> bool:
        (x, y), half = point, text_width_cm(name, 7) / 2
        sides = [((x, y + up), (x, y - up), (x + half + out, y), (x - half - out, y)) for up, out in _NAME_OFFSETS_CM]
        return self._label(name, [place for side in sides for place in side], 7, halo=True, **style)

    def _label(self, name: str, places: list[tuple[float, float]], size: float, **style: Any) -> bool:
        place = self._claim(places, text_width_cm(name, size) / 2, size * CM_PER_POINT / 2)
        if place:
            self.sheet.text(*place, name, size, ha="center", **style)
        return bool(place)

    def _claim(self, places: Iterable[Any], across: float, up: float) -> tuple[float, float] | None:
        """The first of the places round which a box of these half sizes is free. It is free no longer."""
        left, bottom, right, top = self.frame
        for x, y in places:
            box = (x - across, y - up, x + across, y + up)
            framed = left < box[0] and bottom < box[1] and box[2] < right and box[3] < top
            if framed and not any(
                box[0] < c and a < box[2] and box[1] < d and b < box[3] for a, b, c, d in self._taken
            ):
                self._taken.append(box)
                return x, y
        return None

    def _middle(self, shape: shapely.Geometry) -> Array:
        largest = max(polygons_of(shape), key=lambda part: part.area)
        circle = shapely.maximum_inscribed_circle(largest, 0.05 / self.cm_per_km)
        return self.to_cm.transform(shapely.get_coordinates(circle)[0])

    def _graticule_line(self, longitude_deg: Array, latitude_deg: Array) -> shapely.Geometry:
        points_km = np.column_stack(self.geography.projection(longitude_deg, latitude_deg))
        line = shapely.LineString(self.to_cm.transform(points_km[np.isfinite(points_km).all(axis=1)]))
        return shapely.clip_by_rect(line, *self.frame)

    def _round_length_km(self) -> float:
        longest_km = max(0.22 * (self.frame[2] - self.frame[0]), 1.9) / self.cm_per_km
        power = 10 ** np.floor(np.log10(longest_km))
        return power * max(step for step in (1, 2, 5) if step * power <= longest_km)

    def _free_corner(self) -> tuple[float, float]:
        """The lower corner where the scale bar hides less of the country."""
        left, bottom, right, _ = self.frame
        length = self._round_length_km() * self.cm_per_km
        starts = (left + 0.35, right - 0.35 - length)
        return min(starts, key=lambda x: self._land_under((x, bottom, x + length, bottom + 0.8))), bottom + 0.3

    def _land_under(self, box: Box) -> float:
        return shapely.clip_by_rect(self._outline, *self._to_km(np.reshape(box, (2, 2))).ravel()).area

    def _to_km(self, points_cm: Array) -> Array:
        return self.to_cm.inverted().transform(points_cm)

    def _light(self, shapes: shapely.Geometry | Array) -> shapely.Geometry:
        """Without the detail that is finer than a printed line."""
        return shapely.simplify(shapes, 0.006 / self.cm_per_km, preserve_topology=False)

    def _clip(self, artist: Any) -> None:
        artist.set_clip_on(True)
        artist.set_clip_path(self.to_cm.transform_path(path_of(self._outline)), self.sheet.axes.transData)


def _pen_path(lines: Array | list[shapely.Geometry]) -> Array:
    """The points of many lines, with NaN where the pen lifts: one such line is drawn far faster."""
    points, part = shapely.get_coordinates(shapely.get_parts(np.array(lines, object)), return_index=True)
    return np.insert(points, np.flatnonzero(np.diff(part)) + 1, np.nan, axis=0)


def _round_degrees(low: float, high: float, most: float) -> Array:
    values = np.array(MaxNLocator(max(4, round(most)), steps=[1, 2, 5, 10]).tick_values(low, high))
    return values[(low < values) & (values < high)]
