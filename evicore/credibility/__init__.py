"""Credibility: each series takes its prior for γ from the others of its group.

api          `group_priors`
likelihood   what one series says of γ, on the cells that a group shares
hierarchy    from a group's likelihoods to its centre, its spread and each series' prior

`evicore.tail.prior` has the prior itself, and `inference/engines/posterior.py` applies it.
"""
