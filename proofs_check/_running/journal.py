"""Finished cases on disk, so that a run resumes and keeps no record in memory.

Format 3 is one file of JSON lines that only grows: a heading, then [key, outcome, limits, record] for each case, or for
the tally of one that goes on. Once a run has read something of the user's, its lines also hold the run's name and what
it has newly read. A kill can at worst cut the last line short, and that line is dropped. Format 2 has neither tallies
nor reads, and format 1 is an SQLite table of the same four columns.
"""

import errno
import hashlib
import json
import os
import secrets
import sqlite3
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Set
from contextlib import closing, contextmanager, suppress
from itertools import starmap
from pathlib import Path
from typing import IO, Any

from exactnet import InvalidInput
from exactnet._support.files import atomic_writer, file_name

from ..toolkit._every_net import Tally
from ..toolkit._results import Json, Verdict, json_value
from .helpers import importer
from .jobs import Job, Settings, fingerprinter
from .reads import UNKNOWN, Read

_HEADING = b'{"format": "exactnet-journal", "version": 3}\n'
_HEADING_2 = _HEADING.replace(b"3", b"2")
_SQLITE, _FORMAT_1 = b"SQLite format 3\0", (0x45584E54, 1)
_TALLY, _RETRY = "tally", "retry"  # Outcomes, beside the verdicts and "error".
_TALLY_GROWTH = 1.01  # A tally is saved again once it has grown by this factor.
_FOREIGN = "come from another version or other settings"


def _short_hash(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="backslashreplace")).digest()[:16]


class Journal:
    """Records are reused only where they would come out the same.

    Attributes:
        unusable: For each reason, the saved cases that it keeps from being reused.
        keep: Whether the file outlasts the run.
    """

    def __init__(self, file: IO[bytes], settings: Settings) -> None:
        texts = [source.text for source in settings.sources]
        made_by = (fingerprinter()(), settings.method, settings.effort, json_value(settings.net), texts)
        self._setup = _short_hash(repr(made_by)).hex()
        self._limits = repr((settings.time_limit, settings.max_seconds, settings.max_megabytes))
        self._file, self._end, self.keep = file, len(_HEADING), True
        self.unusable: dict[str, set[bytes]] = defaultdict(set)
        self._offsets: dict[bytes, int] = {}
        self._tallies: dict[bytes, Json | None] = {}
        self._run, self._reads, self._unsaved_reads = secrets.token_hex(8), set[Read](), list[Read]()
        self._earlier_reads: set[Read] = set()
        self._outdated: dict[str, str] = {}  # Why the later lines of an earlier run are stale.
        file.seek(self._end)
        for line in file:
            if line.endswith(b"\n"):
                with suppress(ValueError, TypeError, AttributeError):
                    self._index(*json.loads(line))
                self._end += len(line)
        file.truncate(self._end)

    def _index(self, key: str, outcome: str, limits: str, record: Json, run: str = "", read: Any = ()) -> None:
        reason = self._outdated.get(run) if self._setup in key else _FOREIGN
        for each in starmap(Read, read):
            if not reason and not importer.is_current(each):
                reason = self._outdated[run] = _why_stale(each)
            self._earlier_reads |= set() if reason else {each}
        # A crash is tried again, and so is an undecided case under other limits.
        is_settled = outcome not in ("error", _RETRY) and (outcome != Verdict.UNDECIDED or limits == self._limits)
        if reason:
            self.unusable[reason].add(_short_hash(key))
        elif outcome == _TALLY:
            self._tallies[_short_hash(key)] = record
        elif is_settled:
            self._offsets[_short_hash(key)] = self._end

    def _key(self, job: Job) -> str:
        return json.dumps([self._setup, job.statement, json_value(job.given)], sort_keys=True)

    def is_finished(self, job: Job) -> bool:
        return _short_hash(self._key(job)) in self._offsets

    def record(self, job: Job) -> Json:
        self._file.seek(self._offsets[_short_hash(self._key(job))])
        return dict(json.loads(self._file.readline())[3])

    def tally(self, job: Job) -> Tally | None:
        """How far an earlier run got in the case's list of nets."""
        if not (saved := self._tallies.get(_short_hash(self._key(job)))):
            return None
        self.depend_on(self._earlier_reads)
        return Tally.from_json(saved)

    def depend_on(self, reads: Set[Read]) -> None:
        """All that is saved from here on is stale once any of these has changed."""
        if any(read.kind == "file" and os.path.isabs(read.name) for read in reads):
            reads = reads | {importer.whereabouts()}  # In a copy of its folder, the same code may read other files.
        self._unsaved_reads += reads - self._reads
        self._reads |= reads

    def save(self, job: Job, record: Json, *, retry: bool = False) -> None:
        self._offsets[_short_hash(self._key(job))] = self._end
        self._append(job, _RETRY if retry else record.get("verdict", "error"), record)

    def save_tally(self, job: Job, tally: Tally | None, *, at_once: bool) -> None:
        """Only a tally whose every net is decided is kept, so that it holds under any limits. None forgets it."""
        saved = self._tallies.get(key := _short_hash(self._key(job)))
        if tally is None:
            is_due = saved is not None
        else:
            least = (saved["listed"] if saved else 0) * (1 if at_once else _TALLY_GROWTH)
            is_due = tally.listed > least and not (tally.undecided or tally.is_last or tally.failure)
        if is_due:
            self._tallies[key] = tally.to_json() if tally else None
            self._append(job, _TALLY, self._tallies[key])

    def _append(self, job: Job, outcome: str, record: Json | None) -> None:
        reads = [self._run, sorted(self._unsaved_reads)] if self._reads else []
        line = json.dumps([self._key(job), outcome, self._limits, record, *reads]).encode() + b"\n"
        with _failing_as("cannot save a finished case"):
            self._file.write(line)
            self._file.flush()
        self._end, self._unsaved_reads = self._end + len(line), []


