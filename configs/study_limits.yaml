# Where coverage fails: laws whose tail is still far from Pareto at the automatic threshold.
#   evi study configs/study_limits.yaml
title: Where coverage fails

laws:
  - {family: log_gamma, shape: 4}      # rho = 0: the bias hardly fades
  - {family: burr, rho: -0.25}         # it fades, but slowly
  - {family: gpd, gamma: 0.2}          # a moderate tail, with rho = -0.2
  - {family: student_t, df: 8}         # gamma = 0.125, rho = -0.25
  - {family: shifted_pareto, shift: 5} # a large fixed part in every claim: gamma is understated
  - lognormal                          # gamma = 0, which no interval can contain
sizes: [500, 2000, 20000]
samples: 1000
seed: 5

methods: [rptb, refit]
k: auto
