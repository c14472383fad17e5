"""Power lines and substations, rounded to the finest lattice on which they fit the page."""

from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from outputs.colours import POWER_LINE
from outputs.legends import UNKNOWN_KV, VOLTAGE_CLASSES
from outputs.results.folder import Results
from outputs.webmap.frame import Frame
from outputs.webmap.packing import pack
from sunzone_base.arrays import Array
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase

MOST_CHARACTERS = 700_000

_FINEST_STEPS = 32_000  # what `pack` can hold
_KM_PER_DEGREE = 111.2
_MARGIN = 0.15  # of the country's size: the lines abroad that are drawn


def network_data(results: Results, frame: Frame, bounds_deg: Array, lang: Lang) -> dict[str, Any] | None:
    """Paths by class of voltage, and the substations, in `step`s of a lattice from `origin`; None without any."""
    lines, substations = results.features("power_lines"), results.features("substations")
    if lines.empty and substations.empty:
        return None
    size_deg = max(bounds_deg[2:] - bounds_deg[:2])
    view = bounds_deg + _MARGIN * size_deg * np.array([-1, -1, 1, 1])
    points = shapely.get_coordinates(shapely.clip_by_rect(frame.lonlat(substations), *view))
    classes = [] if lines.empty else _by_voltage(lines, shapely.clip_by_rect(frame.lonlat(lines), *view), lang)

    step = max(view[2:] - view[:2]) / _FINEST_STEPS
    while True:
        classes = [(about, shapely.simplify(parts, step / 2, preserve_topology=False)) for about, parts in classes]
        paths = [_paths(parts, view[:2], step) for _, parts in classes]
        dots = _packed(np.unique(np.rint((points - view[:2]) / step), axis=0))
        if sum(len(column) for packed in (*paths, dots) for column in packed) <= MOST_CHARACTERS:
            break
        step *= 4
    rounding_km = float(f"{step * _KM_PER_DEGREE:.1g}")
    return {
        "origin": view[:2].tolist(),
        "step": step,
        "colour": POWER_LINE,
        "classes": [about | {"paths": packed} for (about, _), packed in zip(classes, paths, strict=True)],
        "substations": dots if len(points) else None,
        "rounding": phrase("Power lines are drawn to about {km:g}\u00a0km.", km=rounding_km).text(lang),
    }


def _by_voltage(lines: gpd.GeoDataFrame, shapes: Array, lang: Lang) -> list[tuple[dict[str, Any], Array]]:
    """Each class's single lines, with neighbours next to each other, since short jumps pack better."""
    kv = lines["voltage_kv"].astype(float).fillna(UNKNOWN_KV).to_numpy()
    classes = []
    for each in VOLTAGE_CLASSES:
        parts = shapely.get_parts(shapes[(kv >= each.low_kv) & (kv < each.high_kv)])
        parts = parts[~shapely.is_empty(parts)]
        if len(parts):
            order = gpd.GeoSeries(parts).hilbert_distance().to_numpy().argsort(kind="stable")
            classes.append(({"label": each.label.text(lang), "width": each.width}, parts[order]))
    return classes


def _paths(lines: Array, origin: Array, step: float) -> list[str]:
    """Columns, rows, and whether the pen is down on the way there. What coincides on the lattice is drawn once."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    nodes = np.rint((points - origin) / step).astype(np.int64)
    codes = nodes[:, 0] << 16 | nodes[:, 1]
    starts = np.flatnonzero((line[:-1] == line[1:]) & (codes[:-1] != codes[1:]))
    low, high = np.sort([codes[starts], codes[starts + 1]], axis=0)
    starts = starts[np.sort(np.unique(low << 31 | high, return_index=True)[1])]
    # Each segment gives its end, and its start too unless the segment before it ended there.
    ends = np.column_stack([starts, starts + 1])
    needed = np.ones(ends.shape, bool)
    needed[1:, 0] = codes[ends[1:, 0]] != codes[ends[:-1, 1]]
    pen_down = np.broadcast_to([0, 1], ends.shape)
    return _packed(np.column_stack([nodes[ends[needed]], pen_down[needed]]))


def _packed(rows: Array) -> list[str]:
    return [pack(column, 0) for column in rows.T]
