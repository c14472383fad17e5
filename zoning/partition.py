"""Points into groups: k-means, the choice of their number, and how firmly each point belongs."""

from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np
from scipy.cluster.hierarchy import fcluster, ward
from scipy.spatial.distance import cdist

from sunzone_base.arrays import Array

MOST_AUTOMATIC_GROUPS = 8
_STARTS = 12
_MOST_STEPS = 300
_MOST_COMPARED = 1000  # Ward's tree and the silhouette need every pair of points


@dataclass(frozen=True)
class Partition:
    """Each point belongs to the nearest centre. The `odd` points had no say in where the centres lie."""

    centres: Array
    odd: Array
    silhouette: float | None = None

    def labels(self, points: Array) -> Array:
        return squared_distances(points, self.centres).argmin(axis=-1)


def squared_distances(points: Array, centres: Array) -> Array:
    """From points (..., d) to each centre, on the last axis."""
    flat = cdist(points.reshape(-1, centres.shape[1]), centres, "sqeuclidean")
    return flat.reshape(*points.shape[:-1], len(centres))


def distinct(points: Array) -> int:
    """The most groups that the points can form."""
    return len(np.unique(points.round(6), axis=0))


def split(points: Array, count: int) -> Partition:
    """The tightest k-means solution from Ward's groups and from some seeded random starts."""
    nobody = np.zeros(len(points), bool)
    if count == 1:
        return Partition(points.mean(axis=0, keepdims=True), nobody)
    sample = points[_sample(len(points))]
    sample = sample if len(sample) == len(points) or distinct(sample) >= count else points
    starts = _scattered_starts(sample, count)
    if len(sample) <= _MOST_COMPARED and (groups := fcluster(ward(sample), count, "maxclust")).max() == count:
        starts[0] = [sample[groups == group].mean(axis=0) for group in range(1, count + 1)]
    best = _tightest(sample, starts)
    return Partition(best if len(sample) == len(points) else _tightest(points, best[None]), nobody)


def _scattered_starts(points: Array, count: int) -> Array:
    """(starts, count, d) centres by k-means++: each is a point, the likelier the farther it lies from those before."""
    draws = np.random.default_rng(0).random((count, _STARTS, 1))
    chosen, weights = [], np.ones((_STARTS, len(points)))
    for number, draw in enumerate(draws):
        totals = weights.cumsum(axis=1)
        chosen.append(points[(totals > draw * totals[:, -1:]).argmax(axis=1)])
        distances = cdist(chosen[-1], points, "sqeuclidean")
        weights = np.minimum(weights, distances) if number else distances
    return np.stack(chosen, axis=1)


def _tightest(points: Array, starts: Array) -> Array:
    """Lloyd's algorithm from all starts at once, and the best one's centres.

    Validation zones afresh in every fold, where scikit-learn's cost for each call was half of the time.
    """
    centres, count = starts.copy(), starts.shape[1]
    labels, inertia = np.full((len(starts), len(points)), -1), np.empty(len(starts))
    moving = np.arange(len(starts))
    for _ in range(_MOST_STEPS):
        distances = cdist(centres[moving].reshape(-1, points.shape[1]), points, "sqeuclidean")
        distances = distances.reshape(len(moving), count, -1)
        nearest = distances.argmin(axis=1)
        members = (nearest[:, None] == np.arange(count)[:, None]).astype(float)
        sizes = members.sum(axis=2, keepdims=True)
        centres[moving] = np.where(sizes > 0, members @ points / np.maximum(sizes, 1), centres[moving])
        inertia[moving] = np.where(sizes.all(axis=(1, 2)), distances.min(axis=1).sum(axis=1), np.inf)
        changed = (nearest != labels[moving]).any(axis=1)
        labels[moving] = nearest
        if not (moving := moving[changed]).size:
            break
    # Rounded, so that the order in which sums are taken cannot decide a tie.
    return centres[inertia.astype(np.float32).argmin()]


def scored(points: Array, partition: Partition) -> Partition:
    """With its mean silhouette, to which an odd point adds zero, as it would in a group of its own."""
    if len(partition.centres) == 1:
        return partition
    usual = points[~partition.odd]
    sample = usual[_sample(len(usual))]
    mean = silhouettes(sample, partition.labels(sample)).mean()
    return replace(partition, silhouette=float(mean * len(usual) / len(points)))


def candidates(points: Array) -> list[Partition]:
    """A scored partition into two groups, three, and so on for as long as no group is left with a single point."""
    partitions = (_split_without_loners(points, count) for count in plausible_counts(points))
    return [scored(points, partition) for partition in takewhile(bool, partitions) if partition]


def plausible_counts(points: Array) -> range:
    return range(2, min(MOST_AUTOMATIC_GROUPS, len(points) // 2, distinct(points)) + 1)


def silhouettes(points: Array, labels: Array) -> Array:
    """Rousseeuw's silhouette: near 1 deep inside a group, 0 between two or alone in one."""
    _, group, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    if not 1 < len(sizes) < len(points):
        return np.zeros(len(points))
    # In a huge network, each point is compared with a sample of every group.
    compared = [points[group == each][_sample(size)] for each, size in enumerate(sizes)]
    batches = np.array_split(points, 1 + len(points) // _MOST_COMPARED)
    means = np.vstack([np.column_stack([cdist(batch, each).mean(axis=1) for each in compared]) for batch in batches])
    own, size = (np.arange(len(points)), group), sizes[group]
    within = means[own] * size / np.maximum(size - 1, 1)
    means[own] = np.inf
    between = means.min(axis=1)
    return (size > 1) * (between - within) / np.maximum(np.maximum(within, between), 1e-30)


def memberships(points: Array, centres: Array) -> Array:
    """Each point's fuzzy share in its own group: 1 at the centre, at most a half midway to another."""
    closeness = 1 / np.maximum(squared_distances(points, centres), 1e-30)
    return closeness.max(axis=1) / closeness.sum(axis=1)


def _split_without_loners(points: Array, count: int) -> Partition | None:
    """Set aside the few points that would each take a group for themselves. None if that does not suffice."""
    odd = np.zeros(len(points), bool)
    while odd.sum() <= max(1, len(points) // 10) and distinct(points[~odd]) >= count:
        partition = split(points[~odd], count)
        labels = partition.labels(points)
        alone = ~odd & (np.bincount(labels[~odd], minlength=count)[labels] == 1)
        if not alone.any():
            return Partition(partition.centres, odd)
        odd |= alone
    return None


def _sample(count: int) -> Array:
    return np.linspace(0, count - 1, min(count, _MOST_COMPARED)).round().astype(int)
