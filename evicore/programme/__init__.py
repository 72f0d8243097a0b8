"""A book's year, gross and net of a programme of layers.

simulation   years drawn from a fit: the large claims one by one, and the rest in bulk
years        the weighted years behind a figure, with the bad ones oversampled
figures      means, quantiles and TVaRs, with their intervals
"""
