# The laws on which evicore states its coverage, with k chosen as it is for your data.
#   evi study configs/study_panel.yaml
# To design a study of your own, copy this file: it shows every key.
title: The panel, with automatic k

# A family of evicore.laws and its parameters. gamma is 0.5 unless given.
laws:
  - pareto
  - frechet
  - hall_welsh
  - {family: student_t, df: 3}
  - {family: burr, rho: -0.5}
  - {family: burr, rho: -1}
  - {family: burr, gamma: 0.75, rho: -2}
  - {family: spliced_lognormal, gamma: 0.6, share: 0.1}
  - {family: shifted_pareto, shift: 0.5}
  # Beside the panel, not in it: with rho = 0, the bias hardly fades as the threshold rises.
  - {family: log_gamma, name: "Log-gamma (hard case)"}
sizes: [500, 2000, 20000]   # amounts in a sample
samples: 3000               # for each law and size; every method sees the same ones
seed: 4

# Every method is tried at every threshold, c1, fit and rho. Each takes one value or a list.
methods: [rptb, robust, refit]   # also gpd, ptb, rptb_sum, an, para, boot
k: auto                     # or numbers of exceedances, such as [auto, 50, 100]
c0: []                      # further thresholds, at k = c0 × n^(1/3)
c1: 2.5                     # the noise rate is c1 × k^-0.51
fit: linear                 # or ml
rho: default                # or a negative number, or estimate

level: 0.95
engine: auto                # or analytic, monte_carlo
draws: 2000                 # for Monte Carlo
measures: gamma             # or quantile, layer: see study_backtest.yaml
plot_against: n             # or k, c0, c1

# These change the speed and never a result.
runner: threads             # or dask, for local processes
# workers: 4                # by default, one per core
batch_size: auto            # or the number of blocks, of up to 100 samples, in a task
