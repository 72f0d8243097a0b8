"""How a stage calls its functions, so that one sequence serves with and without Prefect."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
Item = TypeVar("Item")


class Executor:
    """Calls everything directly, in one batch. `flows.runtime` has the one that uses Prefect."""

    # A book of up to this many series and thresholds gets a task run for each.
    most_cells = 0

    def call(self, work: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        """Run `work` once, in this thread. Here a `@task` is its plain function."""
        plain: Callable[P, R] = inspect.unwrap(work)
        return plain(*args, **kwargs)

    def call_with_retries(self, work: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        """`call`, for work that writes nothing and so may be tried again."""
        return Executor.call(self, work, *args, **kwargs)

    def expect(self, series: int) -> None:
        """This many series may soon be computed, so workers may get ready."""

    def pack(self, items: Sequence[Item], seconds: Sequence[float]) -> list[Sequence[Item]]:
        """Consecutive batches of `items`, given roughly how long each takes."""
        return [items] if items else []

    def map(
        self,
        work: Callable[..., R],
        calls: Sequence[Sequence[Any]],
        stage: str,
        names: Sequence[str] = (),
    ) -> list[R]:
        """Run `work` on each tuple of arguments, on any worker. The results keep their order.

        `names` has the name of each call's task run. Prefect keeps them, so they hold no claim.
        """
        return [work(*arguments) for arguments in calls]

    def report(self, stage: str, share_done: float = 0.0) -> None:
        """Tell whoever is watching how far the run has come."""
