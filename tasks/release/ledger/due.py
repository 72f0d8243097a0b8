"""Which series of a data set are drawn today, and why the others are not.

A data set is due by the calendar, the config and the ledger. Nothing here reads a claim.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from tasks.config.release import ReleaseSettings
from tasks.ingest.labels import counted, listed
from tasks.release.ledger.account import OTHER_SOURCE, Account
from tasks.release.ledger.entries import ReleaseState, ReleaseStatus, Spend, account_name
from tasks.release.ledger.rule import Charge, Draw, most_spent

_UNSENT = "`evi withdraw --unsent`"
_NO_HOLDOUT = "A holdout would expose claims that a release protects: choose another calibration."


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
    """For one data set: `find_due`, then `keep_to_the_budget`, then `charge`.

    Attributes:
        series: Those that it may release.
    """

    account: Account
    series: Sequence[str]
    settings: ReleaseSettings
    today: date
    run_id: int
    due: list[str] = field(default_factory=list)
    decided: dict[str, ReleaseState] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def state(self, series: str) -> ReleaseState:
        return self.decided.get(series) or self.account.state(series)

    def find_due(self) -> None:
        """All series once a period. In between, only a withdrawal can ask for a draw."""
        account, refresh = self.account, self.settings.refresh
        own, self.due = self._comparable_spends(), []
        if not own or period(refresh, max(s.day for s in own)) < period(refresh, self.today):
            self.due = list(self.series)
            return
        names, last_id = {spend.definition.origin.name for spend in own}, own[-1].release_id
        if any(account.ledger.redraw_after.get(name, 0) >= last_id for name in names):
            # The draw costs the same with them, so the series that have no release join it.
            self.due = [
                name
                for name in self.series
                if any(spend.redraw_after >= last_id for spend in account.spends_of(name))
                or account.standing(name) is None
            ]

    def is_affordable(self) -> bool:
        """A first draw always is: only its own amount columns could take it over the budget."""
        total = self._total_with(self.due)
        return total <= self.settings.budget or total == self._price(self.due)

    def keep_to_the_budget(self) -> None:
        if not self.due:
            return
        name, budget = self.account.definition.dataset, self.settings.budget
        total, price = self._total_with(self.due), self._price(self.due)
        if self._holdout_would_expose():
            self.notes.append(f"'{name}' was not drawn. {_NO_HOLDOUT}")
            self.refuse(ReleaseStatus.HOLDOUT_REFUSED)
        elif total > budget and self.is_affordable():
            self.notes.append(
                f"Warning: a row of '{name}' is in {len(self._columns(self.due))} series, one per "
                f"amount column, so it costs ε = {price:g}, above release.budget ({budget:g}). "
                "They are drawn this once, and the export's statement gives that total."
            )
        elif total > budget:
            self.notes.append(
                f"Another draw of '{name}' would take a claim to ε = {total:g}, above "
                f"release.budget ({budget:g}). {self._way_to_pay(self.due)}"
            )
            self.refuse(ReleaseStatus.BUDGET_SPENT)

    def refuse(self, status: ReleaseStatus) -> None:
        for name in self.due:
            self.decided[name] = ReleaseState(status, self.account.state(name).release_id)
        self.due = []

    def charge(self) -> list[Spend]:
        """Enter a spend in the ledger for each series that is due."""
        ledger, definition = self.account.ledger, self.account.definition
        draw = [
            Spend(
                release_id=release_id,
                run_id=self.run_id,
                account=account_name(definition.dataset, name),
                series=name,
                definition=definition,
                epsilon=self.settings.epsilon,
                day=self.today,
                calibration=self.settings.calibration,
            )
            for release_id, name in enumerate(sorted(self.due), ledger.last_id + 1)
        ]
        for spend in draw:
            ledger.add(spend)
            self.decided[spend.series] = ReleaseState(ReleaseStatus.RELEASED, spend.release_id)
        return draw

    def tell_of_the_waiting(self) -> None:
        """Of the series that have no release to send until the next draw."""
        account, name = self.account, self.account.definition.dataset
        waiting = [n for n in self.series if n not in self.decided and not account.standing(n)]
        outdated = [one for one in waiting if account.spends_of(one)]
        if outdated:
            changes = (account.changes_since(account.spends_of(one)[-1]) for one in outdated)
            keys = sorted({key for keys in changes for key in keys})
            former = account.spends_of(outdated[0])[-1].definition.dataset
            ways = [
                f'If its claims are the same, set release.same_claims: {{"{name}": "{former}"}}.',
                f'If not, set release.new_claims: ["{name}"].' * (former != name),
            ] * (OTHER_SOURCE in keys)
            self.notes.append(
                f"Warning: the config of '{name}' has changed ({listed(keys)}) since "
                f"{counted(len(outdated), 'release')} ({_quoted(outdated)}), which `evi export` "
                f"leaves out. {' '.join(filter(None, [*ways, self._way_to_draw_now()]))}"
            )
        if new := [one for one in waiting if not account.spends_of(one)]:
            self.notes.append(
                f"A series with no release waits for the next draw of '{name}': {_quoted(new)}."
                + ("" if outdated else f" {self._way_to_draw_now()}")
            )

    def _comparable_spends(self) -> list[Spend]:
        """The data set's own, but for those of a date window that it has left behind."""
        ours, drawn = self.account.definition, self.account.ledger.drawn
        apart = {theirs.digest for theirs in drawn if ours.is_apart_in_time(theirs)}
        return [spend for spend in self.account.own if spend.definition.digest not in apart]

    def _columns(self, series: Sequence[str]) -> set[str]:
        return {self.account.places[name][1] for name in series}

    def _price(self, series: Sequence[str]) -> float:
        return round(self.settings.epsilon * len(self._columns(series)), 12)

    def _total_with(self, series: Sequence[str], *, refunded: bool = False) -> float:
        """The most that a claim would have cost, were these series drawn in this run."""
        definition = self.account.definition
        draw = Charge(Draw(self.run_id, self.today), definition, self._price(series))
        charges = self.account.ledger.charges(definition)
        return most_spent(
            [*(self._after_refund(charges) if refunded else charges), draw], definition
        )

    def _after_refund(self, charges: Sequence[Charge]) -> list[Charge]:
        """Those that were exported, and those that other data sets would draw again."""
        account = self.account
        sent = {(s.draw, s.definition.digest) for s in account.ledger if not s.refundable}
        others = set(account.configured) - {account.definition.origin.name}
        last = {c.definition.origin.name: c.draw for c in sorted(charges, key=lambda c: c.draw)}
        return [
            charge
            for charge in charges
            if (charge.draw, charge.definition.digest) in sent
            or ((name := charge.definition.origin.name) in others and charge.draw == last[name])
        ]

    def _holdout_would_expose(self) -> bool:
        """Only a holdout by the same ids leaves the same claims unprotected as before."""
        ledger, ours = self.account.ledger, self.account.definition
        if self.settings.calibration != "holdout":
            return False
        book = ledger.book(ours)
        return any(
            spend.calibration != "holdout" or theirs.id_column not in (None, ours.id_column)
            for theirs in ledger.drawn
            if theirs.origin in book and not ours.is_apart_in_time(theirs)
            for spend in ledger.spends[theirs.digest]
            if not (spend.run_id == self.run_id and ours.shares_no_row(theirs))
        )

    def _way_to_pay(self, series: Sequence[str]) -> str:
        if self._total_with(series, refunded=True) <= self.settings.budget:
            return f"{_UNSENT} erases the releases that were never exported, and refunds enough."
        return (
            "Raise release.budget, or release only later claims, with a `date_from` after the "
            "`date_to` of the earlier draws."
        )

    def _way_to_draw_now(self) -> str:
        """Only a remedy that leads to a draw is named."""
        spends, refresh = self._comparable_spends(), self.settings.refresh
        this_period = [s for s in spends if period(refresh, s.day) >= period(refresh, self.today)]
        budget, name = self.settings.budget, self.account.definition.dataset
        if self._holdout_would_expose():
            return _NO_HOLDOUT
        if all(spend.refundable for spend in this_period) and (
            self._total_with(self.series, refunded=True) <= budget
        ):
            return (
                f"Its last draw was never exported. To draw anew in its place: {_UNSENT}, then run "
                "again."
            )
        if self._total_with(self.series) <= budget:
            return (
                f"To draw now, for another ε = {self._price(self.series):g}: "
                f'`evi withdraw --dataset "{name}" --redraw`, then run again.'
            )
        return f"The budget allows no further draw. {self._way_to_pay(self.series)}"


def _quoted(names: Sequence[str]) -> str:
    return listed((f"'{name}'" for name in names), 3)
