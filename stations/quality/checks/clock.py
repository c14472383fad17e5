"""A logger's clock against the sun.

The middle of the day's light is taken from a signal that saturates soon after dawn, so that neither afternoon
clouds nor a mountain, which leaves the diffuse light, can move it. Light from a sun that should not be up is the proof.
"""

import numpy as np
import pandas as pd

from stations.quality.findings import Fault, Journal
from stations.quality.rows import Groups, Rows
from stations.quality.sunlight import RADIANS_PER_S, Sunlight
from sunzone_base.arrays import DAY_S, Array
from sunzone_base.messages import phrase

_FULL_LIGHT_W_M2 = 40
_WINDOW_DAYS = 11
_ALWAYS_WRONG_S = 20 * 60
_SOMETIMES_WRONG_S = 40 * 60

_CLOCK = Fault(
    "clock",
    "not_ranked",
    phrase(
        "The stamps are about {minutes:.0f} min {side} the sun. Check `timezone` (summer time?), `stamps` and the "
        "longitude. Daily totals are kept."
    ),
)
_SIDES = np.array([phrase("behind"), phrase("ahead of")])


def check_clock(rows: Rows, sun: Sunlight, journal: Journal) -> Array:
    """For each day, the seconds by which its stamps are ahead of the sun; 0 unless that is certain."""
    if "ghi_w_m2" not in rows:
        return np.zeros(len(sun.days.first))
    day_rows = rows.take(sun.days.first)
    evidence = _daily_evidence(rows, sun)
    by_record = evidence.groupby(Groups(*day_rows.record_keys).of_row)
    overall = by_record["ahead_s"].transform("median").to_numpy()
    ahead_s, proven = _around_each_day(evidence.assign(record=by_record.ngroup()))
    always = (np.abs(overall) >= _ALWAYS_WRONG_S) & (by_record["sunless_light"].transform("mean").to_numpy() >= 0.2)
    wrong = (always & (np.abs(ahead_s) >= _ALWAYS_WRONG_S / 2)) | ((np.abs(ahead_s) >= _SOMETIMES_WRONG_S) & proven)
    # Long intervals cannot tell when in them the day began.
    wrong &= np.abs(ahead_s) >= sun.days.max(rows["interval_s"]) / 2 - 20 * 60
    if not wrong.any():
        return np.zeros(len(wrong))
    typical_s = pd.Series(np.where(wrong, ahead_s, np.nan)).groupby(day_rows["site"]).transform("median").fillna(0)
    minutes, side = 5 * np.round(typical_s.abs().to_numpy() / 300), _SIDES[(typical_s > 0).to_numpy(int)]
    return np.where(journal.record(_CLOCK, day_rows, "time", wrong, minutes=minutes, side=side), ahead_s, 0)


def _daily_evidence(rows: Rows, sun: Sunlight) -> pd.DataFrame:
    """Each day's clock error, and whether it had light without sun; NaN for days with long gaps or a failed sensor."""
    ghi = rows["ghi_w_m2"]
    light = np.clip(ghi / _FULL_LIGHT_W_M2, 0, 1) * sun.span
    middle = np.arctan2(sun.days.sum(light * np.sin(sun.hour_angle)), sun.days.sum(light * np.cos(sun.hour_angle)))
    lit, day = sun.days.sum(light), 2 * sun.sunset
    usable = (lit > 0.6 * day) & (lit < day + np.radians(60)) & (day > np.radians(75)) & (day < np.radians(315))
    usable &= sun.days.sum(ghi * sun.span) < 0.9 * sun.normal_w_m2 * sun.whole_day
    top_w_m2 = sun.each_row(sun.normal_w_m2) * sun.daylight()[1] / sun.span
    sunless_light = sun.days.sum((ghi > top_w_m2 + 12) & (top_w_m2 < 200)) > 0
    # The cut of the circle goes to -11.5 h, so that the days of a clock wrong by 12 h all fall on one side.
    cut_s = 11.5 * 3600
    ahead_s = (middle / RADIANS_PER_S + cut_s) % DAY_S - cut_s
    return pd.DataFrame(np.where(usable, [ahead_s, sunless_light], np.nan).T, columns=["ahead_s", "sunless_light"])


def _around_each_day(evidence: pd.DataFrame) -> tuple[Array, Array]:
    """The median error of the usable days round each day, and whether enough of them prove an error."""
    usable = evidence.dropna()
    if usable.empty:
        return np.zeros(len(evidence)), np.zeros(len(evidence), bool)
    windows = usable.groupby("record").rolling(_WINDOW_DAYS, center=True, min_periods=1)
    around = pd.DataFrame({"ahead_s": windows["ahead_s"].median(), "proof": windows["sunless_light"].mean()})
    around = around.droplevel(0).reindex(evidence.index)
    around = around.groupby(evidence["record"]).ffill().groupby(evidence["record"]).bfill().fillna(0)
    return around["ahead_s"].to_numpy(), around["proof"].to_numpy() >= 0.4
