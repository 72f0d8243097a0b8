"""The keys of one data set.

model         the whole, and how its cells are written
source        where its claims are kept
preparation   filters, indexing, and its open and late claims
pricing       its exposure, its prior for γ and its reinsurance
validation    what it must satisfy
"""
