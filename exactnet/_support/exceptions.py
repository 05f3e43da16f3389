"""The exceptions. They tell an invalid request from one that could not be carried out."""


class ExactnetError(Exception):
    """The base class of every exception that exactnet raises on purpose."""


class InvalidInput(ExactnetError, ValueError):
    """An argument or a file breaks a rule. The message names the rule and the value."""


class LimitExceeded(ExactnetError, ValueError):
    """The work is valid, but its estimated time or memory is beyond the limits in force."""


class Undecided(ExactnetError):
    """Time ran out. The answer is proven to lie between `lower` and `upper`, where these are not None."""

    def __init__(self, message: str, lower: float | None = None, upper: float | None = None) -> None:
        super().__init__(message)
        self.lower = lower
        self.upper = upper


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `lower` and `upper` are the bounds that it had proven."""

    def __init__(self, message: str, lower: float | None = None, upper: float | None = None) -> None:
        super().__init__(message)
        self.lower = lower
        self.upper = upper
