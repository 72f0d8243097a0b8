"""The Prefect server that a command talks to: the user's, or one of our own on loopback.

Ours always has a password, since any account on the machine can reach loopback.

Prefect reads its settings from the environment when it is imported, so enter these contexts before
that, and before any thread starts: a new variable can crash a thread that is in libc's `getenv`.
For the same reason, nothing is unset afterwards.
"""

import os
import secrets
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from flows.server.database import DATABASE
from tasks.errors import EviError, redact

LOOPBACK = "127.0.0.1"
_PASSWORD = "PREFECT_SERVER_API_AUTH_STRING"
_SECONDS_TO_START = 300
_SECONDS_TO_ANSWER = 3
_SECONDS_TO_STOP = 7
_BYTES_TO_START = 8_000_000
# Nobody can look at a server that ends with its one run, and these are slow to start.
_FOR_ONE_RUN = {
    "PREFECT_SERVER_UI_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_ENABLED": "false",
    "PREFECT_LOGGING_TO_API_ENABLED": "false",
}


class PortError(EviError):
    """The server cannot listen where it was asked to."""


@dataclass(frozen=True)
class Server:
    api_url: str
    log: Path | None = None  # of a server that we started
    password: str = field(default="", repr=False)  # likewise, as user:password

    @property
    def ui_url(self) -> str:
        from prefect.settings import Settings

        # Prefect Cloud's pages, and those behind PREFECT_UI_URL, are not where the API is.
        return redact(Settings().ui_url or self.api_url).rstrip("/").removesuffix("/api")

    def answers(self) -> bool:
        from prefect.client.orchestration import get_client
        from prefect.settings import PREFECT_CLIENT_MAX_RETRIES, temporary_settings

        with (
            temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 0}),
            get_client({"timeout": _SECONDS_TO_ANSWER}, sync_client=True) as client,
        ):
            return client.api_healthcheck() is None

    def wait_until_ready(self) -> None:
        import httpx
        from prefect.client.orchestration import get_client

        try:
            if self.log:
                httpx.get(f"{self.api_url}/health", timeout=_SECONDS_TO_START).raise_for_status()
            else:
                with get_client(sync_client=True) as client:
                    client.hello().raise_for_status()
        except httpx.HTTPError as error:
            if self.log:
                detail = self.log.read_text(errors="replace")[-2000:]
                raise EviError("The Prefect server did not start. Its log:", detail) from None
            cause = str(error).splitlines()[0] if str(error) else type(error).__name__
            raise EviError(
                f"Cannot use the Prefect server at {self.api_url} ({cause}). Start it and check "
                "its credentials, or unset PREFECT_API_URL to let evi start its own."
            ) from None


def quieten_prefect() -> None:
    """Prefect's logs still reach its server and UI; the terminal gets ours alone."""
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_DEBUG_LEVEL", "CRITICAL")


@contextmanager
def prefect_server(
    home: Path | None = None, host: str = LOOPBACK, port: int = 0
) -> Iterator[Server]:
    """PREFECT_API_URL's server, or our own.

    With a `home`, ours keeps its history there and has a UI and a scheduler. Without, it lasts
    for one run and leaves nothing: a run's own history is in the store.
    """
    if given := os.environ.get("PREFECT_API_URL"):
        yield Server(given)
        return
    with ExitStack() as stack:
        scratch = []
        if home is None:
            temporary = tempfile.TemporaryDirectory(prefix="evi-", ignore_cleanup_errors=True)
            home = Path(stack.enter_context(temporary))
            scratch = [str(home)]
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        if shutil.disk_usage(home).free < _BYTES_TO_START:  # it could not even write its log
            raise EviError(
                f"The Prefect server cannot start: the disk of {home.parent} is full. Free some "
                f"space{', or set TMPDIR to use another' * bool(scratch)}."
            )
        settings = _settings(home) | (_FOR_ONE_RUN if scratch else {})
        password = os.environ.get(_PASSWORD) or f"evi:{secrets.token_urlsafe(24)}"
        log = home / "server.log"
        process = subprocess.Popen(
            # -P keeps the user's own flows/ or tasks.py from shadowing ours.
            [sys.executable, "-P", "-m", "flows.server.process", host, str(port), *scratch],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stack.enter_context(log.open("w")),
            cwd=home,
            env=os.environ | settings | {"PYTHONPATH": _import_path(), _PASSWORD: password},
            text=True,
            start_new_session=True,  # Ctrl-C must stop the run first, and the server after it
        )
        stack.callback(_stop, process, 1 if scratch else _SECONDS_TO_STOP)
        assert process.stdout is not None
        answer = process.stdout.readline().strip()
        if not answer.isdigit():
            cause = answer or log.read_text(errors="replace")[-500:]
            raise PortError(f"Cannot listen on {host}:{port}: {cause}. Choose another --port.")
        reachable = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
        url = f"http://{f'[{reachable}]' if ':' in reachable else reachable}:{answer}/api"
        os.environ.update(settings)
        use_own_server(url, password)
        yield Server(url, log, password)


def _stop(process: "subprocess.Popen[str]", seconds: float) -> None:
    try:
        process.communicate(timeout=seconds)  # the end of its input stops it
    except subprocess.TimeoutExpired:
        process.kill()
        process.communicate()


def use_own_server(url: str, password: str) -> None:
    """Point Prefect's client at a server that evi started: past any proxy, with its password."""
    os.environ.update(PREFECT_API_URL=url, PREFECT_API_AUTH_STRING=password)
    os.environ["PREFECT_UI_URL"] = url.removesuffix("api") + "v2"  # or links open the former UI
    os.environ.pop("PREFECT_API_KEY", None)
    direct = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
    if direct != "*":
        hosts = ",".join(filter(None, [direct, urlsplit(url).hostname]))
        os.environ.update(no_proxy=hosts, NO_PROXY=hosts)


def _settings(home: Path) -> dict[str, str]:
    database = f"sqlite+aiosqlite:///{home / DATABASE}"
    return {
        "PREFECT_HOME": str(home),
        "PREFECT_PROFILE": "ephemeral",
        "PREFECT_PROFILES_PATH": str(home / "profiles.toml"),
        "PREFECT_SERVER_DATABASE_CONNECTION_URL": database,
        "PREFECT_API_DATABASE_CONNECTION_URL": database,
        "PREFECT_SERVER_DATABASE_MIGRATE_ON_START": "false",
        "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
        "PREFECT_SERVER_MEMOIZE_BLOCK_AUTO_REGISTRATION": "false",  # it would import every plugin
        "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "200",
        # Prefect rounds this down to whole seconds, and at 0 its loop keeps a core busy.
        "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
        "PREFECT_SERVER_UI_ENABLED": "true",
        "PREFECT_SERVER_UI_API_URL": "/api",
        "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(home / "ui"),
        "PREFECT_SERVER_EPHEMERAL_ENABLED": "false",
        "PREFECT_CLIENT_SERVER_VERSION_CHECK_ENABLED": "false",  # both are this installation
        "PY_KEY_VALUE_DISABLE_BEARTYPE": "true",  # a dependency's slow type checks
        "PREFECT_RUNNER_SERVER_ENABLE": "false",
    }


def _import_path() -> str:
    """PYTHONPATH for the child, which works in another folder."""
    given = filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    return os.pathsep.join(str(Path(entry).absolute()) for entry in given)
