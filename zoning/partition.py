"""Points into groups: k-means, the choice of their number, and how firmly each point belongs."""

from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np
from scipy.cluster.hierarchy import fcluster, ward
from scipy.spatial.distance import cdist
from sklearn import config_context
from sklearn.cluster import KMeans
from sklearn.metrics import silhouette_samples

from sunzone_base.arrays import Array

MOST_AUTOMATIC_GROUPS = 8
_RANDOM_STARTS = 8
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
    attempts = [KMeans(count, n_init=_RANDOM_STARTS, tol=0, random_state=0)]
    sample = points[_sample(len(points))]
    groups = fcluster(ward(sample), count, "maxclust")
    if groups.max() == count:
        start = np.array([sample[groups == group].mean(axis=0) for group in range(1, count + 1)])
        attempts.append(KMeans(count, init=start, n_init=1, tol=0))
    with config_context(assume_finite=True, skip_parameter_validation=True):
        # Rounded, so that the order in which threads add up cannot decide a tie.
        best = min((attempt.fit(points) for attempt in attempts), key=lambda fit: np.float32(fit.inertia_))
    return Partition(np.array([points[best.labels_ == group].mean(axis=0) for group in range(count)]), nobody)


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
    if not 1 < len(np.unique(labels)) < len(points):
        return np.zeros(len(points))
    with config_context(assume_finite=True, skip_parameter_validation=True, working_memory=32):
        return silhouette_samples(points, labels)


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
