"""Finished tiles on disk. A tile is one SQLite transaction, so however a run ends it is whole or absent."""

import io
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sunzone_base.arrays import Array

_SCHEMA = """
PRAGMA page_size = 8192;
CREATE TABLE IF NOT EXISTS tiles (number INTEGER PRIMARY KEY, tally BLOB);
CREATE TABLE IF NOT EXISTS blocks (file, band, level, row, col, data BLOB, PRIMARY KEY (file, band, level, row, col));
"""
_PUT_BLOCK = "INSERT OR REPLACE INTO blocks VALUES (?, ?, ?, ?, ?, ?)"


class BlockKey(NamedTuple):
    """Level 0 is the full resolution, and each next level halves it. Rows and columns count blocks."""

    file: str
    band: int
    level: int
    row: int
    col: int


@dataclass(frozen=True)
class PackedTile:
    """Compressed blocks, without those that hold no data, and the tile's tally if it has one."""

    number: int
    blocks: dict[BlockKey, bytes] = field(default_factory=dict)
    tally: dict[str, Array] | None = None


class TileStore:
    """Threads may share one store."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.Lock()
        self._database = sqlite3.connect(path, check_same_thread=False)

    def close(self) -> None:
        self._database.close()

    def finished(self) -> set[int]:
        """The numbers of the tiles that an earlier run left."""
        with self._access() as database:
            database.executescript(_SCHEMA)
            return {number for (number,) in database.execute("SELECT number FROM tiles")}

    def put_tile(self, tile: PackedTile) -> None:
        tally = io.BytesIO()
        if tile.tally is not None:
            np.savez(tally, **tile.tally)  # type: ignore[arg-type]
        with self._access() as database, database:
            database.executemany(_PUT_BLOCK, [(*key, data) for key, data in tile.blocks.items()])
            database.execute("INSERT INTO tiles VALUES (?, ?)", (tile.number, tally.getvalue() or None))

    def put_overview(self, key: BlockKey, data: bytes) -> None:
        """Overviews are never committed: they are quick to make again."""
        with self._access() as database:
            database.execute(_PUT_BLOCK, (*key, data))

    def block(self, key: BlockKey) -> bytes | None:
        query = "SELECT data FROM blocks WHERE file = ? AND band = ? AND level = ? AND row = ? AND col = ?"
        with self._access() as database:
            found = database.execute(query, key).fetchone()
        return found[0] if found else None

    def sizes(self, file: str, band: int, level: int) -> dict[tuple[int, int], int]:
        """The length in bytes of each block that holds data, by row and column."""
        query = "SELECT row, col, length(data) FROM blocks WHERE file = ? AND band = ? AND level = ?"
        with self._access() as database:
            return {(row, col): size for row, col, size in database.execute(query, (file, band, level))}

    def tallies(self) -> Iterator[dict[str, Array]]:
        """In the order of the tiles, one in memory at a time. This works after `close`."""
        with closing(sqlite3.connect(self._path)) as database:
            for (tally,) in database.execute("SELECT tally FROM tiles WHERE tally NOT NULL ORDER BY number"):
                with np.load(io.BytesIO(tally)) as arrays:
                    yield dict(arrays)

    @contextmanager
    def _access(self) -> Iterator[sqlite3.Connection]:
        try:
            with self._lock:
                yield self._database
        except sqlite3.OperationalError as error:
            raise OSError(None, str(error), str(self._path)) from error
        except sqlite3.DatabaseError as error:
            raise OSError(None, f"{error}; delete this file of saved tiles", str(self._path)) from error
