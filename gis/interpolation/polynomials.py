"""A costly, smooth function of a few inputs, worked out at many cells by way of small polynomials.

The function is sampled throughout the box that the cells' inputs span, and a polynomial is fitted to the samples. While
it misses any of them, its degree is raised along the inputs that need it, or the box is cut in two. Cells too few to
repay a fit get the function itself, so a kink or a step costs time but not accuracy.

An input is (n,), or (12, n) if it differs by month. The function gives (..., n), or (outputs, 12, n) if any input does.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from sunzone_base.arrays import Array
from sunzone_base.lazy import cached_property

_DEGREES = (1, 2, 3, 4, 6, 8)
_MOST_TERMS = 260
_SAMPLES_A_TERM = 2.4
_CORNER_BITS = (1, 2, 4, 8, 16, 31, 7, 11, 13, 14, 19, 21)  # every corner of five inputs, and a balanced 32 of more
_GAIN_A_RAISE = 6.0  # by about this much, raising the degrees shrinks the error
_DROPPED_SHARE = 0.5  # of the tolerance, that the terms left out may add up to
_PRODUCTS_AT_ONCE = 2_000_000  # keeps the terms in the processor's cache
_CELLS_AT_ONCE, _MONTHLY_CELLS_AT_ONCE = 16384, 4096
_CALLS_AT_ONCE, _MONTHLY_CALLS_AT_ONCE = 16384, 256
_PLAIN_POWERS = np.array(
    [np.pad(chebyshev.cheb2poly([0] * n + [1]), (0, _DEGREES[-1] - n)) for n in range(_DEGREES[-1] + 1)]
)

Function = Callable[..., Array]
Piece = tuple[Array | slice, Array]
"""Some of the cells, and the function's values there."""


class Tolerance(NamedTuple):
    """What the polynomial may miss a sample by: the sum of the two. They broadcast against the function's values."""

    absolute: float | Array = 0.0
    relative: float | Array = 0.0


Evaluator = Callable[[Function, Sequence[Array], Tolerance], Iterator[Piece]]


def exactly(function: Function, inputs: Sequence[Array], tolerance: Tolerance) -> Iterator[Piece]:
    """The function itself at every cell: what `by_polynomials` stands in for."""
    monthly = any(values.ndim > 1 for values in inputs)
    for cells in _batches(inputs[0].shape[-1], _MONTHLY_CALLS_AT_ONCE if monthly else _CALLS_AT_ONCE):
        yield cells, function(*(values[..., cells] for values in inputs))


