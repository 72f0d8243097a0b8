"""The ledger for those who only read the store."""

import os

from tasks.release.ledger.claim_sets import ClaimSets
from tasks.release.ledger.entries import Ledger, account_name
from tasks.release.ledger.upgrade import count_earlier_spends
from tasks.result_set import ResultSet
from tasks.store.layout import Connection, Store
from tasks.store.snapshot import fetch, open_read_only


def counted_ledger(store: Store, results: Connection) -> Ledger:
    """A format-1 store that has had no run since is counted by claim here, in memory."""
    ledger = Ledger(results)
    # Only the warehouse shows which claims its releases held.
    if ledger.uncounted and os.access(store.warehouse, os.R_OK):
        with open_read_only(store, confidential=True) as warehouse:
            count_earlier_spends(warehouse, ledger, ClaimSets(warehouse))
    else:
        count_earlier_spends(results, ledger, ClaimSets(results, confidential=False))
    return ledger


def budget_rows(store: Store) -> ResultSet:
    """The view `privacy_budget`, with the totals that an export would state."""
    with open_read_only(store) as results:
        view, totals = fetch(results, "FROM privacy_budget"), counted_ledger(store, results).totals
    rows = view.records()
    for row in rows:
        row["spent"] = max(row["spent"], totals[account_name(row["dataset"], row["series"])])
        if row["budget"] is not None:
            row["remaining"] = max(round(row["budget"] - row["spent"], 12), 0.0)
    return ResultSet(view.columns, [tuple(row.values()) for row in rows])
