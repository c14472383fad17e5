"""Which rows of which files belong to one station, and where that station is."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import get_args

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from gis.geometry.sphere import xyz_km
from stations.quality.findings import Fault, Journal
from stations.quality.rows import Rows, run_starts
from stations.quality.settings import EVERY_STATION, QualitySettings
from stations.records import SITE_COLUMNS, Step, Table
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, phrase

SAME_STATION_KM = 20.0

_NAMESAKE = Fault(
    "name",
    "noted",
    phrase(
        "Its name is also used more than {km:.0f} km away, so it is taken for another station; "
        "if they are one, correct the position in [quality.positions]."
    ),
)
_SHARED_POSITION = Fault("position", "noted", phrase("It has the same position as {other}."))
_MOVED = Fault("user", "replaced", phrase("Position corrected in [quality.positions]."))


def name_key(name: str) -> str:
    """A name without case, accents or punctuation, so that FADA-NGOURMA is Fada N'Gourma; 1.1 stays apart from 11."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not "\u0300" <= c <= "\u036f")
    words = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in plain).split()
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words)) or name


def identify(tables: Sequence[Table], settings: QualitySettings) -> tuple[pd.DataFrame, list[Array]]:
    """The stations, sorted by name, and for each table the station of each row."""
    found, of_rows = zip(*map(distinct_sites, tables), strict=True)
    counts = [len(sites["station"]) for sites in found]
    mentions = pd.DataFrame({name: np.concatenate([sites[name] for sites in found]) for name in found[0]})
    mentions["table"] = np.repeat(np.arange(len(tables)), counts)
    mentions["rank"] = np.repeat([_rank(table) for table in tables], counts)
    mentions["file"] = np.array([str(table.path) for table in tables], object)[mentions["table"]]
    mentions["key"] = mentions["station"].map(name_key)
    _correct_positions(mentions, settings)
    _match_longer_names(mentions)
    # The first mention gives the name and position: normals before series, and never by the order of rows.
    mentions = mentions.sort_values(["key", "rank", "rows", *SITE_COLUMNS], ascending=[True, True, False] + [True] * 4)
    mentions["leader"] = _leaders(mentions)
    sites = mentions.groupby("leader")[[*SITE_COLUMNS, "key", "moved", "file"]].first()
    sites["namesake"] = sites["key"].duplicated(keep=False)
    sites["station"] = _distinct_names(sites)
    sites = sites.sort_values("station")
    site_of_mention = sites.index.get_indexer(mentions["leader"].sort_index()).astype(np.int32)
    offsets = np.cumsum([0, *counts[:-1]])
    site_of_rows = [site_of_mention[offset:][of_row] for offset, of_row in zip(offsets, of_rows, strict=True)]
    return sites.reset_index(drop=True), site_of_rows


def distinct_sites(table: Table) -> tuple[dict[str, Array], Array]:
    """The distinct names and positions in a table, each with its count of `rows`, and which of them each row has."""
    code, names = pd.factorize(table.rows["station"].array)
    position = {name: table.rows[name].to_numpy(float) for name in SITE_COLUMNS[1:]}
    first = np.flatnonzero(run_starts(code, *(values.view(np.int64) for values in position.values())))
    runs = {"station": code[first]} | {name: values[first] for name, values in position.items()}
    of_run = np.arange(len(first), dtype=np.int32)
    # A country may be thousands of small tables, whose stations come once each and need no grouping.
    if len(first) > len(names):
        of_run = pd.DataFrame(runs).groupby(SITE_COLUMNS, dropna=False, sort=False).ngroup().to_numpy(np.int32)
    lengths, distinct = np.diff(first, append=len(code)), np.unique(of_run, return_index=True)[1]
    sites = {name: values[distinct] for name, values in runs.items()} | {"rows": np.bincount(of_run, lengths)}
    sites["station"] = np.asarray(names, object)[sites["station"]].astype(str)
    return sites, np.repeat(of_run, lengths)


def _rank(table: Table) -> int:
    return get_args(Step).index(table.step) + 10 * (table.radiation_origin == "satellite")


