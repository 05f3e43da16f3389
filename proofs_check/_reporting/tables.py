"""Records as a table: an overview, or every claim in plain text, Markdown or LaTeX. Each is written row by row."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from exactnet._support.text import printable

from ..toolkit import Statement
from ..toolkit._every_net import EVERY_NET
from ..toolkit._results import REMARK, Json, Verdict, findings, parameter_text, text_lines

Records = Callable[[], Iterable[Json]]
Lookup = Callable[[str], Statement | None]

_SYMBOLS = {
    "α": r"\alpha", "β": r"\beta", "μ": r"\mu", "τ": r"\tau", "ω": r"\omega", "ϰ": r"\varkappa", "Σ": r"\Sigma",
    "Π": r"\Pi", "Γ": r"\Gamma", "γ": r"\gamma", "κ": r"\kappa", "λ": r"\lambda", "σ": r"\sigma", "θ": r"\theta",
    "≥": r"\ge", "≤": r"\le", "≠": r"\ne", "⊖": r"\ominus", "⊥": r"\perp", "∞": r"\infty", "·": r"\cdot", "§": r"\S",
    "×": r"\times", "±": r"\pm", "⌊": r"\lfloor", "⌋": r"\rfloor", "⟨": r"\langle", "⟩": r"\rangle", "–": "-",
    "²": "{}^2", "…": r"\ldots", "<": "<", ">": ">", "|": "|", "\\": r"\backslash", "~": r"\sim", "[": "[", "]": "]",
    "φ": r"\varphi", "ψ": r"\psi", "*": "*", '"': "''",
}  # fmt: skip
_LATEX_PIECES = re.compile(r"[A-Za-z][\u0302\u0303]|[_^](?:\d{1,12}|[A-Za-z⊥∞αβτ](?![A-Za-z]))|.", re.ASCII)
_UNBROKEN = 30
_TROUBLE = (Verdict.UNDECIDED, "error", Verdict.FAILS)
_INAPPLICABLE_SHOWN = 3


def outcome(record: Json) -> str:
    return str(record.get("verdict", "error"))


def summary(outcomes: Counter[str]) -> str:
    counts = ", ".join(f"{count:,} {name}" for name, count in sorted(outcomes.items()))
    return f"{outcomes.total():,} {'case' if outcomes.total() == 1 else 'cases'}: {counts}"


def _groups(records: Records) -> Iterator[tuple[str, Iterator[Json]]]:
    return groupby(records(), key=itemgetter("statement"))


def _overview(records: Records, lookup: Lookup) -> Iterator[str]:
    """A line for each statement, then each case in trouble and the first few that did not apply."""
    outcomes: dict[str, Counter[str]] = defaultdict(Counter)
    nets: dict[str, Counter[str]] = defaultdict(Counter)
    remarks: set[str] = set()
    for record in records():
        outcomes[record["statement"]][outcome(record)] += 1
        for claim in record.get("claims", [])[-1:]:
            if claim["name"] == EVERY_NET:
                nets[record["statement"]].update({key: n for key, n in claim["figures"].items() if type(n) is int})
                remarks.update(claim["text"].split(REMARK)[1:] if claim["verdict"] == Verdict.HOLDS else ())
    width = max([16, *map(len, outcomes)])
    yield f"{'statement':<{width}} {'verdict':<16}{'cases':>5}"
    for name, counts in outcomes.items():
        worst = max(counts, key=[Verdict.NOT_APPLICABLE, Verdict.HOLDS, Verdict.OBSERVED, *_TROUBLE].index)
        title = statement.title.rstrip(".") if (statement := lookup(name)) else ""
        share = f"{counts[worst]:,}/" * (len(counts) > 1) + f"{counts.total():,}"
        yield printable(f"{name:<{width}} {worst:<16}{share:>5}  {title}".rstrip())
        if listed := nets[name]["listed"]:
            met = "" if counts[Verdict.FAILS] else f", of which {nets[name]['applicable']:,} met the hypotheses"
            yield f"{'':<{width + 24}}{listed:,} net{'s' * (listed > 1)} tested{met}"
    for remark in sorted(remarks):
        yield from ("", printable(f"Tested: {remark}."))
    inapplicable: Counter[str] = Counter()
    for record in records():
        inapplicable[record["statement"]] += (skipped := outcome(record) == Verdict.NOT_APPLICABLE)
        if outcome(record) in _TROUBLE or (skipped and inapplicable[record["statement"]] <= _INAPPLICABLE_SHOWN):
            yield from ("", *text_lines(record))
    yield from ("", "--details shows every claim, with its figures and witnesses.")


def _text(records: Records, lookup: Lookup) -> Iterator[str]:
    yield f"{'statement':<17}{'verdict':<16}parameters, then each claim"
    for _, group in _groups(records):
        yield ""
        for record in group:
            yield from text_lines(record)
    yield ""


def _markdown(records: Records, lookup: Lookup) -> Iterator[str]:
    yield from ("| statement | parameters | verdict | claim | its verdict |", "|" + "---|" * 5)
    for record in records():
        head = [record["statement"], parameter_text(record), outcome(record)]
        for verdict, text in findings(record):
            cells = (re.sub(r"[\\`*_\[\]<>|~&$!#@:]", r"\\\g<0>", printable(cell)) for cell in (*head, text, verdict))
            yield f"| {' | '.join(cells)} |"
            head = ["", "", ""]
    yield ""


def _latex_piece(piece: str) -> str:
    if accent := {"\u0302": "hat", "\u0303": "tilde"}.get(piece[1:]):
        return rf"\(\{accent}{{{piece[0]}}}\)"
    if len(piece) > 1:
        return rf"\({{}}{piece[0]}{{{_SYMBOLS.get(piece[1:], piece[1:])}}}\)"
    if piece in _SYMBOLS:
        return rf"\({_SYMBOLS[piece]}\)"
    if piece in "#$%&_{}^":
        return rf"\{piece}" + "{}" * (piece == "^")
    return piece if piece.isascii() else "---" if piece == "—" else f"(U+{ord(piece):04X})"


def _escaped(text: str) -> str:
    """Text that LaTeX prints and never runs, with places to break in long words and numbers."""
    pieces, unbroken = [], 0
    for piece in _LATEX_PIECES.findall(printable(text)):
        latex = _latex_piece(piece)
        unbroken = 0 if piece == " " else unbroken + (len(latex) if latex.startswith("(U+") else len(piece))
        pieces.append(latex + r"\allowbreak{}" * (unbroken >= _UNBROKEN))
        unbroken %= _UNBROKEN
    return "".join(pieces)


def _latex(records: Records, lookup: Lookup) -> Iterator[str]:
    """Formulas come from a statement's declaration, and never from the records."""
    from sympy import latex

    def column(width: str) -> str:
        return rf">{{\raggedright\arraybackslash\small}}p{{\dimexpr{width}\relax}}"

    yield r"% Needs \usepackage{amssymb,array,longtable}."
    yield r"\providecommand{\binom}[2]{{#1 \choose #2}}"
    yield r"\begin{longtable}{@{}" + column("7em") + column(r"\linewidth-7em-2\tabcolsep") + "@{}}"
    yield r"verdict & case, then each claim \\ \hline\endhead"
    across = r"\multicolumn{2}{@{}" + column(r"\linewidth") + "@{}}"
    for name, group in _groups(records):
        if statement := lookup(name):
            yield rf"{across}{{\rule{{0pt}}{{4ex}}\textbf{{{_escaped(statement.title or name)}}}}} \\*"
            for formula in statement.formulas:
                printed = rf"\(\displaystyle {formula.lead} {latex(formula.expression)}\)"
                yield rf"{across}{{\rule[-3ex]{{0pt}}{{7ex}}{printed}}} \\*"
        for record in group:
            case = _escaped(f"{name} {parameter_text(record)}")
            yield rf"\rule{{0pt}}{{3ex}}\textbf{{{outcome(record)}}} & {case} \\*"
            yield from (rf"\quad {verdict} & {_escaped(text)} \\" for verdict, text in findings(record))
    yield r"\end{longtable}"


TABLES = {"text": _text, "markdown": _markdown, "latex": _latex}
STYLES = TABLES | {"overview": _overview}
