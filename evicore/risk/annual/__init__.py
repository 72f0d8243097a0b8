"""The year's total in a layer.

loss       its mean and quantiles after the aggregate terms, with their intervals
compound   its distribution under a few draws of the model
"""
