"""The privacy ledger. For any one claim, the ε of all releases that may hold it is within budget.

rule          what a claim may have cost, from the configs of the draws alone
definition    what a data set's releases measure
conditions    what can be told of a filter without reading a row
entries       the spends, as read from the store and appended to it
account       a data set's own releases, and which of them still stand
due           which series are drawn today, and why the others are not
overlap       the one check for claims in common, and the user's word on it
recognition   whether two sets of claims are the same claims
claim_sets    the claims that releases held, which stay in the warehouse
upgrade       the draws of a format-1 store
reading       the totals and the current config, outside a run
withdraw      taking a release back, and refunding one that was never sent
"""

from tasks.release.ledger.entries import ReleaseState

__all__ = ["ReleaseState"]
