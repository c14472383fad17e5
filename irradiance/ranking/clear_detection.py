"""Finding the cloudless periods of a measured series.

The series is compared with a reference model scaled to the station's own level, so that neither the
reference's bias nor the sensor's decides what counts as clear.
"""

import warnings

import numpy as np
import pandas as pd

from sunzone_base.arrays import Array

LONGEST_INTERVAL_S = 3600
_LONGEST_FOR_PVLIB_S = 1800
_LONGEST_PVLIB_WINDOW = 50  # samples
_PVLIB_CHUNK = 20_000  # its memory grows with samples times window
_DIMMEST_CLEAR_INDEX = 0.6  # below this share of the reference, a steady sky is overcast
_LEVEL_SHARE, _LEVEL_W_M2 = 0.10, 20.0
_HOURLY_STEP_W_M2, _HOURLY_BEND_W_M2 = 40.0, 25.0
_LEAST_BEAM_SHARE = 0.4


def find_clear(seconds: Array, interval_s: float, ghi_w_m2: Array, reference_w_m2: Array) -> Array:
    """Which daylight samples, in time order, are cloudless."""
    clear = np.zeros(seconds.size, bool)
    if seconds.size < 3 or interval_s > LONGEST_INTERVAL_S:
        return clear
    adjacent = np.diff(seconds) < 1.5 * interval_s
    in_a_row = adjacent[1:] & adjacent[:-1]
    index = ghi_w_m2 / reference_w_m2
    high_sun = reference_w_m2[1:-1] >= np.median(reference_w_m2[1:-1])
    calm = in_a_row & high_sun & (np.abs(np.diff(index, 2)) < 0.03) & (index[1:-1] > _DIMMEST_CLEAR_INDEX)
    if not calm.any():
        return clear
    expected_w_m2 = reference_w_m2 * np.quantile(index[1:-1][calm], 0.7)
    excess_w_m2 = ghi_w_m2 - expected_w_m2
    level = np.abs(excess_w_m2) < _LEVEL_SHARE * expected_w_m2 + _LEVEL_W_M2
    if interval_s <= _LONGEST_FOR_PVLIB_S:
        return level & _smooth_by_pvlib(seconds, interval_s, ghi_w_m2, expected_w_m2)
    # Hours are too coarse for pvlib: ask for three in a row that keep to the level and follow the curve.
    gentle = (np.abs(np.diff(excess_w_m2)) < _HOURLY_STEP_W_M2) & level[1:] & level[:-1]
    runs = in_a_row & gentle[1:] & gentle[:-1] & (np.abs(np.diff(excess_w_m2, 2)) < _HOURLY_BEND_W_M2)
    return np.convolve(runs, np.ones(3)) > 0


def _smooth_by_pvlib(seconds: Array, interval_s: float, ghi_w_m2: Array, expected_w_m2: Array) -> Array:
    """Reno and Hansen's test, on whole minutes, with each night or gap shrunk to one missing value."""
    from pvlib.clearsky import detect_clearsky

    minutes = max(round(interval_s / 60), 1)
    ticks = np.floor((seconds - seconds[0] + interval_s / 2) / max(interval_s, 60))
    slot = np.concatenate([[0], np.cumsum(np.minimum(np.diff(ticks), 2))]).astype(int)
    counts = np.bincount(slot)
    measured, expected = (np.bincount(slot, v) / np.where(counts, counts, np.nan) for v in (ghi_w_m2, expected_w_m2))
    clear = np.zeros(counts.size, bool)
    for part in np.array_split(np.arange(counts.size), 1 + counts.size // _PVLIB_CHUNK):
        if part.size * minutes < 2 * _LONGEST_PVLIB_WINDOW or part.size < 6:
            continue
        times = pd.date_range("2000-01-01", periods=part.size, freq=f"{minutes}min")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # gaps, and a rescaling that wavers in its last digit
            clear[part] = detect_clearsky(measured[part], expected[part], times, infer_limits=True, max_iterations=5)
    return clear[slot]


def sun_is_out(dni_w_m2: Array, reference_dni_w_m2: Array) -> Array:
    """False where a measured beam shows a veil that GHI hides. True where the beam is not measured."""
    return ~(dni_w_m2 < _LEAST_BEAM_SHARE * reference_dni_w_m2)


def components_disagree(ghi_w_m2: Array, dni_w_m2: Array, dhi_w_m2: Array, zenith_deg: Array) -> Array:
    """True where all three are measured and do not add up, as when a tracker has lost the sun."""
    gap_w_m2 = np.abs(dni_w_m2 * np.cos(np.radians(zenith_deg)) + dhi_w_m2 - ghi_w_m2)
    return gap_w_m2 > np.where(zenith_deg < 75, 0.08, 0.15) * ghi_w_m2 + 10
