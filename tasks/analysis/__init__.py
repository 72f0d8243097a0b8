"""The analysis stage: from series to the rows of their results.

stage          the order of the work
candidates     each series' candidate thresholds
intervals      the intervals at each candidate, and the one to recommend
other_models   the robust interval and the second opinions, whatever the headline
credibility    each series' prior from its group
development    the undeveloped results, beside the developed ones
risk           the risk measures at the headline interval
risk_*         its parts: the requests, the rows, their notes, and the years
fingerprints   which stored results can be reused
"""
