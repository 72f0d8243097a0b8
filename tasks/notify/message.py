"""The one message of a run. It is made of the run's outcome alone, which holds no claim."""

import re
from dataclasses import dataclass

from tasks.notify.job import Job
from tasks.run.ending.changes import describe_changes
from tasks.run.ending.outcome import RunOutcome

# Chat services act on @everyone, <!channel> and <@someone> even in plain text.
_MENTION = re.compile(r"(?<!\w)@(?=\S)|@(?=everyone|here)|<(?=[!@#])")
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Message:
    title: str
    body: str
    is_failure: bool


def compose(outcome: RunOutcome, job: Job) -> Message | None:
    """None for a run that completed with nothing to report."""
    is_failure = outcome.status != "completed" or bool(outcome.error)
    news = [*filter(None, [outcome.error]), *describe_changes(outcome.changes), *outcome.warnings]
    if not (is_failure or news):
        return None
    ending = outcome.ending if is_failure else "completed, with changes to look at"
    title = " ".join(f"evicore: {job.name} {ending}".split())
    body = "\n".join([outcome.headline, *news, job.place])
    return Message(_inert(title), _inert(body), is_failure)


def _inert(text: str) -> str:
    return _MENTION.sub("\\g<0>\N{ZERO WIDTH SPACE}", _CONTROLS.sub(" ", text))
