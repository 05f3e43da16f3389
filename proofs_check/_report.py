"""The JSON report, schema 1: {"schema", "results", "errors", "sha256"}."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from typing import Any

from exactnet import InvalidInput
from exactnet._support.files import FilePath, atomic_writer, decode, named_in_errors, parse_json, read_bytes
from exactnet._support.text import brief

from ._results import Json, Result

SCHEMA = 1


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
    """Save results as the report that `proofs-check verify` and `verify_report` read."""
    save_records((result.to_json() for result in results), path)


def read_report(path: FilePath) -> Json:
    data = read_bytes(path)
    with named_in_errors(path):
        report = parse_json(decode(data))
        if not isinstance(report, dict) or "schema" not in report:
            raise InvalidInput('a report must be a JSON object with the key "schema"')
        if report["schema"] != SCHEMA:
            raise InvalidInput(f"this release reads reports of schema {SCHEMA}, not {brief(report['schema'])}")
        for key in ("results", "errors"):
            records = report.setdefault(key, []) if key == "errors" else report.get(key)
            if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
                raise InvalidInput(f'"{key}" must be a list of objects')
    return report
