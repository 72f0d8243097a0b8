"""Finding series by the names that people type."""

import unicodedata
from collections.abc import Iterable

from tasks.config.explain import nearest
from tasks.errors import InputError


def name_key(name: str) -> str:
    """What all spellings of a name share. The privacy ledger stores it, so it must not change."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def require_series(wanted: Iterable[str], known: Iterable[str], where: str) -> None:
    names = {name_key(name): name for name in known}
    for name in wanted:
        if name_key(name) not in names:
            raise InputError(
                f"There is no series '{name}' {where}. {nearest(name, names.values())}"
            )
