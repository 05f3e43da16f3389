"""Records as a table: plain text, Markdown or LaTeX. Each is written row by row."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from exactnet._support.text import printable

from ._results import Json

_SYMBOLS = {
    "α": r"\alpha", "β": r"\beta", "μ": r"\mu", "τ": r"\tau", "ω": r"\omega", "ϰ": r"\varkappa", "Σ": r"\Sigma",
    "≥": r"\ge", "≤": r"\le", "≠": r"\ne", "⊖": r"\ominus", "⊥": r"\perp", "∞": r"\infty", "·": r"\cdot",
    "×": r"\times", "±": r"\pm", "⌊": r"\lfloor", "⌋": r"\rfloor", "⟨": r"\langle", "⟩": r"\rangle",
    "²": "{}^2", "…": r"\ldots", "<": "<", ">": ">", "|": "|", "\\": r"\backslash", "~": r"\sim", "[": "[", "]": "]",
    "*": "*",
}  # fmt: skip
_LATEX_PIECES = re.compile(r"[A-Za-z][\u0302\u0303]|[_^](?:\d+|[A-Za-z⊥∞αβτ](?![A-Za-z]))|\d{12}(?=\d)|.", re.ASCII)


def parameter_text(record: Json) -> str:
    def shown(value: object) -> str:
        return ",".join(map(str, value)) if isinstance(value, list) else str(value)

    return " ".join(f"{name}={shown(value)}" for name, value in record["parameters"].items())


def _findings(record: Json) -> list[tuple[str, str]]:
    if "error" in record:
        return [("error", record["error"])]
    return [(claim["verdict"], claim["text"]) for claim in record["claims"]]


def text_lines(record: Json) -> Iterator[str]:
    yield printable(f"{record['statement']:<17}{record.get('verdict', 'error'):<16}{parameter_text(record)}")
    for verdict, text in _findings(record):
        yield printable(f"{'':<17}  {verdict:<16}{text}")


def summary(outcomes: Counter[str]) -> str:
    total = sum(outcomes.values())
    counts = ", ".join(f"{count:,} {outcome}" for outcome, count in sorted(outcomes.items()))
    return f"{total:,} {'case' if total == 1 else 'cases'}: {counts}"


def _text(records: Iterable[Json]) -> Iterator[str]:
    yield f"{'statement':<17}{'verdict':<16}parameters, then each claim"
    for _, group in groupby(records, key=lambda record: record["statement"]):
        yield ""
        for record in group:
            yield from text_lines(record)
    yield ""


def _cells(records: Iterable[Json]) -> Iterator[list[str]]:
    for record in records:
        head = [record["statement"], parameter_text(record), record.get("verdict", "error")]
        for verdict, text in _findings(record):
            yield [printable(str(cell)) for cell in (*head, text, verdict)]
            head = ["", "", ""]


_HEADINGS = ("statement", "parameters", "verdict", "claim", "its verdict")


def _markdown(records: Iterable[Json]) -> Iterator[str]:
    yield "| " + " | ".join(_HEADINGS) + " |"
    yield "|" + "---|" * len(_HEADINGS)
    for cells in _cells(records):
        yield "| " + " | ".join(re.sub(r"[\\`*_\[\]<>|~&$!#@:]", r"\\\g<0>", cell) for cell in cells) + " |"
    yield ""


def _latex_piece(match: re.Match[str]) -> str:
    piece = match[0]
    if accent := {"\u0302": "hat", "\u0303": "tilde"}.get(piece[1:]):
        return rf"\(\{accent}{{{piece[0]}}}\)"
    if len(piece) > 1:
        return (
            rf"{piece}\allowbreak{{}}"
            if piece.isdigit()
            else rf"\({{}}{piece[0]}{{{_SYMBOLS.get(piece[1:], piece[1:])}}}\)"
        )
    if piece in _SYMBOLS:
        return rf"\({_SYMBOLS[piece]}\)"
    if piece in "#$%&_{}^":
        return rf"\{piece}" + "{}" * (piece == "^")
    return piece if piece.isascii() else f"(U+{ord(piece):04X})"


def _latex(records: Iterable[Json]) -> Iterator[str]:
    yield r"% Needs \usepackage{amssymb,array,longtable}."
    columns = "".join(
        rf">{{\raggedright\arraybackslash\small}}p{{{width}\linewidth}}" for width in (0.12, 0.16, 0.09, 0.38, 0.09)
    )
    yield rf"\begin{{longtable}}{{{columns}}}"
    yield " & ".join(_HEADINGS) + r" \\ \hline\endhead"
    for cells in _cells(records):
        yield " & ".join(_LATEX_PIECES.sub(_latex_piece, cell) for cell in cells) + r" \\"
    yield r"\end{longtable}"


TABLES = {"text": _text, "markdown": _markdown, "latex": _latex}
