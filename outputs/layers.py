"""The raster layers of an atlas: their names, units and titles, after the Global Solar Atlas."""

from dataclasses import dataclass

from sunzone_base.messages import Phrase, phrase, phrase_in

_IRRADIATION = phrase("kWh/m²/day")
_NO_UNIT = phrase("")


@dataclass(frozen=True)
class Layer:
    title: Phrase
    unit: Phrase
    monthly: bool = True  # whether NAME_monthly.tif stands beside NAME.tif
    decimals: int = 2
    remark: str = ""

    @property
    def description(self) -> str:
        """For the GeoTIFF's own tag, which travels without a legend."""
        return f"{self.title.en} ({self.remark})" if self.remark else self.title.en


LAYERS = {
    "ghi": Layer(phrase("Global horizontal irradiation"), _IRRADIATION),
    "dni": Layer(phrase("Direct normal irradiation"), _IRRADIATION),
    "dif": Layer(phrase("Diffuse horizontal irradiation"), _IRRADIATION),
    "gti": Layer(phrase("Global tilted irradiation"), _IRRADIATION),
    "pvout": Layer(phrase_in("title of a layer", "PV output"), phrase("kWh/kWp/day")),
    "clearsky_ghi": Layer(phrase("Clear-sky irradiation"), _IRRADIATION),
    "slope_gi": Layer(phrase("Irradiation on the sloping ground"), _IRRADIATION),
    "opta": Layer(phrase("Optimum tilt"), phrase("°"), monthly=False, decimals=1),
    "ghi_uncertainty": Layer(
        phrase("Uncertainty of yearly GHI"), phrase("%"), monthly=False, decimals=1, remark="one standard deviation"
    ),
    "ghi_adjustment": Layer(phrase("Stations’ adjustment of the background"), phrase("%"), monthly=False, decimals=1),
    "eligible": Layer(phrase("Eligible land"), phrase("%"), monthly=False, decimals=0),
    "grid_distance": Layer(phrase("Distance to the grid"), phrase("km"), monthly=False, decimals=1),
    "lcoe": Layer(phrase("Levelised cost with the connection"), phrase("per MWh"), monthly=False, decimals=1),
    "zones": Layer(phrase("Climatic zones"), _NO_UNIT, monthly=False, decimals=0),
    "zoning_index": Layer(phrase("Zoning index"), _NO_UNIT, monthly=False, decimals=3),
}
