"""The tail of one series.

sample         its amounts, checked and sorted
prior          what is known of its tail from elsewhere
thresholds     how many of the largest to use
excesses       their log-excesses and Hill's estimate, for many series at once
rgpd           the refined GPD, its fits, and the estimate of its ρ
curve/         a tail whose index drifts
gpd/           the GPD with a free scale
second_opinions  four laws fitted above one threshold
draws          a fitted tail with its uncertainty
empirical      the distribution below the threshold, from the data
numerics       interpolation, maxima and integrals, for many series at once
diagnostics    doubts that follow from the data
"""
