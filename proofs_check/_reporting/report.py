"""The JSON report, schema 1: {"schema", "results", "errors", "sha256"}."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from typing import Any

from exactnet import InvalidInput
from exactnet._support.files import FilePath, atomic_writer, decode, named_in_errors, parse_json, read_bytes
from exactnet._support.text import brief

from ..toolkit._results import REVISION, Json, Result, Verdict

SCHEMA = 1
_ERROR = {"statement": str, "parameters": dict, "error": str}
_RESULT = {"statement": str, "parameters": dict, "verdict": Verdict, "claims": list, "nets": dict}
_OPTIONAL = {"revision": int, "method": str, "given": dict | None}
_CLAIM: dict[str, Any] = {"name": str, "verdict": Verdict, "text": str, "figures": dict, "evidence": dict | None}


def _canonical(record: Any) -> bytes:
    return json.dumps(record, sort_keys=True, separators=(",", ":")).encode() + b"\n"


def digest(report: Json) -> str:
    """It covers the content and not the layout. It shows accidents and edits, and is no signature."""
    return hashlib.sha256(b"".join(map(_canonical, report["results"] + report["errors"]))).hexdigest()


def report_text(records: Iterable[Json]) -> Iterator[str]:
    """The report in pieces, one result to a line."""
    hashed, errors, separator = hashlib.sha256(), [], ""
    yield f'{{"schema": {SCHEMA}, "results": ['
    for record in records:
        if "error" in record:
            errors.append(record)
        else:
            hashed.update(_canonical(record))
            yield f"{separator}\n{json.dumps(record)}"
            separator = ","
    hashed.update(b"".join(map(_canonical, errors)))
    yield f'\n], "errors": {json.dumps(errors)}, "sha256": "{hashed.hexdigest()}"}}\n'


def save_records(records: Iterable[Json], path: FilePath) -> None:
    with atomic_writer(path) as file:
        file.writelines(report_text(records))


def write_report(results: Iterable[Result], path: FilePath) -> None:
    """Save results as the report that `proofs-check verify`, `proofs-check show` and `verify_report` read.

    Args:
        results: Of the paper's statements or of your own.
        path: The file is replaced only once the report is whole.

    Examples:
        >>> import json, pathlib, tempfile
        >>> from proofs_check import lemma6
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     write_report([lemma6(b=2, r=2)], path := pathlib.Path(folder, "report.json"))
        ...     json.loads(path.read_text())["results"][0]["verdict"]
        'holds'
    """
    save_records((result.to_json() for result in results), path)


def read_report(path: FilePath) -> Json:
    """A report whose every record has the right keys and types. What they say is still to be verified."""
    data = read_bytes(path)
    with named_in_errors(path):
        report = parse_json(decode(data))
        if not isinstance(report, dict) or "schema" not in report:
            raise InvalidInput('a report must be a JSON object with the key "schema"')
        if report["schema"] != SCHEMA:
            raise InvalidInput(f"this release reads reports of schema {SCHEMA}, not {brief(report['schema'])}")
        report.setdefault("errors", [])
        _require_shape("it", report, {"results": list, "errors": list})
        for number, record in enumerate(report["errors"], 1):
            _require_shape(f"error {number}", record, _ERROR, without="verdict")
        for number, record in enumerate(report["results"], 1):
            _require_result(f"result {number}", record)
        try:
            digest(report)
        except (ValueError, RecursionError):
            raise InvalidInput("the report is malformed: it holds a number or a nesting that no report has") from None
    return report


def _require_shape(what: str, record: Any, types: dict[str, Any], without: str = "") -> None:
    if not isinstance(record, dict):
        raise InvalidInput(f"the report is malformed: {what} is {brief(record)}, and not an object")
    for key, kind in types.items():
        value = record.get(key)
        if not (value in list(Verdict) if kind is Verdict else isinstance(value, kind)):
            found = f"{brief(value)} as its" if key in record else "no"
            raise InvalidInput(f'the report is malformed: {what} has {found} "{key}"')
    if without in record:
        raise InvalidInput(f'the report is malformed: {what} has the key "{without}"')


def _require_result(what: str, record: Any) -> None:
    _require_shape(what, record, _RESULT, without="error")
    _require_shape(what, record, {key: kind for key, kind in _OPTIONAL.items() if key in record})
    if record.get("revision", 1) > REVISION:
        raise InvalidInput(f"this release reads results up to revision {REVISION}, not {brief(record['revision'])}")
    if record.get("revision", 1) < 2 and record.keys() & _OPTIONAL.keys():
        raise InvalidInput(f"the report is malformed: {what} has the keys of one revision and the number of another")
    for net in record["nets"].values():
        _require_shape(f"a net of {what}", net, {"b": int | str})
    if not record["claims"]:
        raise InvalidInput(f"the report is malformed: {what} has no claim")
    for claim in record["claims"]:
        counted = {"instances": int | str} if "revision" in record else {}
        _require_shape(f"a claim of {what}", claim, _CLAIM | counted, without="" if counted else "instances")
