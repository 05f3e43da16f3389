"""A pickle names the module that defined its class or function, so the first release's modules keep their names."""

import sys
from collections.abc import Iterable


def keep_module_names(package: str, names: Iterable[str]) -> None:
    """Let these former modules of a package stand for the package itself, where all its public names are."""
    for name in names:
        sys.modules[f"{package}.{name}"] = sys.modules[package]
