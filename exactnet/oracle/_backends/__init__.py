"""Checking a whole generator: `plan` chooses the calls, `checking` judges them, and `shrinking` makes a failure small.

`program` lets a program in any language stand for the function.
"""

from .checking import BackendMismatch, check_backend

__all__ = ["BackendMismatch", "check_backend"]
