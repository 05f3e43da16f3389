"""The exact-arithmetic reference for digital nets in quasi-Monte Carlo.

Sections, definitions and lemmas are those of Goda, Suzuki and Yoshiki, "An explicit construction
of optimal order quasi-Monte Carlo rules for smooth integrands".
"""

import lazy_loader as _lazy_loader

from ._support.moved import keep_module_names as _keep_module_names

__version__ = "0.3.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)

_keep_module_names(__name__, ["_digits", "_errors", "_limits", "_sobolev", "_text"])
_keep_module_names(__name__, [f"_sobolev.{name}" for name in ("kernel", "polynomials", "shift_mean", "worst_case")])
