"""Errors raised by the statistics."""


class AnalysisError(ValueError):
    """The input cannot be analysed. `status` is the short name of the cause."""

    def __init__(self, message: str, status: str = "invalid") -> None:
        super().__init__(message)
        self.status = status
