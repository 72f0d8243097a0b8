# Study 2 of Tang, Wang and Li (arXiv 2512.08258): Algorithm 2 where Hill's estimate is biased.
#   evi study configs/study_paper_2.yaml
title: "The paper's Study 2"

laws:
  - {family: student_t, df: 3}         # gamma = 1/3, rho = -2/3
sizes: [500, 1000, 2000]
samples: 500                           # the paper's B: a standard error of 0.01. Try --samples
seed: 2

# The paper compares RPtb, AN and Boot. It calls RPtb's pivot a mixture (rptb) and writes it as a
# weighted sum (rptb_sum), so both are here.
methods: [rptb, rptb_sum, an, boot]
c0: [1, 1.5, 2, 3, 4, 5]               # k = c0 × n^(1/3), rounded down
c1: 2.5                                # the RGPD's noise has twice this rate
fit: linear                            # the paper maximises the likelihood: --set fit=ml
plot_against: c0
