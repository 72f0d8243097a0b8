"""A series is fitted once, and then answers every question.

api          `fit` and `fits`, which check what a user says of a series
fitted       `Fit` and `Fits`, and `fit_all`, through which Python, a run and a study all go
short_forms  `interval`, `quantile` and the other functions that fit for one answer
"""
