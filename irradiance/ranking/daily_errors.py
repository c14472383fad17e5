"""Errors summed by day, from which any set of days is scored and resampled without going back to the samples."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from irradiance.ranking import statistics
from sunzone_base.arrays import Array

_RESAMPLES = 400
_MOST_BLOCKS = 250  # more days are pooled into runs of neighbours, which also respects spells of haze
_CONFIDENCE = 0.95
_FAR_BEHIND = 1.25  # times the first model's error


def daily_sums(estimated: Array, measured: Array, day: Array) -> Array:
    """`statistics.terms` summed over each run of one day: (terms, days)."""
    return np.add.reduceat(statistics.terms(estimated, measured), np.flatnonzero(np.diff(day, prepend=-1)), axis=1)


@dataclass(frozen=True)
class Tally:
    """One comparison of all models with the same samples. Days are positions in the bench's table of days."""

    sums: Array  # (terms, models, days)
    days: Array
    measured: Array
    day_of_sample: Array

    @classmethod
    def of(cls, estimates: Sequence[Array], measured: Array, day: Array) -> "Tally":
        """Sum each model's estimates against samples that are in the order of their days."""
        sums = np.stack([daily_sums(estimated, measured, day) for estimated in estimates], axis=1)
        return cls(sums, np.unique(day), measured, day)

    @classmethod
    def join(cls, parts: Sequence["Tally"]) -> "Tally":
        return cls(
            *(np.concatenate(arrays, axis=-1) for arrays in zip(*(vars(p).values() for p in parts), strict=True))
        )

    def shifted(self, first_day: int) -> "Tally":
        return replace(self, days=self.days + first_day, day_of_sample=self.day_of_sample + first_day)

    def on(self, chosen: Array) -> "Tally":
        """The part that falls on the chosen days, given as a mask over all the bench's days."""
        days, samples = chosen[self.days], chosen[self.day_of_sample]
        return Tally(self.sums[..., days], self.days[days], self.measured[samples], self.day_of_sample[samples])

    def scores(self) -> dict[str, Array]:
        """Every statistic of every model, and the mean of its daily NMAE."""
        scores = statistics.from_sums(self.sums.sum(axis=-1), statistics.spread(self.measured))
        daily = statistics.from_sums(self.sums, 0.0)["nmae"]
        counted = np.isfinite(daily).sum(axis=-1)
        return scores | {"daily_nmae": np.nansum(daily, axis=-1) / np.where(counted, counted, np.nan)}

    def resampled_losses(self, statistic: str) -> Array:
        """Each model's loss on days drawn again with replacement: (models, resamples)."""
        blocks = min(self.days.size, _MOST_BLOCKS)
        sums = np.add.reduceat(self.sums, np.arange(blocks) * self.days.size // blocks, axis=-1)
        draws = np.random.default_rng(0).integers(blocks, size=(blocks, _RESAMPLES))
        counts = np.bincount((draws * _RESAMPLES + np.arange(_RESAMPLES)).ravel(), minlength=draws.size)
        resampled = sums @ counts.reshape(draws.shape).astype(float)
        return statistics.loss(statistics.from_sums(resampled, statistics.spread(self.measured)), statistic)


def within_chance(loss: Array, resampled: Array, days: int) -> Array:
    """Whether the first model's lead over each could be luck of the days. Student's t keeps few days honest.

    That test would spare a model that is far behind by uneven amounts. It is beaten if it loses nearly every draw.
    """
    from scipy.special import stdtrit

    if days < 2:
        return np.ones(loss.shape, bool)
    with np.errstate(invalid="ignore"):  # an undefined statistic separates nothing
        lead, leads = loss - loss[:1], resampled - resampled[:1]
        error = np.std(leads, axis=-1) * np.sqrt(days / (days - 1))
    outclassed = ((leads > 0).mean(axis=-1) >= _CONFIDENCE) & (loss > _FAR_BEHIND * loss[:1])
    return ~(outclassed | (lead > stdtrit(days - 1, (1 + _CONFIDENCE) / 2) * error))
