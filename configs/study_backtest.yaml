# A backtest on a file of claims. This one reads the demo's: copy it and name your own.
#   evi demo && evi study configs/study_backtest.yaml
# Samples are drawn from the book's positive claims, with replacement. Each interval should then
# hold the whole book's own quantile, or its own price of a layer.
title: Backtest

laws:
  - name: travel         # any data set of docs/input.md
    path: ../evi-store/demo/claims.csv
    amount: incurred
    filters: [{column: line, include: Travel}]
  # To see what credibility does for your segments, with `methods: robust`:
  # - {path: ../evi-store/demo/claims.csv, amount: incurred, series: line, credibility: true}
sizes: [500, 1000]       # up to about a quarter of the book
samples: 500

methods: [robust, rptb]
measures: [quantile, layer]
# quantile: 0.999                                   # by default 1 - 1/n
# layer: {attachment: 5_000, limit: 10_000}         # by default from quantile 1 - 10/n to 1 - 1/n
