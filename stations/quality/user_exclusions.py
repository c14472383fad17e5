"""What the user sets aside by name, recorded like any other finding."""

import numpy as np

from stations.quality.findings import Fault, Journal
from stations.quality.rows import CLOUD, GHI, IRRADIANCES, SUNSHINE, TEMPERATURES, Rows
from stations.quality.settings import EVERY_STATION, QualitySettings
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, phrase

_VARIABLES = {
    "radiation": [GHI, *IRRADIANCES],
    "temperature": TEMPERATURES,
    "humidity": ["rh_pct"],
    "sunshine": [SUNSHINE, "sunshine_fraction"],
    "cloud": [CLOUD],
}
_DROPPED = Fault("user", "dropped", phrase("Listed under `drop` in [quality]."))
_DISCARDED = Fault("user", "set_aside", phrase("Listed under `discard` in [quality]."))


def dropped_stations(settings: QualitySettings, journal: Journal) -> Array:
    dropped = np.isin(journal.names, settings.drop)
    if dropped.all():
        raise InputError("quality.drop lists every station, so nothing is left to work from.")
    return journal.record(_DROPPED, Rows.of_sites(len(dropped)), "", dropped)


def discard_quantities(rows: Rows, settings: QualitySettings, journal: Journal) -> None:
    for quantity, variables in _VARIABLES.items():
        stations = [station for station, quantities in settings.discard.items() if quantity in quantities]
        if stations:
            discarded = (np.isin(journal.names, stations) | (EVERY_STATION in stations))[rows["site"]]
            for variable in rows.among(variables):
                journal.set_aside(_DISCARDED, rows, variable, discarded)
