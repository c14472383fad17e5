"""The stations as the page shows them: where they stand, their data, and where their radiation came from."""

from typing import Any

import numpy as np
import pandas as pd

from outputs.colours import source_colour
from outputs.results.folder import Results
from outputs.text.vocabulary import RADIATION_SOURCES, heading
from outputs.webmap.frame import Frame
from outputs.webmap.packing import pack
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase

MOST_STATIONS = 10_000

_BACKGROUND = "background_ghi_kwh_m2_day"
_DECIMALS = {"ghi_kwh_m2_day": 2, "sunshine_h_day": 1, "tmax_c": 1, "rh_pct": 0}


def station_data(results: Results, frame: Frame, lang: Lang) -> dict[str, Any]:
    """Columns with one entry a station. Each variable holds thirteen values a station: the year, then the months."""
    every, normals = results.table("stations"), results.table("normals")
    stations = every[:: -(-len(every) // MOST_STATIONS)].reset_index(drop=True)
    thinned = phrase("This page holds {shown:,} of the {total:,} stations.", shown=len(stations), total=len(every))
    return {
        "thinned": thinned.text(lang) if len(stations) < len(every) else "",
        "background": pack(stations[_BACKGROUND].to_numpy(float), 2) if _BACKGROUND in stations else None,
        "name": stations["station"].tolist(),
        "lat": stations["latitude"].round(4).tolist(),
        "lon": frame.unwrap(stations["longitude"].to_numpy()).round(4).tolist(),
        "elevation": [None if np.isnan(metres) else round(metres) for metres in stations["elevation_m"]],
        "zone": stations["zone"].tolist(),
        "source": stations["radiation_source"].tolist(),
        "otherSources": _other_sources(stations, normals),
        "sources": {
            source: {"words": words.text(lang), "colour": source_colour(source)}
            for source, words in RADIATION_SOURCES.items()
        },
        "variables": [
            {
                "heading": heading(column, lang),
                "decimals": decimals,
                "values": pack(_year_and_months(stations, normals, column), decimals),
            }
            for column, decimals in _DECIMALS.items()
        ],
    }


def _other_sources(stations: pd.DataFrame, normals: pd.DataFrame) -> dict[int, dict[str, list[int]]]:
    """By the station's row and by source: the months whose radiation does not come from the station's main source."""
    months = normals.merge(stations.reset_index(names="row"), on="station", suffixes=("", "_of_station"))
    others: dict[int, dict[str, list[int]]] = {}
    for month in months[months["radiation_source"] != months["radiation_source_of_station"]].itertuples():
        others.setdefault(month.row, {}).setdefault(month.radiation_source, []).append(month.month)
    return others


def _year_and_months(stations: pd.DataFrame, normals: pd.DataFrame, column: str) -> np.ndarray:
    months = normals.pivot(index="station", columns="month", values=column)
    return np.column_stack([stations[column], months.reindex(index=stations["station"], columns=range(1, 13))])
