"""Where a background comes from: the products that are known by name, and how each is credited."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from irradiance.background.settings import BackgroundSource
from sunzone_base.messages import Phrase, phrase, verbatim

Kind = Literal["builtin", "satellite", "reanalysis", "unknown"]

# No weather satellite's record is this fine. A grid that is, is assumed to owe its detail to a DEM's horizons.
_SHADED_BELOW_KM = 1.2


@dataclass(frozen=True)
class Origin:
    """One source of a background. With `terrain_shaded`, horizons' shade is in it, averaged over `cell_km`."""

    name: Phrase
    credit: Phrase
    kind: Kind
    cell_km: float
    monthly: bool
    terrain_shaded: bool = False


class Product(NamedTuple):
    pattern: str  # found in a file's tags or name, in lower case and with spaces for punctuation
    name: str
    kind: Kind
    credit: str


ATLAS = Product(
    "global ?solar ?atlas|gisdata lta|gsa",
    "Global Solar Atlas",
    "satellite",
    "Global Solar Atlas (World Bank Group, ESMAP, Solargis; CC BY 4.0)",
)
POWER = Product(
    "nasa power|power regional|allsky sfc sw", "NASA POWER", "satellite", "POWER (NASA Langley Research Center)"
)
_PRODUCTS = [
    ATLAS,
    Product("solargis", "Solargis", "satellite", "© Solargis"),
    Product(r"sarah\d?", "CM SAF SARAH", "satellite", "SARAH (CM SAF, © EUMETSAT)"),
    Product(r"cm ?saf|sis|(?:sis|dni)[md]m\d+\w*", "CM SAF", "satellite", "CM SAF (© EUMETSAT)"),
    POWER,
    Product("sse", "NASA SSE", "satellite", "SSE (NASA Langley Research Center)"),
    Product("era ?5|ecmwf?|ssrd", "ERA5", "reanalysis", "ERA5 (Copernicus Climate Change Service, ECMWF)"),
    Product("merra ?2?|swgdn", "MERRA-2", "reanalysis", "MERRA-2 (NASA GMAO)"),
]


def recognise(*texts: str) -> Product | None:
    """The product that is named by the first of these texts to name one."""
    for text in texts:
        words = re.sub(r"[\W_]+", " ", text.lower())
        for product in _PRODUCTS:
            if re.search(rf"\b(?:{product.pattern})\b", words):
                return product
    return None


def origin_of(product: Product | None, file: str, source: BackgroundSource, cell_km: float, monthly: bool) -> Origin:
    """What is known of a file. The study has the last word."""
    credit = phrase("Background: {credit}", credit=source.credit or (product.credit if product else file))
    kind = source.kind or (product.kind if product else "unknown")
    shaded = source.terrain_shaded
    if shaded is None:
        shaded = product is ATLAS or cell_km < _SHADED_BELOW_KM
    return Origin(verbatim(product.name if product else file), credit, kind, cell_km, monthly, shaded)
