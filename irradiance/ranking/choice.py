"""Which model a zone gets, and on what evidence."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from irradiance.models.catalogue import DEFAULT_MODEL, Kind, get_model
from irradiance.ranking.statistics import STATISTICS
from sunzone_base.arrays import Array

Ranker = Callable[[Array], pd.DataFrame | None]
"""Ranks models on the stations of a mask, best first; None if they hold no evidence."""

RANKING_COLUMNS = [
    *("zone", "kind", "model", "rank", "chosen", "n", *STATISTICS),
    *("evidence", "borrowed", "tied", "plausible", "status", "coefficients", "fitted"),
]


@dataclass(frozen=True)
class Choice:
    """A ranking, best first, and the model taken from it."""

    kind: Kind
    ranking: pd.DataFrame
    borrowed: bool
    forced: str | None

    @property
    def preferred(self) -> list[str]:
        return list(dict.fromkeys([*filter(None, [self.forced]), *self.ranking["model"]]))

    @property
    def model(self) -> str:
        return self.preferred[0]

    @property
    def evidence(self) -> str:
        return str(self.ranking["evidence"].iloc[0])

    @property
    def tied_with(self) -> list[str]:
        rivals = self.ranking.iloc[1:]
        return rivals["model"][rivals["tied"] & rivals["plausible"]].tolist()

    def rows(self, zone: int) -> pd.DataFrame:
        """Its part of ranking.csv. A forced model that did not compete comes last, with no figures."""
        names = pd.Index([*self.ranking["model"], *self.preferred], name="model").unique()
        absent = {"n": 0, "evidence": "default", "tied": False, "plausible": True}
        rows = self.ranking.set_index("model").reindex(names).astype(dict.fromkeys(absent, object))
        rows.loc[names[len(self.ranking) :], list(absent)] = list(absent.values())
        return rows.reset_index().assign(
            zone=zone,
            kind=self.kind,
            rank=range(1, len(names) + 1),
            chosen=names == self.model,
            borrowed=self.borrowed,
            status=[get_model(name).status for name in names],
        )


def choose(kind: Kind, rankers: Sequence[Ranker], members: Array, default: Sequence[str], forced: str | None) -> Choice:
    """Rank on the zone's own stations by the first ranker that can; failing that on all; failing that, by default."""
    for stations in (members, members | True):
        for ranker in rankers:
            if (ranking := ranker(stations)) is not None:
                return Choice(kind, _in_order_of_merit(ranking), stations is not members, forced)
    unranked = pd.DataFrame({"model": default, "n": 0, "evidence": "default", "tied": False, "plausible": True})
    return Choice(kind, unranked, False, forced)


def _in_order_of_merit(ranking: pd.DataFrame) -> pd.DataFrame:
    """Plausible models come first. On held-out months, the default wins a tie.

    The stations' index makes up for most of any model's error there, so chance alone could otherwise give a zone a
    clear sky a fifth brighter than its neighbour's.
    """
    if "plausible" not in ranking:
        ranking["plausible"] = True
    model, tied, evidence, fits = (ranking[name].to_numpy() for name in ("model", "tied", "evidence", "plausible"))
    wins_tie = (model == DEFAULT_MODEL) & tied & (evidence == "held_out_months")
    return ranking.take(np.lexsort((~wins_tie, ~fits))).reset_index(drop=True)
