"""The one way to write a file: aside, and then into its place in one step."""

import fcntl
import logging
import os
import shutil
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

log = logging.getLogger("evicore")

_DRAFTS = ".evi-draft-"


@contextmanager
def replacing(
    path: Path, *, private: bool = False, warn: Callable[[str], None] = log.warning
) -> Iterator[Path]:
    """A free path with the same name. What is written there then takes the place of `path`.

    The new file has the mode and group of the old one. A `private` one is its owner's alone.
    """
    path = path.resolve()
    with scratch_in(path.parent) as scratch:
        draft = scratch / path.name
        yield draft
        with _opened(draft) as file:
            os.fsync(file)
        if private:
            draft.chmod(0o600)
        elif path.exists():
            _keep_permissions(path, draft, warn)
        draft.replace(path)
        with _opened(path.parent) as folder:
            os.fsync(folder)


def write_text(path: Path, text: str, *, private: bool = False) -> None:
    with replacing(path, private=private) as draft:
        draft.write_text(text, encoding="utf-8")


@contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """A folder that only we can read. It is locked while in use, so a dead one can be told."""
    _remove_dead_drafts(folder)
    with tempfile.TemporaryDirectory(prefix=_DRAFTS, dir=folder) as name, _opened(name) as held:
        fcntl.flock(held, fcntl.LOCK_SH)
        yield Path(name)


def _remove_dead_drafts(folder: Path) -> None:
    """What killed processes left. An empty one may be about to be locked."""
    for scratch in folder.glob(f"{_DRAFTS}*"):
        with suppress(OSError), _opened(scratch) as handle:
            if any(scratch.iterdir()):
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                shutil.rmtree(scratch)


def _keep_permissions(path: Path, draft: Path, warn: Callable[[str], None]) -> None:
    last = path.stat()
    mode = stat.S_IMODE(last.st_mode)
    try:
        if last.st_gid != draft.stat().st_gid:
            os.chown(draft, -1, last.st_gid)
    except PermissionError:
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3  # our own group gains nothing
        warn(
            f"{path} could not keep its group ({last.st_gid}), since this user is not a member, "
            "so that group may no longer be able to read it. Add the user to the group, or give "
            "the folder that group and `chmod g+s`; then set the file's group and mode again."
        )
    draft.chmod(mode)


@contextmanager
def _opened(path: Path | str) -> Iterator[int]:
    handle = os.open(path, os.O_RDONLY)
    try:
        yield handle
    finally:
        os.close(handle)
