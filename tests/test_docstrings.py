"""Every public function and class is documented. pytest runs the examples, and the site shows them."""

import importlib
import inspect
import pkgutil
import re


def public_objects():
    for package in map(importlib.import_module, ("exactnet", "proofs_check")):
        below = [found.name for found in pkgutil.iter_modules(package.__path__) if not found.name.startswith("_")]
        for module in [package, *(importlib.import_module(f"{package.__name__}.{name}") for name in below)]:
            for name in module.__all__:
                value = getattr(module, name)
                if callable(value) and not hasattr(value, "__origin__"):  # An annotated type is a constant.
                    yield f"{module.__name__}.{name}", value


def test_each_has_an_example():
    assert [name for name, value in public_objects() if ">>> " not in (value.__doc__ or "")] == []


def test_each_function_explains_its_arguments():
    """`time_limit` means the same everywhere, and the manual explains it once."""
    missing = [
        f"{name}({argument})"
        for name, value in public_objects()
        if not inspect.isclass(value)
        for argument in inspect.signature(value).parameters
        if argument != "time_limit" and not re.search(rf"\b{argument}\b", (value.__doc__ or "").partition(">>> ")[0])
    ]
    assert missing == []