def by_polynomials(
    function: Function,
    inputs: Sequence[Array],
    tolerance: Tolerance,
    *,
    landmarks: Array | None = None,
    degree: int = 1,
    cells_a_sample: int = 3,
) -> Iterator[Piece]:
    """The function at every cell, in float32.

    `landmarks` (inputs, m) are points where it may have a narrow peak, which are checked too. NaN stands for any value.
    `degree` is tried first. A fit may yet fail, so none is tried with fewer than `cells_a_sample`.
    """
    waiting: list[tuple[Array | None, Sequence[Array], tuple[int, ...]]] = [
        (None, inputs, (_DEGREES.index(degree),) * len(inputs))
    ]
    while waiting:
        cells, part, levels = waiting.pop()
        box, count = _Box.around(part), part[0].shape[-1]
        fit = _best_fit(function, box, tolerance, landmarks, levels, count // cells_a_sample)
        if fit and fit.miss > 1:
            halves = box.halves(part, fit.roughest)
            waiting += [
                (half if cells is None else cells[half], [values.take(half, axis=-1) for values in part], fit.inherited)
                for half in halves
            ]
            continue
        for batch, values in fit.at(part) if fit else exactly(function, part, tolerance):
            yield batch if cells is None else cells[batch], values.astype(np.float32, copy=False)


def joined(pieces: Iterator[Piece], count: int) -> Array:
    """The pieces' values in one array over all `count` cells."""
    cells, values = next(pieces)
    whole = np.empty((*values.shape[:-1], count), values.dtype)
    whole[..., cells] = values
    for cells, values in pieces:
        whole[..., cells] = values
    return whole


class _Box(NamedTuple):
    """The middle and the half-width of each input: (1,) or (12, 1)."""

    middles: list[Array]
    radii: list[Array]

    @classmethod
    def around(cls, inputs: Sequence[Array]) -> "_Box":
        ends = [(values.min(axis=-1, keepdims=True), values.max(axis=-1, keepdims=True)) for values in inputs]
        return cls([(high + low) / 2 for low, high in ends], [(high - low) / 2 for low, high in ends])

    @property
    def is_monthly(self) -> bool:
        return any(middle.ndim > 1 for middle in self.middles)

    def inputs_at(self, points: Array) -> list[Array]:
        """From coordinates (inputs, k) between -1 and 1."""
        return [middle + radius * along for middle, radius, along in zip(*self, points, strict=True)]

    def points_within(self, landmarks: Array) -> Array:
        points = np.nan_to_num((landmarks - self.middles) / np.maximum(self.radii, 1e-12))
        return points[:, (np.abs(points) <= 1).all(axis=0)]

    def halves(self, inputs: Sequence[Array], where: tuple[int, int]) -> list[Array]:
        """The cells below and above the middle of one input, in one month."""
        axis, month = where
        values, middle = inputs[axis], self.middles[axis]
        below = values <= middle if values.ndim == 1 else values[month] <= middle[month]
        if below.all() or not below.any():  # an input that hardly varies, or that is NaN
            below = np.arange(len(below)) < len(below) // 2
        return [np.flatnonzero(below), np.flatnonzero(~below)]


class _Terms:
    """The products of powers that a polynomial of these degrees has. Every term follows those that divide it."""

    def __init__(self, degrees: tuple[int, ...]) -> None:
        powers = np.zeros((1, 0), int)
        for count, degree in enumerate(degrees, 1):
            powers = np.column_stack([powers.repeat(degree + 1, axis=0), np.tile(np.arange(degree + 1), len(powers))])
            powers = powers[powers @ (1 / (np.array(degrees[:count]) + 1)) < 1.001]
        self.degrees, self.powers = degrees, powers
        self.samples = int(_SAMPLES_A_TERM * len(powers)) + _corners(len(degrees))

    def at(self, points: Array) -> Array:
        """Chebyshev's polynomials (k, terms), whose coefficients tell what each term is worth."""
        single = np.cos(np.arccos(points)[..., None] * np.arange(max(self.degrees) + 1))
        return np.prod([along[:, powers] for along, powers in zip(single, self.powers.T, strict=True)], axis=0)

    @cached_property
    def at_samples(self) -> Array:
        return self.at(_sample_points(len(self.degrees))[:, : self.samples])

    @cached_property
    def least_squares(self) -> Array:
        return np.linalg.solve(self.at_samples.T @ self.at_samples, self.at_samples.T).T

    @cached_property
    def as_plain_powers(self) -> Array:
        """(terms, terms): each of Chebyshev's terms as a sum of plain ones, which take one multiplication each."""
        return np.prod([_PLAIN_POWERS[np.ix_(powers, powers)] for powers in self.powers.T], axis=0)

    @cached_property
    def factors(self) -> list[tuple[int, int]]:
        """For each term but the first: an earlier term, and the input that it is multiplied by."""
        number = {tuple(powers): term for term, powers in enumerate(self.powers.tolist())}
        axes = [int(np.flatnonzero(powers)[-1]) for powers in self.powers[1:]]
        lower = self.powers[1:] - np.eye(len(self.degrees), dtype=int)[axes]
        return [(0, 0), *((number[tuple(powers)], axis) for powers, axis in zip(lower.tolist(), axes, strict=True))]

    @cached_property
    def divides(self) -> Array:
        return np.asarray((self.powers[:, None] <= self.powers).all(axis=2))


@lru_cache(maxsize=128)
def _terms(levels: tuple[int, ...]) -> _Terms:
    return _Terms(tuple(_DEGREES[level] for level in levels))


@cache
def _sample_points(inputs: int) -> Array:
    """The box's corners, where a polynomial strays most; then points that crowd to its faces as Chebyshev's do."""
    numbers = np.arange(_corners(inputs))
    corners = 1 - 2.0 * (np.bitwise_count(numbers & np.array(_CORNER_BITS[:inputs])[:, None]) % 2)
    steps = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37][:inputs])[:, None]
    return np.hstack([corners, np.cos(np.pi * ((0.5 + steps * np.arange(4 * _MOST_TERMS)) % 1))])


def _corners(inputs: int) -> int:
    return 2 ** min(inputs, 5)


