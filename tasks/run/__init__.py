"""A run's record in the store.

lifetime   from its first row to its published ending
stages     the stages that write to it
record     its one transaction
readings   what it read of a data set, stored and given back
results    its claims and its analysis, each stored as what has changed
reproduce  a stored run, computed again
baseline   what earlier runs knew of a data set
ending/    how it ended, as it is told
"""
