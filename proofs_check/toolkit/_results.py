"""Verdicts, claims and results, and their form in JSON."""

import html
import numbers
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np

from exactnet import DigitalNet, ShiftedNet, goda_suzuki_yoshiki
from exactnet._support.text import from_text, json_number, printable

Json = dict[str, Any]
# Of the claims that the declarations make. A record without one has revision 1.
REVISION = 3
# The claims that say why a case ended early.
HYPOTHESES, TIME_LIMIT, REFUSED = "hypotheses", "time-limit", "refused"
# The one claim of a hunt that found no counterexample.
HUNT = "hunt"
# It separates a claim's finding from remarks on its scope.
REMARK = " — "
_LONGEST_VALUE, _LONGEST_LINE = 120, 400  # Characters.
_MOST_CLAIMS_SHOWN = 40


class Verdict(StrEnum):
    """What a claim or a case comes to. A case takes the last of these that any of its claims has.

    Attributes:
        HOLDS: True, by complete and exact computation over instances that could have refuted it.
        OBSERVED: Exact figures for what no finite run can settle, or a sample.
        NOT_APPLICABLE: A hypothesis is unmet, or nothing in the range could have refuted the claim.
        UNDECIDED: Out of time, or refused as too large.
        FAILS: False, with a counterexample.

    Examples:
        >>> Verdict("not-applicable") is Verdict.NOT_APPLICABLE, Verdict.HOLDS == "holds"
        (True, True)
    """

    HOLDS = "holds"
    OBSERVED = "observed"
    NOT_APPLICABLE = "not-applicable"
    UNDECIDED = "undecided"
    FAILS = "fails"


def overall(verdicts: Iterable[str]) -> Verdict:
    return max(map(Verdict, verdicts), key=list(Verdict).index)


def holds_if(condition: object) -> Verdict:
    return Verdict.HOLDS if condition else Verdict.FAILS


@dataclass(frozen=True)
class Claim:
    """One assertion of a statement, with its verdict on one case.

    Attributes:
        name: Unique within its result.
        verdict: What it comes to.
        text: The finding, in one line.
        figures: Exact numbers in their JSON form: fractions and long integers are strings.
        evidence: A witness, counterexample or certificate in JSON form, or None.
        instances: How many things were tested that could have refuted it, in JSON form; "inf" for all k and l.

    Examples:
        >>> from proofs_check import proposition1
        >>> claim = proposition1(b=2, alpha=2, digits=5)["range"]
        >>> claim.verdict.value, claim.instances  # Each k < 32 differs from one l in all five digits.
        ('holds', 32)
    """

    name: str
    verdict: Verdict
    text: str
    figures: Json = field(default_factory=dict)
    evidence: Json | None = None
    instances: int | str = 0

    def to_json(self) -> Json:
        """The claim as a report holds it."""
        return vars(self) | {"verdict": self.verdict.value}

    def __repr__(self) -> str:
        return line(f"<Claim {self.name} {self.verdict}: {self.text}>")

    def _repr_html_(self) -> str:
        return html_table([(self.name, self.verdict, self.text)])


@dataclass(frozen=True)
class Result:
    """A statement on one case. `result["name"]` is the claim of that name, and `str(result)` is a table.

    Attributes:
        statement: Its name at the command line.
        parameters: All that the case was computed from. A function or a second net of your own shows as "yours".
        claims: In the order of the declaration.
        nets: The nets that the claims are about.
        method: The method that was asked for.
        given: The options from which the parameters and the net were made, if they were.

    Examples:
        >>> from proofs_check import lemma6
        >>> result = lemma6(b=3, r=2)
        >>> result.verdict.value, result.parameters, [claim.name for claim in result.claims]
        ('holds', {'b': 3, 'r': 2}, ['range', 'everywhere', 'sharp'])
    """

    statement: str
    parameters: Json
    claims: tuple[Claim, ...]
    nets: dict[str, DigitalNet] = field(default_factory=dict)
    method: str = "auto"
    given: Json | None = None

    @property
    def verdict(self) -> Verdict:
        """The verdict of its claims that takes precedence."""
        return overall(claim.verdict for claim in self.claims)

    def __getitem__(self, name: str) -> Claim:
        return {claim.name: claim for claim in self.claims}[name]

    def to_json(self) -> Json:
        """The record that a report keeps."""
        return {
            "statement": self.statement,
            "parameters": json_value(self.parameters),
            "verdict": self.verdict.value,
            "claims": [claim.to_json() for claim in self.claims],
            "nets": json_value(self.nets),
            "revision": REVISION,
            "method": self.method,
            "given": json_value(self.given),
        }

    def __str__(self) -> str:
        return "\n".join(text_lines(self.to_json()))

    @property
    def _label(self) -> str:
        return shortened(parameter_text({"parameters": json_value(self.parameters)}))

    def __repr__(self) -> str:
        claims = ", ".join(f"{claim.name} {claim.verdict}" for claim in self.claims)
        return line(f"<Result {self.statement} {self._label} {self.verdict}: {shortened(claims)}>")

    def _repr_html_(self) -> str:
        rows = [(claim.name, claim.verdict, claim.text) for claim in self.claims]
        if len(rows) > _MOST_CLAIMS_SHOWN:  # The gravest come first, so that no failure is hidden.
            rows.sort(key=lambda row: -list(Verdict).index(row[1]))
            rows[_MOST_CLAIMS_SHOWN:] = [("…", Verdict(rows[_MOST_CLAIMS_SHOWN][1]), f"of {len(rows):,} claims in all")]
        return html_table(rows, heading=(self.statement, self.verdict, self._label))


