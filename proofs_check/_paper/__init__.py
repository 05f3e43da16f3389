"""The paper: one module for each statement, named after it. Modules with an underscore hold what several share."""

import pkgutil
from importlib import import_module

from ..toolkit import Statement

# Listed without importing them, since they load SymPy.
NAMES = [module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]


def load(name: str) -> Statement:
    identifier = name.replace("-", "_")
    return getattr(import_module(f"{__name__}.{identifier}"), identifier)  # type: ignore[no-any-return]


def in_order() -> list[Statement]:
    return sorted(map(load, NAMES), key=lambda statement: statement.position)
