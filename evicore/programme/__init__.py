"""A book's year, gross and net of a programme of layers.

layers       what is asked for, checked
simulation   years drawn from a fit: the large claims one by one, and the rest in bulk
design       the chance behind a figure, with the bad years oversampled
years        those years' totals
figures      means, quantiles and TVaRs, with their intervals
"""
