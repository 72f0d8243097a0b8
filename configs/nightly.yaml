# A nightly job, to copy and adapt:  evi serve nightly.yaml
# Paths are relative to this file. docs/config.md leads to every key.

store: evi-store

schedule:
  cron: "0 2 * * *"
  timezone: Europe/London

datasets:
  - name: claims
    path: exports/claims_*.csv   # a file, a folder or a pattern
    amount: incurred
    series: [line, region]       # one series for each combination
    id: claim_id
    date: loss_date
    limit: policy_limit          # a claim at its limit is censored
    combine: latest              # a claim has a row for each valuation; keep the last
    latest_by: valuation_date
    filters:
      - {column: status, exclude: [withdrawn, declined]}
    inflation: {rate: 0.03, to: 2026}
    validation:
      min_rows: 1000
      expectations:
        - expectation: expect_column_values_to_be_between
          column: incurred
          kwargs: {max_value: 500_000_000}
          severity: warn

headline: robust                 # for prices on real claims; rptb is the paper's method

intervals:
  levels: [0.95, 0.99]           # the first is the one in tail_index

risk:
  quantiles: [0.995, 0.999]
  return_periods: [200]
  layers:
    - {attachment: 1_000_000, limit: 4_000_000}

release:
  epsilon: 1                     # for each release
  budget: 4                      # for any one claim, ever
  refresh: yearly

timeout_minutes: 120             # so that a hung run does not block the next night's
on_dataset_failure: stop         # or continue, to publish the sound data sets when one fails

# notify:                        # told when a run fails or is held, or a series changes
#   urls: ["${EVI_NOTIFY_URL}"]  # any Apprise address, here from the environment

retention:
  after_run: true                # or only when you run `evi prune nightly.yaml`
  keep_runs: 30
  keep_days: 400
