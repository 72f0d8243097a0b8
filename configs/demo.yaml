# What `evi demo` runs. The demo writes the claims; after that, try changes with
#   evi run configs/demo.yaml
# Paths are relative to this file. docs/keys.md lists every key.

datasets:
  - name: demo
    path: ../evi-store/demo/claims.csv
    amount: incurred
    series: line        # one interval for each value of this column
    date: loss_date     # gives the claim rate, for the return periods and the yearly layer loss
    id: claim           # checked to be unique
    credibility: true   # the lines learn from each other, so one of 18 claims gets an interval
    programme:          # next year's total of all the lines, gross and net of these layers
      layers:
        - {attachment: 2_500_000, limit: 2_500_000, reinstatement_rate: [0.5, 1]}
        - {attachment: 5_000_000, limit: 15_000_000, reinstatement_rate: [1]}
        - {attachment: 20_000_000, limit: 80_000_000, reinstatements: 0}

risk:
  return_periods: [10, 200]     # the claim exceeded once in so many years
  layers:
    - {attachment: 500_000, limit: 2_000_000}
