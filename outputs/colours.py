"""The atlas's one set of colour scales, for QGIS, the web map and the report.

Every ramp darkens steadily from low to high, so it reads the same to colour-blind eyes and in a grey photocopy.
Only the stations' adjustment, which has a sign, darkens both ways from zero.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from outputs.layers import LAYERS

INK = "#26303a"  # borders, labels and station outlines
POWER_LINE = "#1256d1"
SITE = "#006b54"
NEXT_STATION = "#b5179e"

# After Paul Tol's "muted" scheme, which was designed for colour-blind readers.
_ZONES = ("#44aa99", "#ddcc77", "#cc6677", "#332288", "#88ccee", "#117733", "#882255", "#999933", "#aa4499")

_SUN = ("#fff8d2", "#fee89c", "#fdcf68", "#fbaf45", "#f48b33", "#e4652d", "#c94330", "#a12a37", "#701c3a")
_POWER = ("#fdf6d8", "#fbdfa4", "#f9c082", "#f39e72", "#e67b70", "#cd5c76", "#a8437c", "#7a317a", "#47246b")
_SKY = ("#f3f9e6", "#d7eecb", "#addcbf", "#7cc7bd", "#50aebf", "#3590b8", "#2c70a8", "#2b4f90", "#23306a")
_DOUBT = ("#f8f6fa", "#e6e3f0", "#d0cce4", "#b7b1d5", "#9e94c6", "#8676b5", "#6f56a2", "#57378a", "#3e1c68")
_EARTH = ("#faf6e8", "#efe4c2", "#e0cd9a", "#ceb376", "#b99858", "#a07c41", "#846131", "#664826", "#47311c")
_LAND = ("#fbfaf0", "#eaf2d4", "#d9e9bb", "#c7dfa6", "#b4d594", "#a1cb85", "#8dc079", "#79b56f", "#64a966")
_SIGNED = ("#27598f", "#4f89b8", "#8cb7d6", "#c7dcea", "#f8f6f1", "#f8d3b4", "#eba072", "#d16743", "#a1302a")
_RAMPS = {
    "pvout": _POWER,
    "dif": _SKY,
    "opta": _SKY,
    "ghi_uncertainty": _DOUBT,
    "ghi_adjustment": _SIGNED,
    "zoning_index": _EARTH,
    "eligible": _LAND,
    "grid_distance": _EARTH,
    "lcoe": _POWER,
}

_MOST_INTERVALS = 7
_LEAST_ADJUSTMENT_PCT = 3  # so that a trifling adjustment stays pale


@dataclass(frozen=True)
class Scale:
    """`colours` are evenly spaced from `low` to `high`, and blend linearly; values beyond take the end colours."""

    low: float
    high: float
    colours: tuple[str, ...]
    ticks: tuple[float, ...]  # round values, evenly spaced from low to high
    open_above: bool = True  # whether values can lie above `high`

    @property
    def open_below(self) -> bool:
        """Whether values can lie below `low`."""
        return self.low != 0

    @property
    def decimals(self) -> int:
        """The fewest decimals that show every tick exactly."""
        return next(places for places in range(10) if all(round(tick, places) == tick for tick in self.ticks))

    def colour(self, value: float) -> str:
        """The colour of one value."""
        last = len(self.colours) - 1
        position = min(max((value - self.low) / (self.high - self.low), 0), 1) * last
        below = min(int(position), last - 1)
        return _blend(self.colours[below], self.colours[below + 1], position - below)


def _blend(first: str, second: str, share: float) -> str:
    channels = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(start + (end - start) * share) for start, end in channels).hex()


def zone_colour(zone: int) -> str:
    """The colour of a zone, numbered from 1. After nine zones the hues come round again, paler each time."""
    lap, place = divmod(int(zone) - 1, len(_ZONES))
    return _blend(_ZONES[place], "#ffffff", 1 - 0.55**lap)


def source_colour(radiation_source: str) -> str:
    """The fill of a station's marker: solid where radiation was measured, hollow where it was estimated."""
    return {"measured": INK, "satellite": "#4f9bd0", "none": "#b4b9bf"}.get(radiation_source, "#ffffff")


def scale(layer: str, statistics: Mapping[str, Any], monthly: bool = False) -> Scale:
    """A layer's scale: round limits that hold its 2nd to 98th percentile, over all months if `monthly`."""
    if layer == "eligible":
        return Scale(0, 100, _RAMPS[layer], (0, 25, 50, 75, 100), open_above=False)
    spread = statistics["monthly"] if monthly else statistics
    low, high = spread["p2"], spread["p98"]
    if layer == "ghi_adjustment":
        high = max(-low, high, _LEAST_ADJUSTMENT_PCT)
        low = -high
    elif layer == "grid_distance":
        low = 0
    ticks = _round_ticks(low, high, finest=10.0 ** -LAYERS[layer].decimals)
    return Scale(ticks[0], ticks[-1], _RAMPS.get(layer, _SUN), ticks)


def _round_ticks(low: float, high: float, finest: float) -> tuple[float, ...]:
    """Steps are never finer than the layer's printed precision, so that noise is not stretched into a pattern."""
    steps = (finest * factor * 10**power for power in range(12) for factor in (1, 2, 5))
    for step in steps:
        first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
        if last - first <= _MOST_INTERVALS:
            break
    if last - first < 2:
        first = max(first - 1, 0) if low >= 0 else first - 1
        last = max(last, first + 2)
    return tuple(round(index * step, 9) for index in range(first, last + 1))
