"""What the web map's and the QGIS project's legends share: kinds and units of layers, and classes of power lines."""

from dataclasses import dataclass

from outputs.layers import LAYERS
from outputs.results.folder import Results
from sunzone_base.messages import Phrase, phrase

BOUNDARIES = phrase("Boundaries and names imply no position on any dispute.")
LAND_LAYERS = ("eligible", "grid_distance", "lcoe")
ZONING_LAYERS = ("zones", "zoning_index")


@dataclass(frozen=True)
class VoltageClass:
    """Lines from `low_kv` up to, but not including, `high_kv`. `width` is relative."""

    low_kv: float
    high_kv: float
    width: float
    label: Phrase


UNKNOWN_KV = -1.0
VOLTAGE_CLASSES = (
    VoltageClass(200, 10_000, 2.8, phrase("200 kV or more")),
    VoltageClass(50, 200, 1.8, phrase("50 to 200 kV")),
    VoltageClass(0, 50, 0.9, phrase("Under 50 kV")),
    VoltageClass(UNKNOWN_KV, 0, 1.3, phrase("Voltage not given")),
)


def layer_unit(results: Results, layer: str) -> Phrase:
    """A layer's unit, with the study's currency; and for the uncertainty, with what it is a measure of."""
    if layer == "lcoe":
        return phrase("{currency}/MWh", currency=results.summary["settings"]["planning"]["currency"])
    return phrase("%, one standard deviation") if layer == "ghi_uncertainty" else LAYERS[layer].unit
