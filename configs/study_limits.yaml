# Laws whose tail is still far from Pareto at the paper's threshold.
#   evi study configs/study_limits.yaml
title: Bent tails

laws:
  - {family: log_gamma, shape: 4}      # rho = 0: the bias hardly fades
  - {family: burr, rho: -0.25}         # it fades, but slowly
  - {family: gpd, gamma: 0.2}          # a moderate tail, with rho = -0.2
  - {family: student_t, df: 8}         # gamma = 0.125, rho = -0.25
  - {family: shifted_pareto, shift: 5} # a large fixed part in every claim: gamma is understated
  - exponential                        # gamma = 0
  - lognormal                          # gamma = 0 too, but it looks heavy at any usable threshold
sizes: [500, 2000, 20000]
samples: 2000
seed: 5

methods: [rptb, robust, gpd]
k: auto
