"""Differentially private releases of a tail.

A `private` release keeps one rule: adding or removing a claim costs at most ε/2. Any change to a
claim, a move to another series included, is a removal and an addition, and so costs at most ε.

The argument is in these modules, each of which can be checked alone:

queries      the only code that reads protected claims, and how far one claim moves each answer
noise        a query's noisy answer at a stated cost, from OpenDP's samplers
budget       how ε is divided between the steps, and the count that an unlisted series needs
units        the cap on the claims of one claimant or event, and why it is enough
calibration  the steps that measure a histogram, each taken once
synthesis    the paper's perturbation, taken once
mechanism    `release`: the checks and the order of the steps, for one book or many

These see only noisy answers and settings, so nothing in them can cost privacy:

histogram    counts on the public ladder of amounts
pooling      the histograms of several senders as one
fit          Pareto and GPD tails fitted to the counts, and the interval for γ
measures     quantiles, layers and return levels from those fits
results      `Release` and `Refusal`
"""
