"""A store's one service and its server, and finding them again."""

import json
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from flows.server.launch import PortError, Server, prefect_server, use_own_server
from tasks.atomic import write_text
from tasks.errors import EviError
from tasks.store.layout import Store
from tasks.store.lock import is_locked, take
from tasks.store.warehouse import writing

NOT_IN_NAMES = "/%&><"

_USUAL_PORT = 4200
_SECONDS_TO_START = 60


@contextmanager
def serving(store: Store, host: str, port: int | None) -> Iterator[Server]:
    """The store's one service, with a server that is ready."""
    with ExitStack() as stack:
        with writing():
            store.create()
            store.prefect_home.mkdir(mode=0o700, exist_ok=True)
            lock = stack.enter_context(store.service_lock.open("ab"))
        if not take(lock, 1):
            raise EviError(f"`evi serve` is already running on {store.folder}.")
        store.service.unlink(missing_ok=True)
        stack.callback(store.service.unlink, missing_ok=True)
        try:
            wanted = _USUAL_PORT if port is None else port
            server = stack.enter_context(prefect_server(store.prefect_home, host, wanted))
        except PortError:
            if port is not None:
                raise
            server = stack.enter_context(prefect_server(store.prefect_home, host, 0))
        if server.password:
            stack.callback(store.password.unlink, missing_ok=True)
            write_text(store.password, f"{server.password}\n", private=True)
        import flows.pipeline  # noqa: F401  (while the server starts)

        server.wait_until_ready()
        yield server


def connect_to_service(store: Store) -> str | None:
    """Point Prefect at whatever serves this store, and return the deployment's name if known."""
    folders = store.folder, store.prefect_home
    if any(folder.exists() and not os.access(folder, os.X_OK) for folder in folders):
        raise EviError(f"Only the owner of {store.folder} can trigger its runs.")
    deadline = time.monotonic() + _SECONDS_TO_START
    while is_locked(store.service_lock) and time.monotonic() < deadline:
        try:
            service = json.loads(store.service.read_text())
        except FileNotFoundError:  # it is still starting
            time.sleep(0.2)
            continue
        if service["password"]:
            use_own_server(service["url"], service["password"])
        os.environ["PREFECT_API_URL"] = service["url"]
        return str(service["deployment"])
    if not os.environ.get("PREFECT_API_URL"):
        raise EviError(
            f"Nothing is serving {store.folder}. Start `evi serve CONFIG`, and give the same "
            "CONFIG or --store here. For a Prefect server of your own, set PREFECT_API_URL."
        )
    return None
