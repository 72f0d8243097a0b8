"""The kernels that compute a pivot's distribution.

perturbation   a weighted mixture of perturbation pivots, by whichever engine suits each case
monte_carlo    perturbed samples, as the paper draws them
saddlepoint    the analytic engine: the same at infinitely many draws; `convolution` for short tails
confidence     from a pivot's or a fit's distribution to quantiles of γ and p-values
"""
