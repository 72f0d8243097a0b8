"""The privacy ledger. For any one claim, the ε of all releases that may hold it is within budget.

definition    what a data set's releases measure
entries       the spends, as read from the store and appended to it
account       the rule: which earlier releases may hold a series' claims, and what they cost
tracing       finding released claims under another data set's or series' name
recognition   whether two sets of claims are the same claims
claim_sets    the claims that releases held, which stay in the warehouse
upgrade       counting the spends of a format-1 store by claim
reading       the totals, for those who only read the store
withdraw      taking a release back
"""

from tasks.release.ledger.entries import ReleaseState

__all__ = ["ReleaseState"]