def _why_stale(read: Read) -> str:
    if read.state == UNKNOWN:
        return f"depend on something that cannot be recorded ({read.name})"
    return f"depend on the {read.kind} {read.name}, which has changed"


@contextmanager
def _failing_as(complaint: str) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        raise InvalidInput(f"{complaint}: {getattr(error, 'strerror', None) or error}") from None


def _is_format_1(path: Path) -> bool:
    with closing(sqlite3.connect(path.absolute())) as database:
        fields = (database.execute(f"PRAGMA {field}").fetchone()[0] for field in ("application_id", "user_version"))
        return tuple(fields) == _FORMAT_1


def _migrate(path: Path, heading: bytes) -> None:
    """Reading a journal of format 1 also takes in, and removes, the write-ahead log beside it."""
    if heading == _HEADING_2:
        with path.open("r+b") as file:
            file.write(_HEADING)
        return
    with atomic_writer(path, "wb") as new, closing(sqlite3.connect(path.absolute())) as database:
        database.execute("PRAGMA journal_mode = DELETE")
        new.write(_HEADING)
        for *head, record in database.execute("SELECT key, outcome, limits, record FROM cases"):
            new.write(json.dumps([*head, json.loads(record)]).encode() + b"\n")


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
        heading = file.read(len(_HEADING))
        is_old = heading == _HEADING_2 or (heading.startswith(_SQLITE) and _is_format_1(path))
        if not is_old and path.exists() and os.path.samestat(os.fstat(file.fileno()), path.stat()):
            return file
        file.close()  # Else a run that has just finished removed it.
        if is_old:
            _migrate(path, heading)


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
                raise InvalidInput(f"{name} is not a journal of format 1, 2 or 3; move it away")
            file.write(_HEADING[len(heading) :])
            file.flush()
            journal = Journal(file, settings)
        yield journal
        if path and not journal.keep:
            # It is moved aside while it is locked, so that no other run has begun to use it. Windows allows neither
            # that, nor the removal of an open file.
            with suppress(OSError):
                path = path.rename(path.with_name(f".{secrets.token_hex(8)}.tmp"))
            with suppress(OSError):
                file.close()
                path.unlink()
    finally:
        with suppress(OSError):
            file.close()
