"""The year's total in a layer.

loss       its mean, quantiles and premium after the aggregate terms, with their intervals
compound   its distribution under a few draws of the model
ranks      the draws that are computed in full, and the interpolation between them
by_year    the past years' totals beside that distribution
"""
