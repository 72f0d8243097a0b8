"""Whose run a message is about, and where it goes."""

import socket
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tasks.config.load import notify_urls


@dataclass(frozen=True)
class Job:
    config_file: str | None
    store: str | None = None  # once it is known
    urls: Sequence[str] = field(default=(), repr=False)  # as written in the config

    @property
    def name(self) -> str:
        """With its folder, since many jobs are called nightly.yaml."""
        return "/".join(Path(self.config_file).parts[1:][-2:]) if self.config_file else "evi run"

    @property
    def place(self) -> str:
        known = {"Host": socket.gethostname(), "Config": self.config_file, "Store": self.store}
        return "\n".join(f"{label}: {value}" for label, value in known.items() if value)


def job_of(config_file: Path | None, overrides: Mapping[str, Any]) -> Job:
    urls = [url.written for url in notify_urls(config_file, overrides)]
    return Job(str(config_file.resolve()) if config_file else None, urls=urls)
