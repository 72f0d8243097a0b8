"""Confidence intervals for γ.

api        a user's series, their arguments and their seeds
analysis   from a series to its recommended interval: plan, estimate, flag
estimates  its second step, for many cases at once
options    the choices that shape an interval
batch      what a method is asked to solve
methods/   a module and a record for each method; `ptb` and `rptb` are the paper's algorithms
engines/   the fast kernels beneath them
"""
