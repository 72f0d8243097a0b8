# The sensitivity analysis of Tang, Wang and Li (arXiv 2512.08258): does the noise rate matter?
#   evi study configs/study_paper_c1.yaml
title: "The paper's sensitivity analysis of c₁"

laws:
  - {family: pareto, gamma: 0.2}       # the paper's Pareto(5)
sizes: [500, 1000, 2000]
samples: 500                           # the paper's B: a standard error of 0.01. Try --samples
seed: 3

methods: [ptb]                         # the paper mentions the same for RPtb: --set methods=rptb
c0: [1, 3, 5]                          # k = c0 × n^(1/3), rounded down
c1: [1.5, 2, 2.5, 3, 3.5]              # the noise rate is c1 × k^-0.51
plot_against: c1
