"""Errors raised by the statistics."""

from enum import StrEnum


class Status(StrEnum):
    """Whether a series has an interval, and if not, why."""

    OK = "ok"
    TOO_FEW = "too_few"
    TOO_MANY_TIES = "too_many_ties"
    TOO_MANY_CENSORED = "too_many_censored"
    FAILED = "failed"
    INVALID = "invalid"


class AnalysisError(ValueError):
    """The input cannot be analysed. The message names the cause and the remedy.

    Attributes:
        status: the short name of the cause, as a stored row has it: `too_few`, for one.

    >>> import evicore
    >>> try:
    ...     evicore.interval([3, 2, 1])
    ... except AnalysisError as error:
    ...     error.status
    'too_few'
    """

    def __init__(self, message: str, status: str = Status.INVALID.value) -> None:
        super().__init__(message)
        self.status = str(status)
