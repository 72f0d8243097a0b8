"""The GPD with a free scale, for any real γ: excesses x have survival (1 + γx/σ)^(−1/γ).

excesses   the excesses of many series, and the curves in θ = γ/σ from which the rest follows
fit        the maximum-likelihood fit, and its goodness-of-fit p-value
joint      the joint distribution of γ and σ
draws      a tail for the risk measures, each of whose draws is a GPD
"""
