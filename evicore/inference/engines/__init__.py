"""The kernels that compute a pivot's distribution.

perturbation   a weighted mixture of perturbation pivots, by whichever engine suits each case
monte_carlo    perturbed samples, as the paper draws them
analytic       the same at infinitely many draws, by `saddlepoint` or `convolution`
mixture        the distribution of γ under several fitted tails; `posterior` weighs one by a prior
confidence     from a pivot's distribution to quantiles of γ and p-values
"""
