import socket
import time

import pytest

from tasks.config.load import resolve_config
from tasks.errors import ConfigError
from tasks.notify import Job, notify, require_ready
from tasks.run.ending.changes import Change
from tasks.run.ending.outcome import RunOutcome

FAILED = RunOutcome("failed", 3, "No file.")


def test_a_quiet_night_sends_nothing_and_a_failure_says_whose_it_is(inbox):
    job = Job("/srv/motor/nightly.yaml", "/srv/store", [inbox.url])
    assert notify(RunOutcome("completed", 2, summary=["All is well."]), job) == []
    assert notify(FAILED, job) == []
    [message] = inbox.messages
    assert (message["title"], message["type"]) == ("evicore: motor/nightly.yaml failed", "failure")
    assert message["message"].splitlines()[:2] == ["Run 3 failed.", "No file."]
    assert "Store: /srv/store" in message["message"]


@pytest.mark.parametrize(
    ("style", "markup"), [("text", "@everyone"), ("html", "<b>"), ("markdown", "[a](b)")]
)
def test_a_name_stays_text(inbox, style, markup):
    gone = Change("book", "<b>x</b> [a](b) @everyone", "vanished", None, 1)
    notify(
        RunOutcome("completed", 2, changes=[gone]), Job(None, urls=[f"{inbox.url}?format={style}"])
    )
    assert "everyone" in inbox.messages[0]["message"]
    assert markup not in inbox.messages[0]["message"]


def test_a_service_that_never_answers_holds_up_no_other(inbox, monkeypatch):
    monkeypatch.setattr("tasks.notify._SECONDS_TO_DELIVER", 2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        urls = [f"json://127.0.0.1:{silent.getsockname()[1]}?rto=60", inbox.url]
        started = time.monotonic()
        [problem] = notify(FAILED, Job(None, urls=urls))
    assert time.monotonic() - started < 30
    assert "notify.urls[0]" in problem
    assert len(inbox.messages) == 1


@pytest.mark.parametrize(
    ("url", "words"), [("slak://hunter2/x", r"notify.urls\[0\]"), ("${NOT_SET}", "NOT_SET")]
)
def test_an_address_that_cannot_work_is_refused_unquoted(url, words):
    config = resolve_config(None, {"datasets": [{"path": "a", "amount": "b"}], "notify.urls": url})
    with pytest.raises(ConfigError, match=words) as refusal:
        require_ready(config)
    assert "hunter2" not in str(refusal.value) + config.model_dump_json()


def test_a_message_too_long_for_the_service_is_cut_and_not_split(inbox):
    notify(RunOutcome("failed", 3, "x" * 100_000), Job(None, urls=[inbox.url]))
    [message] = inbox.messages
    assert message["message"].startswith("Run 3 failed.")
    assert len(message["message"]) < 100_000
