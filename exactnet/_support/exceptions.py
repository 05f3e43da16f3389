"""The exceptions. They tell an invalid request from one that could not be carried out."""

from fractions import Fraction

Bound = float | Fraction | None


class ExactnetError(Exception):
    """The base class of the exceptions that exactnet raises on purpose, but for `Interrupted`.

    Examples:
        >>> all(issubclass(kind, ExactnetError) for kind in (InvalidInput, LimitExceeded, Undecided))
        True
    """


class InvalidInput(ExactnetError, ValueError):
    """An argument or a file breaks a rule. The message names the rule and the value. It is a `ValueError`.

    Examples:
        >>> from exactnet import faure
        >>> try:
        ...     faure(b=6, s=2, m=3)
        ... except InvalidInput as reason:
        ...     print(reason)
        b must be a prime or a power of a prime, not 6; the next is 7
    """


class LimitExceeded(ExactnetError, ValueError):
    """The work is valid, but its estimated time or memory is past the limit, as set by `limits`.

    It is a `ValueError`, raised before the work starts.

    Examples:
        >>> from exactnet import sobol
        >>> try:
        ...     sobol(s=2, m=60).to_numpy()
        ... except LimitExceeded as reason:
        ...     print("raise the limit" in str(reason))
        True
    """


class Undecided(ExactnetError):
    """Time ran out before the answer was proven.

    Args:
        message: What was being computed.
        lower: A proven lower bound on the answer, or None. It is kept as an attribute.
        upper: Likewise an upper bound.

    Examples:
        >>> from exactnet import faure, min_dick_weight
        >>> try:
        ...     min_dick_weight(faure(b=3, s=3, m=4), 1, "rank", time_limit=0)
        ... except Undecided as reason:
        ...     print(reason.lower <= 4 + 1 <= reason.upper)  # A (0, m, s)-net has the weight m + 1.
        True
    """

    def __init__(self, message: str, lower: Bound = None, upper: Bound = None) -> None:
        super().__init__(message)
        self.lower = lower
        self.upper = upper


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. It is a `KeyboardInterrupt` that holds the bounds proven so far.

    Args:
        message: What was being computed.
        lower: A proven lower bound on the answer, or None. It is kept as an attribute.
        upper: Likewise an upper bound.

    Examples:
        >>> try:
        ...     raise Interrupted("interrupted", lower=3, upper=7)
        ... except KeyboardInterrupt as reason:
        ...     print(reason.lower, reason.upper)
        3 7
    """

    def __init__(self, message: str, lower: Bound = None, upper: Bound = None) -> None:
        super().__init__(message)
        self.lower = lower
        self.upper = upper
