"""Finished cases on disk, so that a run resumes and its memory stays flat. Format 1: an SQLite table."""

import hashlib
import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from exactnet import InvalidInput, __version__
from exactnet._support.files import file_name

from ._case import Settings
from ._grid import Case
from ._results import Json, Verdict, figures

_FORMAT = 1
_APPLICATION = 0x45584E54


class Journal:
    def __init__(self, database: sqlite3.Connection, settings: Settings) -> None:
        self._database = database
        net = settings.net and (settings.net.b, settings.net._entries.tolist())
        # Records are reused only where they would come out the same.
        self._run = hashlib.sha256(repr((__version__, settings.method, settings.effort, net)).encode()).hexdigest()[:16]
        self._limits = repr((settings.time_limit, settings.max_seconds, settings.max_megabytes))

    def _key(self, case: Case) -> str:
        return json.dumps([self._run, case.statement, figures(**case.given)], sort_keys=True)

    def is_finished(self, case: Case) -> bool:
        """A crash is tried again, and so is an undecided case under other limits."""
        query = "SELECT outcome, limits FROM cases WHERE key = ?"
        outcome, limits = self._database.execute(query, (self._key(case),)).fetchone() or ("error", "")
        return outcome != "error" and (outcome != Verdict.UNDECIDED or limits == self._limits)

    def save(self, case: Case, record: Json) -> None:
        row = (self._key(case), record.get("verdict", "error"), self._limits, json.dumps(record))
        self._database.execute("INSERT OR REPLACE INTO cases VALUES (?, ?, ?, ?)", row)

    def record(self, case: Case) -> Json:
        (text,) = self._database.execute("SELECT record FROM cases WHERE key = ?", (self._key(case),)).fetchone()
        return dict(json.loads(text))


@contextmanager
def open_journal(path: Path | None, settings: Settings) -> Iterator[Journal]:
    """Without a path, SQLite keeps a temporary file of its own."""
    name = file_name(path or "the temporary journal")
    try:
        database = sqlite3.connect(path.absolute() if path else "", isolation_level=None)
        try:
            found = tuple(
                database.execute(f"PRAGMA {field}").fetchone()[0] for field in ("application_id", "user_version")
            )
            if not database.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
                database.executescript(
                    f"BEGIN; PRAGMA application_id = {_APPLICATION}; PRAGMA user_version = {_FORMAT};"
                    "CREATE TABLE cases (key TEXT PRIMARY KEY, outcome TEXT, limits TEXT, record TEXT); COMMIT;"
                )
            elif found != (_APPLICATION, _FORMAT):
                raise InvalidInput(f"{name} is not a journal of format {_FORMAT}; move it away")
            if path:
                database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
            yield Journal(database, settings)
        finally:
            database.close()
    except sqlite3.Error as error:
        raise InvalidInput(f"cannot keep finished cases in {name}: {error}") from None
