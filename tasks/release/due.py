"""Which series of a data set are drawn today, and why the others are not.

A series is due by the calendar, the config and the ledger, never because its claims changed. The
claims are only asked whether they were released before under another name.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date

from tasks.config.release import ReleaseSettings
from tasks.ingest.labels import counted, listed
from tasks.release.ledger.account import OTHER_SOURCE, Account
from tasks.release.ledger.claim_sets import ClaimSets, SetsByGroup
from tasks.release.ledger.entries import ReleaseState, ReleaseStatus
from tasks.release.ledger.tracing import trace_dataset, trace_moves, trace_new_groups


def period(refresh: str, day: date) -> str:
    """The calendar period of `day`. Later periods sort later."""
    return {
        "never": "once",
        "yearly": f"{day:%Y}",
        "quarterly": f"{day:%Y}-Q{(day.month + 2) // 3}",
        "monthly": f"{day:%Y-%m}",
    }[refresh]


@dataclass
class Decision:
    """For one data set. After `decide`, `due` has what to draw and `refused` what not to."""

    account: Account
    settings: ReleaseSettings
    today: date
    due: list[str] = field(default_factory=list)
    refused: dict[str, ReleaseStatus] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def decide(self, series: Sequence[str], sets: ClaimSets, claims: SetsByGroup) -> None:
        account = self.account
        self._find_due(series)
        is_moved = any(
            spend.definition.origin not in account.same_book
            for name in series
            for spend in account.spends_of(name)[-1:]
        )
        if is_moved or any(self._is_affordable(1, n) or self._is_new(n) for n in self.due):
            self._trace(series, sets, claims)
        self._keep_to_the_budget()
        self._tell_of_outdated(series)

    def state(self, series: str) -> ReleaseState:
        standing = self.account.state(series)
        return ReleaseState(self.refused.get(series, standing.status), standing.release_id)

    def _find_due(self, series: Sequence[str]) -> None:
        def is_due(name: str) -> bool:
            spends, refresh = self.account.spends_of(name), self.settings.refresh
            return (
                not spends
                or period(refresh, max(s.day for s in spends)) < period(refresh, self.today)
                or max(spend.redraw_after for spend in spends) >= spends[-1].release_id
            )

        self.due = list(filter(is_due, series))

    def _is_new(self, series: str) -> bool:
        return not self.account.spends_of(series)

    def _is_affordable(self, releases: int, series: str) -> bool:
        cost = self.account.cost(self.account.places[series][0])
        return cost.plus(releases * self.settings.epsilon).total <= self.settings.budget

    def _trace(self, series: Sequence[str], sets: ClaimSets, claims: SetsByGroup) -> None:
        account, name = self.account, self.account.definition.dataset
        suspects = trace_dataset(account, sets, claims)
        self._find_due(series)
        if suspects:
            former = suspects[-1].dataset
            self._refuse(self.due, ReleaseStatus.UNCLEAR)
            self._ask(f"the data set '{name}'", name, former)
            return
        groups = {account.places[one][0] for one in self.due}
        trace_moves(account, sets, claims, groups)
        doubts = trace_new_groups(account, sets, claims, groups)
        self._find_due(series)
        declared = {account.definition.place(one)[0] for one in self.settings.new_claims}
        unclear = [one for one in self.due if account.places[one][0] in doubts.keys() - declared]
        if unclear:
            self._refuse(unclear, ReleaseStatus.UNCLEAR)
            former = doubts[account.places[unclear[0]][0]].series
            self._ask(f"{_quoted(unclear)} of '{name}'", unclear[0], former)
        if self.settings.unit:
            self._wait_for_the_others(series)

    def _wait_for_the_others(self, series: Sequence[str]) -> None:
        if self.due and all(map(self._is_new, self.due)) and not all(map(self._is_new, series)):
            self.notes.append(
                f"Under release.unit every draw costs every unit, so {_quoted(self.due)} will be "
                "drawn when the data set's other series next are."
            )
            self._refuse(self.due, ReleaseStatus.NONE)

    def _keep_to_the_budget(self) -> None:
        account, settings = self.account, self.settings
        if settings.calibration == "holdout":
            exposed = [n for n in self.due if account.holdout_would_expose(account.places[n][0])]
            self._refuse(exposed, ReleaseStatus.HOLDOUT_REFUSED)
        columns = account.columns_drawn(self.due)
        over = [n for n in self.due if not self._is_affordable(columns[account.places[n][0]], n)]
        # Nothing has been spent on these: the columns of one row are over the budget by themselves.
        first = {name for name in over if not account.cost(account.places[name][0]).total}
        self._refuse([name for name in over if name not in first], ReleaseStatus.BUDGET_SPENT)
        if first:
            most = max(columns.values())
            self.notes.append(
                f"Warning: a row of '{account.definition.dataset}' is in {most} series, one per "
                f"amount column, so it costs ε = {most * settings.epsilon:g}, above release.budget "
                f"({settings.budget:g}). They are drawn this once, and the export's statement "
                "gives that total."
            )

    def _tell_of_outdated(self, series: Sequence[str]) -> None:
        account, due = self.account, set(self.due)
        outdated = [
            n for n in series if n not in due and account.state(n).status == ReleaseStatus.OUTDATED
        ]
        if not outdated:
            return
        keys = sorted(
            {k for n in outdated for k in account.changes_since(account.spends_of(n)[-1])}
        )
        name = account.definition.dataset
        same_book = f' If it is the same book, set release.same_claims: {{"{name}": "{name}"}}.'
        self.notes.append(
            f"Warning: the config of '{name}' has changed ({listed(keys)}) since "
            f"{counted(len(outdated), 'release')} ({_quoted(outdated, 3)}), which `evi export` "
            f'leaves out. To draw anew, at the price of another ε: evi withdraw --dataset "{name}" '
            "--redraw, then run again." + same_book * (OTHER_SOURCE in keys)
        )

    def _refuse(self, series: Collection[str], status: ReleaseStatus) -> None:
        self.refused |= dict.fromkeys(series, status)
        self.due = [name for name in self.due if name not in self.refused]

    def _ask(self, what: str, name: str, former: str) -> None:
        self.notes.append(
            f"Warning: no release was drawn for {what}, whose claims may have been released as "
            f'\'{former}\'. If so, set release.same_claims: {{"{name}": "{former}"}}. If they '
            f'are other claims, set release.new_claims: ["{name}"].'
        )


def _quoted(names: Sequence[str], most: int = 8) -> str:
    return listed((f"'{name}'" for name in names), most)
