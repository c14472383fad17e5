"""Arrays as short text for the page. `unpack` in assets/data.js is the other half."""

import base64
import zlib

import numpy as np

from sunzone_base.arrays import Array

_MISSING = -32768


def pack(values: Array, decimals: int) -> str:
    """Values rounded to `decimals`, as base64. NaN, and anything too large for 16 bits, comes back as missing.

    Neighbours in a smooth field differ little, so it is their differences that are compressed: folded to small
    positive numbers, all the low bytes first and then the high bytes, which are nearly all zero.
    """
    scaled = np.rint(values.ravel() * np.float32(10.0**decimals))
    whole = np.where(np.abs(scaled) < -_MISSING, scaled, _MISSING).astype(np.int16)
    steps = np.diff(whole, prepend=np.int16(0))
    folded = ((steps << 1) ^ (steps >> 15)).astype("<i2")
    compressor = zlib.compressobj(strategy=zlib.Z_RLE)
    planes = folded.view(np.uint8).reshape(-1, 2).T.tobytes()
    return base64.b64encode(compressor.compress(planes) + compressor.flush()).decode("ascii")


def decimals_that_fit(values: Array, wanted: int) -> int:
    """`wanted`, or fewer if the values would be too large for `pack`, as costs are in many currencies."""
    largest = max(np.fmax.reduce(values, axis=None, initial=1), -np.fmin.reduce(values, axis=None, initial=0))
    return min(wanted, int(np.floor(np.log10((-_MISSING - 1) / largest))))
