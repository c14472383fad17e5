"""Whether the level of a station's clear readings can be believed.

A sensor that reads low hands the ranking to the lowest-reading model, whatever that model is worth.
"""

import numpy as np
import pandas as pd

from irradiance.atmosphere.climatology import on_days
from irradiance.models.catalogue import get_model
from irradiance.ranking.daylight_samples import StationSamples
from irradiance.ranking.sites import ALLSKY_TOLERANCE
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, Phrase, notice, phrase

_LEAST_CLEAR_SHARE = 0.3  # of a day's reference irradiation, for its clear samples to speak for the day
_LOWEST_INDEX = 0.8  # of Bird's model under the local turbidity
_HIGHEST_OVER_CLEAN_AIR = 1.08  # of Lacis and Hansen's model, which has no aerosol


def _monthly_levels(samples: StationSamples, allsky_index: Array) -> pd.DataFrame:
    """By month, the median clear day over the reference model, over aerosol-free air and over the all-sky mean."""
    rows, days = samples.rows, samples.days
    clean_w_m2 = get_model("lacis_hansen").function(rows["zenith_deg"].to_numpy(), samples.air).ghi_w_m2

    def daily(values: Array) -> Array:
        return np.bincount(rows["day"], values, len(days))

    measured, reference, clean = (daily(v * rows["clear"]) for v in (rows["ghi"], rows["reference"], clean_w_m2))
    telling = reference > _LEAST_CLEAR_SHARE * daily(rows["reference"])
    index = measured[telling] / reference[telling]
    levels = {
        "index": index,
        "over_clean": measured[telling] / clean[telling],
        "over_allsky": index / on_days(allsky_index, days["day_of_year"].to_numpy()[telling]),
    }
    return pd.DataFrame(levels).groupby(days["month"].to_numpy()[telling]).median()


def _doubt(levels: pd.DataFrame) -> Phrase | None:
    compared = levels["over_allsky"].dropna()
    below = compared[compared * ALLSKY_TOLERANCE < 1]
    if len(below) and 2 * len(below) >= len(compared):
        return phrase(
            "in {below} of {months} months its clear days lie below its all-sky monthly mean, by up to {gap:.0f} %",
            below=len(below),
            months=len(compared),
            gap=100 * (1 - below.min()),
        )
    if levels["index"].median() < _LOWEST_INDEX:
        return phrase(
            "its clear days lie {gap:.0f} % below what the local haze allows", gap=100 * (1 - levels["index"].median())
        )
    if levels["over_clean"].median() > _HIGHEST_OVER_CLEAN_AIR:
        return phrase(
            "its clear days lie {gap:.0f} % above a sky with no aerosol at all",
            gap=100 * (levels["over_clean"].median() - 1),
        )
    return None


def suspect_level(station: str, samples: StationSamples, allsky_index: Array) -> Notice | None:
    """A warning if the level is in doubt. `allsky_index` is the twelve all-sky means over the reference model."""
    levels = _monthly_levels(samples, allsky_index)
    doubt = None if levels.empty else _doubt(levels)
    if doubt is None:
        return None
    return notice(
        "suspect_sensor_level",
        "{station}: {doubt}. The sensor may be soiled or out of calibration, or the air unusual. Its level picks no "
        "model: where no other station has a series, models are ranked on the shape of its daily curves.",
        station=station,
        doubt=doubt,
    )
