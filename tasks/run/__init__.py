"""A run's record in the store.

options    how it was asked for
lifetime   from its first row to its published ending
stages     the stages that write to it
record     its one transaction
readings   what it read of a data set, stored and given back
claim_sets its claims, stored as what has changed
results    an analysis, written to the store's tables
versions   the libraries' versions
reproduce  a stored run, computed again
baseline   what earlier runs knew of a data set
ending/    how it ended, as it is told
"""
