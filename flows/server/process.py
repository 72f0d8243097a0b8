"""The process that hosts our Prefect server: `python -m flows.server.process HOST PORT`."""

import gc
import os
import shutil
import socket
import sys
import threading
import time
from pathlib import Path

from flows.prefect_internals import server_app
from flows.server.database import DATABASE, prepare_database

_SECONDS_TO_STOP = 5


def main(host: str, port: int, scratch: str | None = None) -> None:
    # Listening before the slow imports gives the parent its address at once, with no race for
    # the port. Early requests wait in the socket's queue.
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        print(error.strerror, flush=True)
        return
    port = listener.getsockname()[1]
    print(port, flush=True)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # No web page from elsewhere may drive the server through the user's browser.
    os.environ.setdefault("PREFECT_SERVER_CORS_ALLOWED_ORIGINS", f"http://{host}:{port}")

    stop = threading.Event()
    threading.Thread(target=_follow_parent, args=(stop, scratch), daemon=True).start()

    gc.disable()  # start-up makes many objects and little garbage
    prepare_database(Path(DATABASE))

    import uvicorn

    app = server_app(ephemeral=scratch is not None)
    gc.freeze()
    gc.enable()
    server = uvicorn.Server(uvicorn.Config(app, log_level="warning", lifespan="on"))

    def stop_when_asked() -> None:
        stop.wait()
        server.should_exit = True

    threading.Thread(target=stop_when_asked, daemon=True).start()
    server.run([listener])


def _follow_parent(stop: threading.Event, scratch: str | None) -> None:
    """The parent holds our standard input open, so its end is ours, even if it was killed."""
    while os.read(sys.stdin.fileno(), 1):
        pass
    if scratch is None:
        stop.set()
        time.sleep(_SECONDS_TO_STOP)
    else:
        shutil.rmtree(scratch, ignore_errors=True)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), *sys.argv[3:])
