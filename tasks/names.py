"""Finding series by the names that people type."""

from collections.abc import Iterable

from tasks.config.explain import nearest
from tasks.errors import InputError


def name_key(name: str) -> str:
    return " ".join(name.casefold().split())


def require_series(wanted: Iterable[str], known: Iterable[str], where: str) -> None:
    names = {name_key(name): name for name in known}
    for name in wanted:
        if name_key(name) not in names:
            raise InputError(f"There is no series '{name}' {where}. {nearest(name, names.values())}")
