"""Finished cases on disk, so that a run resumes and keeps no record in memory.

Format 2 is one file of JSON lines that only grows: a heading, then [key, outcome, limits, record] for each case. A kill
can at worst cut its last line short, and that line is dropped. Format 1 is an SQLite table of the same four columns.
"""

import errno
import hashlib
import json
import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import IO

from exactnet import InvalidInput
from exactnet._support.files import atomic_writer, file_name

from ..toolkit._results import Json, Verdict, json_value
from .declarations import with_neighbours
from .jobs import Job, Settings, fingerprinter

_HEADING = b'{"format": "exactnet-journal", "version": 2}\n'
_SQLITE, _FORMAT_1 = b"SQLite format 3\0", (0x45584E54, 1)


def _short_hash(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="backslashreplace")).digest()[:16]


class Journal:
    def __init__(self, file: IO[bytes], settings: Settings) -> None:
        net = settings.net and (settings.net.b, settings.net.entries.tolist())
        sources = [with_neighbours(source) for source in settings.sources]
        # Records are reused only where they would come out the same.
        self._run = _short_hash(repr((fingerprinter()(), settings.method, settings.effort, net, sources))).hex()
        self._limits = repr((settings.time_limit, settings.max_seconds, settings.max_megabytes))
        self._file, self._end, self.keep = file, len(_HEADING), True
        self.unusable = 0  # The saved cases that came from another version of exactnet, or from other settings.
        self._offsets: dict[bytes, int] = {}
        file.seek(self._end)
        for line in file:
            with suppress(ValueError, TypeError, AttributeError):
                key, outcome, limits, _ = json.loads(line)
                self.unusable += self._run not in key
                # A crash is tried again, and so is an undecided case under other limits.
                if (
                    line.endswith(b"\n")
                    and outcome != "error"
                    and (outcome != Verdict.UNDECIDED or limits == self._limits)
                ):
                    self._offsets[_short_hash(key)] = self._end
            self._end += len(line) * line.endswith(b"\n")
        file.truncate(self._end)

    def _key(self, job: Job) -> str:
        return json.dumps([self._run, job.statement, json_value(job.given)], sort_keys=True)

    def is_finished(self, job: Job) -> bool:
        return _short_hash(self._key(job)) in self._offsets

    def save(self, job: Job, record: Json) -> None:
        line = json.dumps([self._key(job), record.get("verdict", "error"), self._limits, record]).encode() + b"\n"
        with _failing_as("cannot save a finished case"):
            self._file.write(line)
            self._file.flush()
        self._offsets[_short_hash(self._key(job))], self._end = self._end, self._end + len(line)

    def record(self, job: Job) -> Json:
        self._file.seek(self._offsets[_short_hash(self._key(job))])
        return dict(json.loads(self._file.readline())[3])


@contextmanager
def _failing_as(complaint: str) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        raise InvalidInput(f"{complaint}: {getattr(error, 'strerror', None) or error}") from None


def _migrate(path: Path) -> None:
    """Reading a journal of format 1 also takes in, and removes, the write-ahead log beside it."""
    with closing(sqlite3.connect(path.absolute())) as database:
        fields = (database.execute(f"PRAGMA {field}").fetchone()[0] for field in ("application_id", "user_version"))
        if tuple(fields) != _FORMAT_1:
            return
        database.execute("PRAGMA journal_mode = DELETE")
        with atomic_writer(path, "wb") as file:
            file.write(_HEADING)
            for *head, record in database.execute("SELECT key, outcome, limits, record FROM cases"):
                file.write(json.dumps([*head, json.loads(record)]).encode() + b"\n")


def _locked(path: Path) -> IO[bytes]:
    """The lock is of the kind that network file systems pass on, and that ends with this process."""
    while True:
        file = path.open("a+b")
        try:
            if os.name == "posix":
                import fcntl

                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EACCES, errno.EAGAIN):  # Any other means that this file system has no locks.
                file.close()
                raise InvalidInput(
                    f"another run is already running with the journal {file_name(path)}; wait, or give another --output"
                ) from None
        file.seek(0)
        if file.read(len(_SQLITE)) == _SQLITE:
            _migrate(path)
        if path.exists() and os.path.samestat(os.fstat(file.fileno()), path.stat()):
            return file
        file.close()  # It was migrated, or a run that has just finished removed it.


@contextmanager
def open_journal(path: Path | None, settings: Settings) -> Iterator[Journal]:
    """Without a path, the cases go to a temporary file."""
    name = file_name(path or "a temporary file")
    with _failing_as(f"cannot keep finished cases in {name}"):
        file = _locked(path) if path else tempfile.TemporaryFile("a+b")  # noqa: SIM115
    try:
        with _failing_as(f"cannot keep finished cases in {name}"):
            file.seek(0)
            if not _HEADING.startswith(heading := file.read(len(_HEADING))):
                raise InvalidInput(f"{name} is not a journal of format 1 or 2; move it away")
            file.write(_HEADING[len(heading) :])
            file.flush()
            journal = Journal(file, settings)
        yield journal
        if path and not journal.keep:  # While it is locked, so that no other run has begun to use it.
            with suppress(OSError):
                path.unlink()
    finally:
        with suppress(OSError):
            file.close()
