"""The mutants of a source file, by Cosmic Ray's operators."""

import ast
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.provider import OperatorProvider

Position = tuple[int, int]


@dataclass(frozen=True)
class Mutant:
    path: Path
    source: str
    line: int
    statement: range  # The lines of the innermost statement around it.
    in_function: bool = True  # In the body of one, as opposed to its defaults or the top level.
    changed: str = ""  # The top-level statement around it.

    @property
    def text(self) -> str:
        """The changed line, by which equivalent.toml names a mutant."""
        return " ".join(self.source.splitlines()[self.line - 1].split("  # ")[0].split())

    @property
    def digest(self) -> str:
        """It outlasts changes to the file's other top-level statements."""
        return hashlib.sha256(f"{self.path}\n{self.changed}".encode()).hexdigest()[:16]


class PartnerReplacer:
    """An operator in Cosmic Ray's sense that calls max for min, and the like."""

    def __init__(self, pairs: list[list[str]]) -> None:
        self.partner = dict(pairs) | {second: first for first, second in pairs}

    def mutation_positions(self, node: Any) -> Iterator[tuple[Position, Position]]:
        if node.type == "name" and node.value in self.partner and node.get_next_leaf().value == "(":
            yield node.start_pos, node.end_pos

    def mutate(self, node: Any, index: int) -> Any:
        node.value = self.partner[node.value]
        return node


def _left_alone(tree: ast.AST, names: re.Pattern[str]) -> Iterator[Any]:
    for node in ast.walk(tree):
        yield from filter(None, (getattr(node, "annotation", None), getattr(node, "returns", None)))
        match node:
            case ast.Raise():
                yield node
            case ast.FunctionDef(name=name) if names.search(name):
                yield node
            case ast.keyword(arg=name) if names.search(f"{name}="):
                yield node
            case ast.Call(func=target) | ast.Assign(targets=[target]) if names.search(ast.unparse(target)):
                yield node


def mutants(path: Path, settings: dict[str, Any]) -> list[Mutant]:
    source = path.read_text(encoding="utf-8")
    tree, lines, provider = ast.parse(source), source.splitlines(keepends=True), OperatorProvider()
    spans = [
        ((node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset))
        for node in _left_alone(tree, re.compile(settings["unmutated"]))
    ]
    statements = [range(node.lineno, node.end_lineno + 1) for node in ast.walk(tree) if isinstance(node, ast.stmt)]
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    bodies = {line for node in functions for line in range(node.body[0].lineno, node.end_lineno + 1)}
    operators = [provider[name]() for name in provider if re.fullmatch("|".join(settings["operators"]), name)]
    found = {}
    for top in tree.body:  # Each mutation parses its text again, so it gets one top-level statement.
        before = min(node.lineno for node in (top, *getattr(top, "decorator_list", ()))) - 1
        head, own, tail = map("".join, (lines[:before], lines[before : top.end_lineno], lines[top.end_lineno :]))
        nodes, original = list(ast_nodes(get_ast(own))), ast.dump(top)
        for operator in [*operators, PartnerReplacer(settings["partners"])]:
            starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, (row, column) in enumerate(starts):
                line = before + row
                place = line, len(lines[line - 1][:column].encode())  # ast counts bytes.
                if any(start <= place < end for start, end in spans):
                    continue
                changed = mutate_code(own, operator, occurrence)
                statement = min((each for each in statements if line in each), key=len, default=range(line, line + 1))
                if _is_another_program(changed, original):
                    found[before, changed] = Mutant(
                        path, head + changed + tail, line, statement, line in bodies, changed
                    )
    return sorted(found.values(), key=lambda mutant: mutant.line)


def _is_another_program(source: str, original: str) -> bool:
    try:
        compile(source, "mutant", "exec")
    except SyntaxError:
        return False
    return ast.dump(ast.parse(source).body[0]) != original
