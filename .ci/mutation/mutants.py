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

    @property
    def text(self) -> str:
        """The changed line, by which equivalent.toml names a mutant."""
        return " ".join(self.source.splitlines()[self.line - 1].split("  # ")[0].split())

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.source.encode()).hexdigest()[:16]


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
            case ast.Call(func=target) | ast.Assign(targets=[target]) if names.search(ast.unparse(target)):
                yield node


def mutants(path: Path, settings: dict[str, Any]) -> list[Mutant]:
    source = path.read_text(encoding="utf-8")
    tree, lines, provider = ast.parse(source), source.splitlines(), OperatorProvider()
    spans = [
        ((node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset))
        for node in _left_alone(tree, re.compile(settings["unmutated"]))
    ]
    statements = [range(node.lineno, node.end_lineno + 1) for node in ast.walk(tree) if isinstance(node, ast.stmt)]
    operators = [provider[name]() for name in provider if re.fullmatch("|".join(settings["operators"]), name)]
    nodes, found = list(ast_nodes(get_ast(source))), {}
    for operator in [*operators, PartnerReplacer(settings["partners"])]:
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, (line, column) in enumerate(starts):
            place = line, len(lines[line - 1][:column].encode())  # ast counts bytes.
            if not any(start <= place < end for start, end in spans):
                changed = mutate_code(source, operator, occurrence)
                statement = min((own for own in statements if line in own), key=len, default=range(line, line + 1))
                if _is_another_program(changed, tree):
                    found[changed] = Mutant(path, changed, line, statement)
    return sorted(found.values(), key=lambda mutant: mutant.line)


def _is_another_program(source: str, original: ast.AST) -> bool:
    try:
        compile(source, "mutant", "exec")
    except SyntaxError:
        return False
    return ast.dump(ast.parse(source)) != ast.dump(original)
