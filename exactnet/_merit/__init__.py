"""Figures of merit, each loaded when it is first used. docs/errors.md and docs/merit.md derive the methods."""

import lazy_loader

from .kernel import kernel  # noqa: F401 (bound at once, or its module would take its name)

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
