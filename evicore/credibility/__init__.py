"""Credibility: each series takes its prior from the others of its group.

api        `group_priors`: what the other series say of each one's curve, and of its GPD's γ
balance    the factors that make the series add up to the fit of their pooled claims

`evicore.tail.prior` has the prior itself, and `inference/methods/robust.py` applies it.
"""
