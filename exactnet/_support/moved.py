"""A pickle names the module that defined its class or function, so the first release's modules keep their names."""

import sys
from collections.abc import Iterable
from functools import partial
from types import ModuleType


def keep_module_names(package: str, names: Iterable[str]) -> None:
    """Let these former modules of a package stand for the package itself, where all its public names are."""
    for name in names:
        # Not the package itself: Hypothesis imports a module again by any name that it has in sys.modules.
        module = sys.modules[f"{package}.{name}"] = ModuleType(f"{package}.{name}")
        vars(module)["__getattr__"] = partial(getattr, sys.modules[package])
