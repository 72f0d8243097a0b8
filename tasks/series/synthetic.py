"""Recognising an export's synthetic exceedances when they are read back as claims."""

from collections.abc import Iterable
from pathlib import Path

FLAG = "synthetic_input"
NOTE = (
    "These are the synthetic exceedances of an `evi export`, not claims. They hold only the tail "
    "of a book and none of its uncertainty, so prices from them are far too high and intervals too "
    "narrow. To price the export, run `evi pool` on its folder."
)

_FILE = "synthetic_exceedances"
# In the exported file and in the view, of every version.
_COLUMNS = frozenset({"release_id", "threshold", "exceedance"})


def is_synthetic(headers: Iterable[Iterable[str]]) -> bool:
    """Whether any of these tables has the columns of synthetic exceedances."""
    return any({name.strip().casefold() for name in header} >= _COLUMNS for header in headers)


def is_export(source: str) -> bool:
    """By its name alone, whether a source is an export's folder or its synthetic exceedances."""
    return Path(source).stem == _FILE or any(Path(source).glob(f"{_FILE}.*"))