def line(text: str) -> str:
    return printable(shortened(text, _LONGEST_LINE))


def html_table(rows: Iterable[Sequence[str]], heading: Sequence[str] = ()) -> str:
    """A table for Jupyter, whose text is read neither as HTML nor as mathematics."""

    def row(tag: str, cells: Sequence[str]) -> str:
        texts = (re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(line(str(cell)))) for cell in cells)
        return "<tr>" + "".join(f'<{tag} style="text-align: left">{text}</{tag}>' for text in texts) + "</tr>"

    head = f"<thead>{row('th', heading)}</thead>" if heading else ""
    return f"<table>{head}<tbody>{''.join(row('td', cells) for cells in rows)}</tbody></table>"


def json_value(value: Any) -> Any:
    """A `value` in the form that a report holds: fractions and long integers are strings, and words are lists.

    Examples:
        >>> from fractions import Fraction
        >>> json_value({"k": (3, 2**53), "x": Fraction(1, 2)})
        {'k': [3, '9007199254740992'], 'x': '1/2'}
    """
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, numbers.Rational):
        return json_number(value)  # type: ignore[arg-type]
    if isinstance(value, np.ndarray | np.generic):
        return json_value(value.tolist())
    if isinstance(value, Mapping):
        return {str(name): json_value(item) for name, item in value.items()}
    if isinstance(value, tuple | list | range):
        return [json_value(item) for item in value]
    if isinstance(value, ShiftedNet):
        return json_value(value.net) | {"shift": json_value(value.shift)}
    if isinstance(value, DigitalNet):
        if built := value.construction:
            return json_value({"b": value.b, "s": value.s, **vars(built)})
        field = {"polynomial": value.polynomial} if value.polynomial else {}
        return json_value({"b": value.b, "matrices": value.entries} | field)
    return str(value)


def figures(**values: Any) -> Json:
    return dict(json_value(values))


def python_value(value: Any) -> Any:
    """The inverse of `json_value`, for a `value` that is a number or a word.

    Examples:
        >>> python_value([3, "1/2"])
        (3, Fraction(1, 2))
    """
    if isinstance(value, list):
        return tuple(map(python_value, value))
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", value):
        number = from_text(value)
        return int(number) if number.denominator == 1 else number
    return value


def net_of(described: Json) -> Any:
    """The inverse of `json_value` on nets."""
    values = {name: python_value(value) for name, value in described.items()}
    shift = values.pop("shift", None)
    net = DigitalNet(**values) if "matrices" in values else goda_suzuki_yoshiki(**values)
    return net if shift is None else ShiftedNet(net, shift)


def shown(value: Any) -> str:
    """A value in JSON form, for a line of text."""
    if isinstance(value, dict):
        return ", ".join(f"{name} = {shown(item)}" for name, item in value.items())
    return f"({', '.join(map(shown, value))})" if isinstance(value, list) else str(value)


def shortened(text: str, most: int = _LONGEST_VALUE) -> str:
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-most // 4 :]}"


def parameter_text(record: Json) -> str:
    values = {name: value if isinstance(value, list) else [value] for name, value in record["parameters"].items()}
    return " ".join(f"{name}={','.join(map(str, value))}" for name, value in values.items())


def findings(record: Json) -> list[tuple[str, str]]:
    if "error" in record:
        return [("error", record["error"])]
    return [(claim["verdict"], claim["text"]) for claim in record["claims"]]


def text_lines(record: Json) -> Iterator[str]:
    yield printable(f"{record['statement']:<16} {record.get('verdict', 'error'):<16}{parameter_text(record)}")
    for verdict, text in findings(record):
        yield printable(f"{'':<17}  {verdict:<16}{text}")
