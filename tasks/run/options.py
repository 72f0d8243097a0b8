"""How a run was asked for, beside its config."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class RunOptions:
    config_file: Path | None = None
    adhoc: bool = False  # kept out of tail_index
    only: Sequence[str] | None = None  # these series, and no others
    accept_changes: bool = False
    narrowed: bool = False  # overrides cut the config's claims
    flow_run_id: str | None = None