@dataclass(frozen=True)
class _Fit:
    box: _Box
    levels: tuple[int, ...]
    coefficients: Array  # (..., terms)
    worth: Array  # their sizes, in units of the tolerance
    miss: float  # the worst, in the same units

    @cached_property
    def roughness(self) -> Array:
        """(inputs, months): what the highest power of each input is worth."""
        terms = _terms(self.levels)
        highest = self.worth @ (terms.powers == terms.degrees)
        return highest.reshape(-1, 12 if self.box.is_monthly else 1, len(self.levels)).max(axis=0).T

    @property
    def roughest(self) -> tuple[int, int]:
        axis, month = np.unravel_index(self.roughness.argmax(), self.roughness.shape)
        return int(axis), int(month)

    @property
    def raised(self) -> tuple[int, ...]:
        by_input = self.roughness.max(axis=1)
        return tuple((np.array(self.levels) + (by_input >= by_input.max() / _GAIN_A_RAISE)).tolist())

    @property
    def inherited(self) -> tuple[int, ...]:
        """Where the halves of the box start."""
        return tuple(max(level - (axis == self.roughest[0]), 0) for axis, level in enumerate(self.levels))

    def at(self, inputs: Sequence[Array]) -> Iterator[Piece]:
        terms, kept, monthly = _terms(self.levels), self._kept_terms(), self.box.is_monthly
        plain = (self.coefficients[..., kept] @ terms.as_plain_powers[np.ix_(kept, kept)]).astype(np.float32)
        weights = np.ascontiguousarray(plain.swapaxes(0, 1)) if monthly else plain.reshape(-1, len(kept))
        row_of = {term: row for row, term in enumerate(kept.tolist())}
        factors = [(row_of[terms.factors[term][0]], terms.factors[term][1]) for term in kept[1:]]
        scales = {axis: 1 / np.maximum(self.box.radii[axis], 1e-12) for _, axis in factors}
        months, most = (12, _MONTHLY_CELLS_AT_ONCE) if monthly else (1, _CELLS_AT_ONCE)
        size = min(_PRODUCTS_AT_ONCE // (len(kept) * months), most, inputs[0].shape[-1])
        products = np.empty((len(kept), 12, size) if monthly else (len(kept), size), np.float32)
        products[0] = 1
        for cells in _batches(inputs[0].shape[-1], size):
            along = {
                axis: ((inputs[axis][..., cells] - self.box.middles[axis]) * scale).astype(np.float32, copy=False)
                for axis, scale in scales.items()
            }
            rows = products[..., : cells.stop - cells.start]
            for row, (earlier, axis) in enumerate(factors, 1):
                np.multiply(rows[earlier], along[axis], out=rows[row])
            values = (weights @ rows.swapaxes(0, 1)).swapaxes(0, 1) if monthly else weights @ rows
            yield cells, values.reshape(*plain.shape[:-1], -1)

    def _kept_terms(self) -> Array:
        """All but the least, which together are worth too little to be worked out at every cell."""
        worth = self.worth.reshape(-1, self.worth.shape[-1])
        order = np.argsort(worth.max(axis=0), kind="stable")
        needed = order[worth[:, order].cumsum(axis=1).max(axis=0) > _DROPPED_SHARE]
        return np.flatnonzero(_terms(self.levels).divides[:, [0, *needed]].any(axis=1))


def _best_fit(
    function: Function, box: _Box, tolerance: Tolerance, landmarks: Array | None, levels: tuple[int, ...], budget: int
) -> _Fit | None:
    """The first fit that is good enough, or else the last worth trying. None if `budget` samples are too few."""
    marks = np.empty((len(levels), 0)) if landmarks is None else box.points_within(landmarks)
    points, count = np.hstack([marks, _sample_points(len(levels))]), marks.shape[1]
    fit, parts, known = None, [], 0
    while max(levels) < len(_DEGREES):
        terms = _terms(levels)
        if count + terms.samples > budget or (fit and len(terms.powers) > _MOST_TERMS):
            break
        parts.append(function(*box.inputs_at(points[:, known : count + terms.samples])))
        values, known = np.concatenate(parts, axis=-1, dtype=float), count + terms.samples
        coefficients = values[..., count:] @ terms.least_squares
        design = np.vstack([terms.at(marks), terms.at_samples]) if count else terms.at_samples
        allowed = np.maximum(tolerance.absolute + tolerance.relative * np.abs(values), 1e-30)
        misses = np.abs(coefficients @ design.T - values) / allowed
        miss, worth = misses.max(), np.abs(coefficients) / allowed.min(axis=-1, keepdims=True)
        if np.isnan(miss):  # an output that is unknown throughout stays so; one unknown in places cannot be fitted
            miss = np.nan_to_num(misses, nan=np.inf)[~np.isnan(values).all(axis=-1)].max(initial=0)
            worth = np.nan_to_num(worth)
        fit = _Fit(box, levels, coefficients, worth, float(miss))
        raises_left = len(_DEGREES) - 1 - levels[fit.roughest[0]]
        if not 1 < miss < _GAIN_A_RAISE ** (raises_left + 1):
            break
        levels = fit.raised
    return fit


def _batches(count: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
