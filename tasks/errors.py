"""Failures that the user can put right. The command line prints them without a traceback."""


class EviError(Exception):
    """The work failed. The message names the cause and the remedy.

    `detail` may quote cells. It is shown on the user's terminal and is kept out of `str()`,
    which is what reaches logs, Prefect and the published store.
    """

    exit_code = 1

    def __init__(self, message: str, detail: str = "") -> None:
        super().__init__(message)
        self.detail = detail


class ConfigError(EviError):
    """The config or the command line is wrong."""

    exit_code = 2


class InputError(EviError):
    """The claims cannot be read, or failed a blocking expectation."""


class MissingColumnError(InputError):
    """Its detail lists the header, not claims."""


class StoreError(EviError):
    """The store cannot be opened or written."""

    @staticmethod
    def from_disk(error: Exception) -> "StoreError":
        return StoreError(
            f"Cannot write to the store: {str(error).splitlines()[0]}\n"
            "The last published results are intact. Check the disk's space and the folder's "
            "permissions, then run again."
        )


class StepError(EviError):
    """A step failed for a reason that we did not foresee, and that may pass on another try."""
