"""The curve: a tail whose index drifts, as those of real books do.

Let y = −log(tail probability). The local index g(y) is the slope of log amount against y. It is
constant on a Pareto tail, and γ is its limit. Here log g is a Gaussian process over bins of y.

bins       what the largest claims say of g in each bin
process    the prior for log g, alone or after what a group or a user has said
posterior  the two together, for many series at once
draws      a tail for the prices, each of whose draws is Pareto between knots
"""
