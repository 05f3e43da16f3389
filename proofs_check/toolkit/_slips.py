"""Slips in a user's Python by which a false claim would pass in silence. Each is refused, or made harmless."""

import ast
import gc
import linecache
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from types import CodeType
from typing import Any

import numpy as np

from exactnet import InvalidInput
from exactnet._support.text import brief

from ._sides import SIGNS

_KINDS = ("Assertion", "Comparison", "ForAll", "Identity", "Sharp", "TValueAtMost", "Vanishing", "WeightAtLeast")
_REMEMBERED_ITERATORS = 256
_drawn_from: dict[int, Iterator[Any]] = {}  # By id. Most iterators take no weak reference, so the last few are kept.


def refuse_slips_in(function: Any) -> None:
    """Read the source of a statement or a test, where Python has it, for what no run would show."""
    if hasattr(function, "__code__") and not str(function.__module__).startswith("proofs_check."):
        _read(function.__code__)


@lru_cache
def _read(code: CodeType) -> None:
    tree = ast.Module([], [])
    linecache.checkcache(code.co_filename)
    with suppress(SyntaxError):
        tree = ast.parse("".join(linecache.getlines(code.co_filename)))
    for function in ast.walk(tree):
        if isinstance(function, ast.FunctionDef | ast.Lambda):
            first = (getattr(function, "decorator_list", None) or [function])[0]
            if first.lineno == code.co_firstlineno:
                for node, slip in _slips(function):
                    raise InvalidInput(f"line {node.lineno} of {brief(code.co_filename)} {slip}")


def _slips(function: ast.AST) -> Iterator[tuple[ast.expr, str]]:
    nodes = list(ast.walk(function))
    used = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
    used |= {name for node in nodes if isinstance(node, ast.Global | ast.Nonlocal) for name in node.names}
    for node in nodes:
        match node:
            case ast.Expr(value) if _called(value) in _KINDS:
                yield value, "makes a claim that is never tested; pass it to case.claim(...)"
            case ast.Assign([ast.Name(name)], value) if _called(value) in _KINDS and name not in used:
                yield value, f"makes a claim that is never tested; write case.claim({name})"
        for condition in filter(_is_triple, _conditions(node)):
            yield condition, "takes a tuple for true: `and`, `or`, `if`, `all` and `any` cannot join comparisons"


def _called(node: ast.AST) -> str | None:
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else None


def _conditions(node: ast.AST) -> list[ast.expr]:
    """The parts of it that Python takes for true or false."""
    match node:
        case ast.BoolOp(values=values):
            return values[:-1]
        case ast.If(test) | ast.IfExp(test) | ast.Assert(test) | ast.UnaryOp(ast.Not(), test):
            return [test]
        case ast.Call(ast.Name("all" | "any"), [ast.GeneratorExp(each) | ast.ListComp(each)]):
            return [each]
        case ast.Call(ast.Name("all" | "any"), [ast.List(parts) | ast.Tuple(parts)]):
            return parts
    return []


def _is_triple(node: ast.AST) -> bool:
    match node:
        case ast.Tuple([_, ast.Constant(relation), _]):
            return relation in (*SIGNS, *SIGNS.values())
    return False


def unbounded(value: Any) -> Any:
    """NumPy's integers overflow without a word, as in 2**k."""
    if type(value) is tuple:
        return tuple(map(unbounded, value))
    return int(value) if isinstance(value, np.integer) else value


def draw_from(instances: Iterable[Any], claim: str) -> None:
    """Note an iterator and those that feed it. A second claim on one of them would miss what the first has taken."""
    found: dict[int, Iterator[Any]] = {}
    waiting = [instances]
    while waiting:
        if isinstance(each := waiting.pop(), Iterator) and id(each) not in found:
            found[id(each)] = each
            for held in gc.get_referents(each):
                waiting += held if type(held) is tuple and isinstance(each, map | zip) else [held]
    if found.keys() & _drawn_from.keys():
        raise InvalidInput(
            f"the instances of {brief(claim)} come from an iterator that another claim has already drawn from; "
            "make a list of them, or a new iterator for each claim"
        )
    _drawn_from.update(found)
    for key in list(_drawn_from)[:-_REMEMBERED_ITERATORS]:
        del _drawn_from[key]
