"""Failures that the user can put right. The command line prints them without a traceback."""

import re
from typing import Any, Self

HIDDEN = "***"

_SHORTEST_SECRET = 4  # hiding a shorter one would garble the message and give it away
_URL_PASSWORD = re.compile(r"(?<=://)([^\s:/@]*):[^\s]+@")
_DISK_FULL = re.compile(r"no space left|disk is full|quota exceeded|file too large", re.IGNORECASE)
_secrets: set[str] = set()


def keep_secret(value: str) -> None:
    """From now on, no error of this process shows `value`."""
    if len(value) >= _SHORTEST_SECRET:
        _secrets.add(value)


def redact(text: str) -> str:
    """`text` without the secrets in use, and without the password of any URL."""
    for secret in sorted(_secrets, key=len, reverse=True):
        text = re.sub(rf"(?<![^\W_]){re.escape(secret)}(?![^\W_])", HIDDEN, text)
    return _URL_PASSWORD.sub(rf"\1:{HIDDEN}@", text)


def is_disk_full(error: object) -> bool:
    """By its words, since DuckDB, SQLite and servers pass on no error number."""
    return bool(_DISK_FULL.search(str(error)))


class EviError(Exception):
    """The work failed. The message names the cause and the remedy.

    `detail` may quote cells. It is shown on the user's terminal and is kept out of `str()` and of
    pickles, which are what reaches logs, Prefect and the published store.
    """

    exit_code = 1

    def __init__(self, message: str, detail: str = "") -> None:
        super().__init__(redact(message))
        self.detail = redact(detail)

    def about(self, dataset: str) -> Self:
        """The same error, led by the name of its data set."""
        return type(self)(f"Data set '{dataset}': {self}", self.detail)

    def __reduce__(self) -> tuple[Any, ...]:
        # Prefect pickles a failed run's exception to its result storage, which may be a bucket.
        return type(self), (str(self),)


class ConfigError(EviError):
    """The config or the command line is wrong."""

    exit_code = 2


class InputError(EviError):
    """The claims cannot be read, or failed a blocking expectation."""


class MissingColumnError(InputError):
    """Its detail lists what is surely a header, and no claim."""


class SourceUnavailableError(InputError):
    """The source is locked or out of reach. That may pass, so a run tries it again."""


class HeldError(InputError):
    """A data set lost or repeated so many claims that someone must accept the change."""


class StoreError(EviError):
    """The store cannot be opened or written."""

    @staticmethod
    def from_disk(error: Exception) -> "StoreError":
        cause = str(error).splitlines()[0]
        remedy = "the disk's space and health"
        if re.search("permission denied|not permitted|read-only", cause, re.IGNORECASE):
            remedy = "who may write to the folder and its files"
        elif re.search("out of memory|allocate", cause, re.IGNORECASE):
            remedy = "the machine's free memory and the disk's space"
        return StoreError(
            f"Cannot write to the store: {cause}\n"
            f"The last published results are intact. Check {remedy}, then run again."
        )


class StepError(EviError):
    """A step failed for a reason that we did not foresee, and that may pass on another try."""


class RunTimeoutError(EviError):
    """The run took longer than `timeout_minutes`."""
