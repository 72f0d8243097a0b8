"""The keys of one data set.

model         the whole, and how its cells are written
source        where its claims are kept
preparation   filters and indexing
development   its open and late claims
credibility   where its series take a prior from
pricing       what it states for its prices
validation    what it must satisfy
"""
