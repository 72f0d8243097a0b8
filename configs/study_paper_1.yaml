# Study 1 of Tang, Wang and Li (arXiv 2512.08258): Algorithm 1 beside three baselines.
#   evi study configs/study_paper_1.yaml
title: "The paper's Study 1"

laws:
  - {family: pareto, gamma: 0.2}       # no bias at any threshold
  - {family: frechet, gamma: 0.2}      # rho = -1
  - {family: hall_welsh, gamma: 0.2}   # rho = -0.5: the bias fades slowly
  - {family: pareto, gamma: 0.5}
  - {family: frechet, gamma: 0.5}
  - {family: hall_welsh, gamma: 0.5}
sizes: [500, 1000, 2000]
samples: 500                           # the paper's B: a standard error of 0.01. Try --samples
seed: 1

methods: [ptb, para, an, boot]
c0: [1, 2, 3, 4, 5]                    # k = c0 × n^(1/3), rounded down
c1: 2.5                                # the noise rate is c1 × k^-0.51
plot_against: c0
