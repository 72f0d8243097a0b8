"""A run's one message, delivered through Apprise. It is made of the outcome, which has no claim."""

import logging
import re
import socket
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tasks.config.load import Config, overridden
from tasks.config.operations import Notify
from tasks.config.secrets import Secret, secrets_in
from tasks.config.yaml_text import read_yaml
from tasks.errors import ConfigError
from tasks.run.ending.changes import describe_changes
from tasks.run.ending.outcome import RunOutcome

_SECONDS_TO_DELIVER = 10
# Chat services act on @everyone, <!channel> and <@someone> even in plain text.
_MENTION = re.compile(r"(?<!\w)@(?=\S)|@(?=everyone|here)|<(?=[!@#])")
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Job:
    """Whose run a message is about, and where it goes."""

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
    """It has the addresses even if the rest of the config is wrong."""
    urls = []
    with suppress(ConfigError, ValidationError, KeyError, TypeError):
        data = read_yaml(config_file) if config_file else {}
        keys = overridden(data if isinstance(data, dict) else {}, overrides)
        urls = [url.written for url in Notify(urls=keys["notify"]["urls"]).urls]
    return Job(str(config_file.resolve()) if config_file else None, urls=urls)


def compose(outcome: RunOutcome, job: Job) -> dict[str, str] | None:
    """As Apprise takes it. None for a run that completed with nothing to report."""
    is_failure = outcome.status != "completed" or bool(outcome.error)
    news = [*filter(None, [outcome.error]), *describe_changes(outcome.changes), *outcome.warnings]
    if not (is_failure or news):
        return None
    ending = outcome.ending if is_failure else "completed, with changes to look at"
    title = " ".join(f"evicore: {job.name} {ending}".split())
    body = "\n".join([outcome.headline, *news, job.place])
    kind = "failure" if is_failure else "warning"
    return {"title": _inert(title), "body": _inert(body), "notify_type": kind}


def _inert(text: str) -> str:
    return _MENTION.sub("\\g<0>\N{ZERO WIDTH SPACE}", _CONTROLS.sub(" ", text))


def notify(outcome: RunOutcome, job: Job) -> list[str]:
    """Tell all addresses at once, if there is news. Returns a sentence for each that failed."""
    if (message := compose(outcome, job)) is None:
        return []
    delivered: set[int] = set()

    def deliver(place: int, notifier: Any) -> None:
        with suppress(Exception):
            # From "text", Apprise escapes the message for services that take HTML or Markdown.
            if notifier.notify(**message, body_format="text", interpret_escapes=False):
                delivered.add(place)

    threads = [
        threading.Thread(target=deliver, args=(place, _notifier(Secret(url))), daemon=True)
        for place, url in enumerate(job.urls)
    ]
    deadline = time.monotonic() + _SECONDS_TO_DELIVER
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(deadline - time.monotonic(), 0))
    return [
        f"The notification to notify.urls[{place}] was not delivered. Check that address."
        for place in range(len(job.urls))
        if place not in delivered
    ]


def require_ready(config: Config) -> None:
    """A missing secret or a mistyped address would otherwise show on the night it is needed."""
    for url in config.notify.urls:
        url.reveal()
    # Where the run goes on without a data set, a missing secret fails that one alone.
    for dataset in config.datasets if config.on_dataset_failure == "stop" else ():
        try:
            for secret in secrets_in(dataset):
                secret.reveal()
        except ConfigError as error:
            raise error.about(dataset.name) from None
    for place, url in enumerate(config.notify.urls):
        if not _notifier(url):
            raise ConfigError(
                f"notify.urls[{place}] is not an address that Apprise can use. Examples: "
                "mailtos://user:password@example.com, slack://TOKEN/#channel, jsons://host/path."
            )


def _notifier(url: Secret) -> Any:
    """An Apprise with this one address, or with none if it is not valid."""
    import apprise

    logging.getLogger("apprise").disabled = True  # its lines quote addresses and answers
    # Without images, the message points the recipient's client to no other host.
    notifier = apprise.Apprise(asset=apprise.AppriseAsset(image_url_mask="", image_url_logo=""))
    with suppress(Exception):
        notifier.add([url.reveal()])
        for service in notifier:
            if service.overflow_mode == apprise.OverflowMode.UPSTREAM:  # which may refuse it whole
                service.overflow_mode = apprise.OverflowMode.TRUNCATE
    return notifier
