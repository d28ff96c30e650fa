"""The embedded store."""

from __future__ import annotations

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from .data_folder import earlier_folder, make_data_folder
from .shelf import Shelf

FILE = "store.sqlite3"
SCHEMA = """
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS items (
    shelf TEXT, key TEXT, written REAL, value TEXT, PRIMARY KEY (shelf, key)
);
CREATE INDEX IF NOT EXISTS by_age ON items (shelf, written);
PRAGMA user_version = 1;
COMMIT;
"""
DROP_EXPIRED = "DELETE FROM items WHERE shelf = ? AND written < ?"
DROP_OLDEST = """
DELETE FROM items WHERE rowid IN (
    SELECT rowid FROM items WHERE shelf = ? ORDER BY written DESC LIMIT -1 OFFSET ?
)
"""


@contextmanager
def _database(folder: Path) -> Iterator[sqlite3.Connection]:
    """A connection for each use, since one cannot cross threads or a fork."""
    path = make_data_folder(folder) / FILE
    with closing(sqlite3.connect(path, timeout=5, isolation_level="IMMEDIATE")) as db:
        if db.execute("PRAGMA user_version").fetchone()[0] == 0:
            path.chmod(0o600)
            db.executescript(SCHEMA)
        with db:
            yield db


def _read(db: sqlite3.Connection, shelf: Shelf, key: str) -> str | None:
    query = "SELECT value FROM items WHERE shelf = ? AND key = ?"
    row = db.execute(query, (shelf.name, key)).fetchone()
    return str(row[0]) if row else None


def read_inherited(shelf: Shelf, key: str) -> str | None:
    folder = earlier_folder() if shelf.inherited else None
    if folder:
        address = f"{(folder / FILE).as_uri()}?mode=ro"
        with suppress(sqlite3.Error), closing(sqlite3.connect(address, uri=True)) as db:
            return _read(db, shelf, key)
    return None


class SqliteStore:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._writes: dict[str, int] = {}

    def _write(self, shelf: Shelf, key: str, value: str, on_conflict: str) -> bool:
        now = time.time() * 1000
        writes = self._writes[shelf.name] = self._writes.get(shelf.name, -1) + 1
        with _database(self._folder) as db:
            db.execute(DROP_EXPIRED, (shelf.name, now - shelf.lifetime))
            insert = f"INSERT OR {on_conflict} INTO items VALUES (?, ?, ?, ?)"
            written = db.execute(insert, (shelf.name, key, now, value)).rowcount
            # Counting reads the whole index, so it is done now and then.
            due = writes % (shelf.limit // 100 + 1) == 0
            if due and db.execute(DROP_OLDEST, (shelf.name, shelf.limit)).rowcount:
                shelf.warn_full()
        return written > 0

    def get(self, shelf: Shelf, key: str) -> str | None:
        with _database(self._folder) as db:
            return _read(db, shelf, key)

    def add(self, shelf: Shelf, key: str, value: str) -> bool:
        return self._write(shelf, key, value, "IGNORE")

    def put(self, shelf: Shelf, key: str, value: str) -> None:
        self._write(shelf, key, value, "REPLACE")

    def remove(self, shelf: Shelf, key: str) -> None:
        with _database(self._folder) as db:
            query = "DELETE FROM items WHERE shelf = ? AND key = ?"
            db.execute(query, (shelf.name, key))

    def find(self, shelf: Shelf, part: str) -> list[str]:
        with _database(self._folder) as db:
            query = "SELECT key FROM items WHERE shelf = ? AND instr(key, ?)"
            return [key for (key,) in db.execute(query, (shelf.name, part))]
