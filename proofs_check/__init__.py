"""Checks, on concrete cases, the statements of Goda, Suzuki and Yoshiki, "An explicit construction of
optimal order quasi-Monte Carlo rules for smooth integrands". Each checker returns a `Result`.
"""

from ._report import write_report
from ._results import Claim, Result, Verdict
from ._statements.base_case import base_case
from ._statements.binomial_tail import binomial_tail
from ._statements.corollary1 import corollary1
from ._statements.decay import decay
from ._statements.decomposition import decomposition
from ._statements.error_series import error_series
from ._statements.hermitian import hermitian
from ._statements.interpolation import interpolation
from ._statements.lemma1 import lemma1
from ._statements.lemma2 import lemma2
from ._statements.lemma3 import lemma3
from ._statements.lemma4 import lemma4
from ._statements.lemma5 import lemma5
from ._statements.lemma6 import lemma6
from ._statements.necessity import necessity
from ._statements.proposition1 import proposition1
from ._statements.proposition2 import proposition2
from ._statements.proposition3 import proposition3
from ._statements.recursion import recursion
from ._statements.reproducing import reproducing
from ._statements.skriganov_count import skriganov_count
from ._statements.t_values import t_values
from ._statements.tail_sums import tail_sums
from ._statements.theorem1 import theorem1
from ._verify import Confirmation, verify_report

__all__ = [
    "Claim",
    "Confirmation",
    "Result",
    "Verdict",
    "base_case",
    "binomial_tail",
    "corollary1",
    "decay",
    "decomposition",
    "error_series",
    "hermitian",
    "interpolation",
    "lemma1",
    "lemma2",
    "lemma3",
    "lemma4",
    "lemma5",
    "lemma6",
    "necessity",
    "proposition1",
    "proposition2",
    "proposition3",
    "recursion",
    "reproducing",
    "skriganov_count",
    "t_values",
    "tail_sums",
    "theorem1",
    "verify_report",
    "write_report",
]
