"""The series that one series learns its tail from."""

from dataclasses import dataclass

from evicore.tail.prior import Prior


@dataclass(frozen=True, slots=True)
class Group:
    name: str
    # The prior that the config states. Without one it comes from the group's other series.
    stated: Prior | None = None
    # Of all that the members bring to the prior, whatever their order.
    digest: str = ""
    # Whether its amounts are all in one currency, so that its series can be balanced back.
    one_money: bool = True