def _correct_positions(mentions: pd.DataFrame, settings: QualitySettings) -> None:
    mentions["moved"] = False
    for name, position in settings.positions.items():
        named = mentions["station"].isin(_stations_called(name, mentions["station"], "positions"))
        for column, value in position.model_dump(exclude_none=True).items():
            mentions.loc[named, column] = value
        mentions.loc[named, "moved"] = True


def _match_longer_names(mentions: pd.DataFrame) -> None:
    """Two files with UPINGTON and UPINGTON WO at the very same position mean one station."""
    positions = mentions.groupby([mentions["latitude"].round(4), mentions["longitude"].round(4)])
    for _, here in mentions[positions["key"].transform("nunique") == 2].groupby(positions.ngroup()):
        short, long = sorted(set(here["key"]), key=len)
        if len(short) > 2 and not short[-1].isdigit() and long.startswith(short) and here["table"].is_unique:
            mentions.loc[here.index, "key"] = short


def _leaders(mentions: pd.DataFrame) -> Array:
    """For each sorted mention, the first one of the same name that lies near it."""
    points = xyz_km(mentions["longitude"].to_numpy(), mentions["latitude"].to_numpy())
    leader = np.arange(len(mentions))
    for same_name in np.split(leader.copy(), np.flatnonzero(run_starts(mentions["key"].to_numpy()))[1:]):
        if len(same_name) > 1:
            # A gridded product may call all of its points by one name.
            tree, waiting = KDTree(points[same_name]), np.ones(len(same_name), bool)
            for first in range(len(same_name)):
                if waiting[first]:
                    near = np.array(tree.query_ball_point(tree.data[first], SAME_STATION_KM))
                    leader[same_name[near[waiting[near]]]] = same_name[first]
                    waiting[near] = False
    return leader


def _distinct_names(sites: pd.DataFrame) -> list[str]:
    shared = sites["station"].duplicated(keep=False)
    return [
        f"{site.station} ({site.latitude:.2f}, {site.longitude:.2f})" if is_shared else str(site.station)
        for site, is_shared in zip(sites.itertuples(), shared, strict=True)
    ]


def _stations_called(name: str, names: Iterable[str], setting: str) -> list[str]:
    names = sorted(set(names))
    matches = [name] if name in names else [other for other in names if name_key(other) == name_key(name)]
    if not matches:
        close = [other for other in names if other.startswith(name)] or difflib.get_close_matches(name, names)
        hint = (
            phrase("Did you mean {close!r}?", close=close[0])
            if close
            else phrase("`sunzone check` lists the stations.")
        )
        raise InputError(
            "quality.{setting}: no station is called {name!r}. {hint}", setting=setting, name=name, hint=hint
        )
    return matches


def with_exact_names(settings: QualitySettings, names: list[str]) -> QualitySettings:
    """The settings with each station spelt as in `names`; an unknown station is an error."""
    exact: dict[str, object] = {"drop": [s for name in settings.drop for s in _stations_called(name, names, "drop")]}
    for setting in ("keep", "discard"):
        by_station: dict[str, list[str]] = {}
        for name, items in getattr(settings, setting).items():
            for station in [name] if name == EVERY_STATION else _stations_called(name, names, setting):
                by_station.setdefault(station, []).extend(items)
        exact[setting] = by_station
    return settings.model_copy(update=exact)


def note_identities(sites: pd.DataFrame, journal: Journal) -> None:
    """Record names used at two places, places that have two names, and the user's corrections."""
    rows = Rows.of_sites(len(sites))
    journal.record(_NAMESAKE, rows, "", sites["namesake"].to_numpy(), km=SAME_STATION_KM)
    journal.record(_MOVED, rows, "", sites["moved"].to_numpy())
    first = sites.groupby([sites["latitude"].round(4), sites["longitude"].round(4)])["station"].transform("first")
    journal.record(_SHARED_POSITION, rows, "", (first != sites["station"]).to_numpy(), other=first.to_numpy(object))
