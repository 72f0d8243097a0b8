"""How a run ended, as it is told.

outcome   the ending itself, and any exception as one that holds no claim
changes   series that vanished, moved or gained a flag
summary   the run in a few sentences
status    the last run, for a monitor
"""
