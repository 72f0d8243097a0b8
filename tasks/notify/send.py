"""Delivers a message through Apprise. Nothing that goes wrong here is raised."""

import logging
import threading
import time
from contextlib import suppress
from typing import Any

from tasks.config.load import Config
from tasks.config.secrets import Secret, secrets_in
from tasks.errors import ConfigError
from tasks.notify.job import Job
from tasks.notify.message import compose
from tasks.run.ending.outcome import RunOutcome

_SECONDS_TO_DELIVER = 10


def notify(outcome: RunOutcome, job: Job) -> list[str]:
    """Tell all addresses at once, if there is news. Returns a sentence for each that failed."""
    urls, message = [Secret(url) for url in job.urls], compose(outcome, job)
    if message is None:
        return []
    delivered: set[int] = set()

    def deliver(place: int, notifier: Any) -> None:
        kind = "failure" if message.is_failure else "warning"
        with suppress(Exception):
            # From "text", Apprise escapes the message for services that take HTML or Markdown.
            if notifier.notify(
                message.body, message.title, kind, body_format="text", interpret_escapes=False
            ):
                delivered.add(place)

    threads = [
        threading.Thread(target=deliver, args=(place, _notifier(url)), daemon=True)
        for place, url in enumerate(urls)
    ]
    deadline = time.monotonic() + _SECONDS_TO_DELIVER
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(deadline - time.monotonic(), 0))
    return [
        f"The notification to notify.urls[{place}] was not delivered. Check that address."
        for place in range(len(urls))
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
