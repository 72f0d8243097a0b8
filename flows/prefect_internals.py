"""All that we use of Prefect beyond its documented API. Check it at each minor version.

The imports are late, since Prefect must first be told where its server is.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from prefect import Flow

AnyFlow = TypeVar("AnyFlow", bound="Flow[..., Any]")

_ROUTES_OF_A_RUN = (
    "/flows",
    "/flow_runs",
    "/logs",
    "/artifacts",
    "/csrf-token",
    "/events",
    "/admin",
)


def hiding(parameter: str, hide: Callable[[Any], Any]) -> Callable[[AnyFlow], AnyFlow]:
    """A flow's function gets this parameter whole, and the server what `hide` leaves of it."""

    def decorate(flow: AnyFlow) -> AnyFlow:
        def serialize(given: dict[str, Any]) -> dict[str, Any]:
            from pydantic_core import to_jsonable_python

            shown = {name: hide(v) if name == parameter else v for name, v in given.items()}
            # Prefect's own way would import FastAPI for this alone.
            plain: dict[str, Any] = to_jsonable_python(shown, serialize_unknown=True)
            return plain

        vars(flow)["serialize_parameters"] = serialize
        return flow

    return decorate


def send_queued(seconds: float) -> None:
    """Wait for the queued logs and events to reach the server, each at most this long."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    APILogWorker.drain_all(timeout=seconds)
    EventsWorker.drain_all(timeout=seconds)


async def migrate_server_database() -> None:
    from prefect.server.database import provide_database_interface

    database = provide_database_interface()
    await database.create_db()
    await (await database.engine()).dispose()


def server_app(*, ephemeral: bool) -> Any:
    from prefect.server.api import collections, server

    # A request builds every route that it passes, so those of a run come first.
    routers = sorted(server.API_ROUTERS, key=lambda router: router.prefix not in _ROUTES_OF_A_RUN)
    vars(server)["API_ROUTERS"] = tuple(routers)
    # Without an address to fetch, this endpoint serves the copy that ships with Prefect.
    collections.KNOWN_VIEWS.update(dict.fromkeys(collections.KNOWN_VIEWS, ""))
    return server.create_app(ephemeral=ephemeral, webserver_only=False)
