# What users may rely on; test_promised_surface.py checks it and adds to it.
# `name=value` gives a default. Arguments and columns keep their places, fields keep their order,
# and the other lists are in no order.
python:
  evicore names: [FLAGS, METHOD_VERSION, AnalysisError, Interval, Intervals, Refusal, Release, RiskMeasure,
    expected_shortfall, gpd_survival, interval, intervals, layer_loss, quantile, release, return_level,
    rgpd_survival]
  evicore.AnalysisError arguments: [message, status]
  evicore.AnalysisError keywords: [message, status='invalid']
  evicore.AnalysisError bases: [ValueError, Exception, BaseException]
  evicore.Interval fields: [gamma, lower, upper, level, method, n, k, threshold, hill, flags, k_reason,
    gamma0, p_two_sided, p_less, engine, draws, n_censored, weight, rgpd_gamma, rgpd_delta, rgpd_tau,
    rho, w2_gpd, w2_rgpd]
  evicore.Intervals fields: [gamma, lower, upper, level, method, n, k, threshold, hill, flags, k_reason,
    gamma0, p_two_sided, p_less, engine, draws, n_censored, weight, rgpd_gamma, rgpd_delta, rgpd_tau,
    rho, w2_gpd, w2_rgpd, status, reason]
  evicore.Intervals attributes: [__len__, __iter__, __getitem__]
  evicore.Refusal arguments: [message, status, epsilon_split, noisy_n]
  evicore.Refusal keywords: [message, status='too_few', epsilon_split=None, noisy_n=None]
  evicore.Refusal bases: [AnalysisError, ValueError, Exception, BaseException]
  evicore.Release fields: [threshold, size, gamma, lower, upper, level, rgpd_delta, rgpd_tau, noisy_n,
    noisy_count, noisy_sum, epsilon_split, exceedances, epsilon, calibration, model, protects]
  evicore.Release attributes: [amounts]
  evicore.RiskMeasure fields: [estimate, lower, upper, basis, level, method, k, threshold, flags,
    tail]
  evicore.expected_shortfall arguments: [y, level_of_loss, k]
  evicore.expected_shortfall keywords: [y, level_of_loss, k=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear']
  evicore.gpd_survival arguments: [amount, threshold, gamma]
  evicore.gpd_survival keywords: [amount, threshold, gamma]
  evicore.interval arguments: [y, k]
  evicore.interval keywords: [y, k=None, method='rptb', level=0.95, engine='auto', draws=2000, rng=None,
    censored=None, c1=2.5, rho=None, fit='linear', gamma0=1.0]
  evicore.intervals arguments: [samples, k]
  evicore.intervals keywords: [samples, k=None, method='rptb', level=0.95, engine='auto', draws=2000,
    rng=None, censored=None, c1=2.5, rho=None, fit='linear', gamma0=1.0, errors='raise']
  evicore.layer_loss arguments: [y, attachment, limit, k]
  evicore.layer_loss keywords: [y, attachment, limit=None, k=None, years=None, method='rptb', level=0.95,
    engine='auto', draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear']
  evicore.quantile arguments: [y, level_of_loss, k]
  evicore.quantile keywords: [y, level_of_loss, k=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear']
  evicore.release arguments: [y, epsilon]
  evicore.release keywords: [y, epsilon=1.0, model='gpd', level=0.95, censored=None, threshold=None,
    gamma=None, k=None, delta=None, tau=None, held_out=None, holdout_share=0.5]
  evicore.return_level arguments: [y, period, k]
  evicore.return_level keywords: [y, period, k=None, years, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear']
  evicore.rgpd_survival arguments: [amount, threshold, gamma, delta, tau]
  evicore.rgpd_survival keywords: [amount, threshold, gamma, delta, tau]
  evicore.plots names: [forest_plot, hill_plot, history_plot, mean_excess_plot, pareto_qq_plot, synthetic_plot,
    tail_fit_plot]
  evicore.plots.forest_plot arguments: [results, names]
  evicore.plots.forest_plot keywords: [results, names=None, ax=None]
  evicore.plots.hill_plot arguments: [y, k]
  evicore.plots.hill_plot keywords: [y, k=None, ax=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear']
  evicore.plots.history_plot arguments: [runs, gamma, lower, upper]
  evicore.plots.history_plot keywords: [runs, gamma, lower, upper, ax=None]
  evicore.plots.mean_excess_plot arguments: [y, k]
  evicore.plots.mean_excess_plot keywords: [y, k=None, ax=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear']
  evicore.plots.pareto_qq_plot arguments: [y, k]
  evicore.plots.pareto_qq_plot keywords: [y, k=None, ax=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear']
  evicore.plots.synthetic_plot arguments: [y, release]
  evicore.plots.synthetic_plot keywords: [y, release, censored=None, ax=None]
  evicore.plots.tail_fit_plot arguments: [y, k]
  evicore.plots.tail_fit_plot keywords: [y, k=None, ax=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear']
  evicore.laws names: [Law, FAMILIES, law, PANEL]
  evicore.laws.Law fields: [label, gamma, isf, draw]
  evicore.laws.Law attributes: [quantile, sample]
  evicore.laws.Law.quantile arguments: [probability]
  evicore.laws.Law.quantile keywords: [probability]
  evicore.laws.Law.sample arguments: [size, rng]
  evicore.laws.Law.sample keywords: [size, rng=None]
  evicore.laws.law arguments: [name]
  evicore.laws.law keywords: [name]
  evicore.FLAGS keys: [heavy_tail_unconfirmed, cap_suspected, censored, heavily_censored, ties, coarse_amounts,
    unstable, few_exceedances, low_threshold, rgpd_clipped, rho_clipped, undercovers]
  evicore.laws.FAMILIES keys: [pareto, frechet, hall_welsh, student_t, burr, spliced_lognormal, shifted_pareto,
    log_gamma, gpd, inverse_gamma, exponential, lognormal, uniform]
  evicore.laws.law(pareto) keywords: [gamma=0.5]
  evicore.laws.law(frechet) keywords: [gamma=0.5]
  evicore.laws.law(hall_welsh) keywords: [gamma=0.5]
  evicore.laws.law(student_t) keywords: [df=3]
  evicore.laws.law(burr) keywords: [gamma=0.5, rho=-1]
  evicore.laws.law(spliced_lognormal) keywords: [gamma=0.6, share=0.1]
  evicore.laws.law(shifted_pareto) keywords: [gamma=0.5, shift=0.5]
  evicore.laws.law(log_gamma) keywords: [gamma=0.5, shape=2]
  evicore.laws.law(gpd) keywords: [gamma=0.5]
  evicore.laws.law(inverse_gamma) keywords: [shape=2]
  evicore.laws.law(lognormal) keywords: [sigma=1]
  flows.pipeline.tail_risk arguments: [config, store, overrides, series, adhoc]
  flows.pipeline.tail_risk keywords: [config=None, store=None, overrides=None, series=None, adhoc=None]
commands:
  evi flags: [--version]
  evi commands: [demo, ci, init, run, report, sql, runs, diff, prune, budget, export, serve, trigger,
    study]
  evi demo flags: [--store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi ci arguments: [one]
  evi ci flags: [--amount VALUE, --amount VALUE (repeated), --series VALUE, --series VALUE (repeated),
    --date VALUE, --id VALUE, --limit VALUE, --censored VALUE, --sheet VALUE, --dataset VALUE, --k
      VALUE, --method VALUE, --level VALUE, --engine VALUE, --draws VALUE, --seed VALUE, --c1 VALUE,
    --rho VALUE, --fit VALUE, --gamma0 VALUE, --set VALUE, --set VALUE (repeated), --format VALUE,
    --format table, --format csv, --format json]
  evi init arguments: [one]
  evi run arguments: [one]
  evi run flags: [--amount VALUE, --amount VALUE (repeated), --series VALUE, --series VALUE (repeated),
    --date VALUE, --id VALUE, --limit VALUE, --censored VALUE, --sheet VALUE, --dataset VALUE, --k
      VALUE, --method VALUE, --level VALUE, --engine VALUE, --draws VALUE, --seed VALUE, --c1 VALUE,
    --rho VALUE, --fit VALUE, --gamma0 VALUE, --set VALUE, --set VALUE (repeated), --only VALUE, --only
      VALUE (repeated), --adhoc, --store VALUE, --format VALUE, --format table, --format csv, --format
      json]
  evi report flags: [--out VALUE, --run VALUE, --series VALUE, --series VALUE (repeated), --store
      VALUE]
  evi sql arguments: [one]
  evi sql flags: [--warehouse, --store VALUE, --format VALUE, --format table, --format csv, --format
      json]
  evi runs flags: [--store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi diff arguments: [one, one]
  evi diff flags: [--store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi prune arguments: [one]
  evi prune flags: [--keep-runs VALUE, --keep VALUE, --keep-days VALUE, --dry-run, --store VALUE,
    --format VALUE, --format table, --format csv, --format json]
  evi budget flags: [--store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi export flags: [--out VALUE, --format VALUE, --format csv, --format parquet, --series VALUE,
    --series VALUE (repeated), --all, --store VALUE]
  evi serve arguments: [one]
  evi serve flags: [--host VALUE, --port VALUE, --name VALUE, --store VALUE]
  evi trigger arguments: [one]
  evi trigger flags: [--series VALUE, --series VALUE (repeated), --only VALUE, --only VALUE (repeated),
    --level VALUE, --set VALUE, --set VALUE (repeated), --regular, --wait, --timeout VALUE, --name
      VALUE, --store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi study arguments: [one]
  evi study flags: [--out VALUE, --samples VALUE, --set VALUE, --set VALUE (repeated), --format VALUE,
    --format table, --format csv, --format json]
config:
  config keys: [thresholds, intervals, risk, headline, datasets, release, store, runner, workers,
    dask, batch_size, retries, lock_wait_seconds, schedule, retention]
  config.thresholds keys: [c0, ladder, k, amounts, recommend_k]
  config.intervals keys: [methods, levels, engine, draws, seed, c1, rho, fit, gamma0]
  config.risk keys: [quantiles, shortfalls, return_periods, layers]
  config.risk.layers keys: [attachment, limit]
  config.datasets keys: [name, path, sheet, table, query, amount, series, id, date, limit, censored,
    currency, encoding, delimiter, quotes, header_row, column_names, decimal, date_format, missing,
    totals, max_rejected, filters, date_from, date_to, rates, default_currency, flip_sign, combine,
    latest_by, max_collapse, inflation, floor, exposure_years, validation]
  config.datasets.filters keys: [column, include, exclude, min, max]
  config.datasets.inflation keys: [to, rate, index]
  config.datasets.validation keys: [min_rows, max_missing, earliest_date, latest_date, duplicate_ids,
    max_row_change, on_row_change, max_scale_change, on_scale_change, expectations]
  config.datasets.validation.expectations keys: [expectation, column, kwargs, severity]
  config.release keys: [enabled, calibration, model, epsilon, budget, refresh, level, holdout_share,
    threshold, gamma, k, delta, tau]
  config.dask keys: [address]
  config.schedule keys: [cron, timezone]
  config.retention keys: [keep_runs, keep_days]
  study keys: [laws, sizes, title, samples, seed, methods, k, c0, c1, fit, rho, level, engine, draws,
    plot_against, runner, workers, batch_size]
  study.laws keys: [family, name]
sql:
  claims columns: [dataset, series, amount, date, claim_id, censored]
  claims_history columns: [run_id, dataset, series, amount, date, claim_id, censored]
  inputs columns: [run_id, dataset, input_hash, rows_read, rows_accepted, rows_missing, rows_filtered,
    rows_rejected, claims, notes]
  intervals columns: [run_id, dataset, series, n, k, threshold, origin, recommended, headline, method,
    level, status, reason, gamma, gamma_lower, gamma_upper, hill, weight, rgpd_gamma, rgpd_delta,
    rgpd_tau, rho, w2_gpd, w2_rgpd, engine, draws, n_censored, gamma0, p_two_sided, p_less, flags]
  intervals_as_of arguments: [run]
  intervals_as_of columns: [run_id, dataset, series, n, k, threshold, origin, recommended, headline,
    method, level, status, reason, gamma, gamma_lower, gamma_upper, hill, weight, rgpd_gamma, rgpd_delta,
    rgpd_tau, rho, w2_gpd, w2_rgpd, engine, draws, n_censored, gamma0, p_two_sided, p_less, flags]
  latest_intervals columns: [run_id, dataset, series, n, k, threshold, origin, recommended, headline,
    method, level, status, reason, gamma, gamma_lower, gamma_upper, hill, weight, rgpd_gamma, rgpd_delta,
    rgpd_tau, rho, w2_gpd, w2_rgpd, engine, draws, n_censored, gamma0, p_two_sided, p_less, flags]
  latest_risk_measures columns: [run_id, dataset, series, measure, probability, return_period, attachment,
    layer_limit, level, method, k, basis, status, reason, estimate, estimate_lower, estimate_upper]
  latest_run columns: [run_id, status, adhoc, subset, started_at, finished_at, series_computed, series_reused,
    error, config, config_hash, input_hash, version, method_version, flow_run_id]
  privacy_budget columns: [dataset, series, releases, spent, budget, remaining, last_spent_on, release_status]
  privacy_ledger columns: [dataset, series, release_id, epsilon, spent_on, run_id]
  rejected_rows columns: [run_id, dataset, file, line, reason, column_name, value]
  releases columns: [release_id, dataset, series, epsilon, period, status, reason, calibration, model,
    epsilon_split, protects, holdout_share, threshold, size, noisy_n, gamma, gamma_lower, gamma_upper,
    level, rgpd_delta, rgpd_tau, total_epsilon, latest]
  risk_measures columns: [run_id, dataset, series, measure, probability, return_period, attachment,
    layer_limit, level, method, k, basis, status, reason, estimate, estimate_lower, estimate_upper]
  run_diff arguments: [earlier, later]
  run_diff columns: [dataset, series, change, move, status_before, status_after, n_before, n_after,
    gamma_before, gamma_after, lower_before, lower_after, upper_before, upper_after]
  runs columns: [run_id, status, adhoc, subset, started_at, finished_at, series_computed, series_reused,
    error, config, config_hash, input_hash, version, method_version, flow_run_id]
  synthetic_exceedances columns: [release_id, dataset, series, calibration, epsilon, threshold, exceedance,
    amount, latest]
  tail_index columns: [dataset, series, status, reason, n, k, threshold, method, level, gamma, gamma_lower,
    gamma_upper, hill, flags, k_reason, engine, gamma0, p_two_sided, p_less, run_id, computed_in_run,
    release_status, release_id]
  tail_index_history columns: [dataset, series, status, reason, n, k, threshold, method, level, gamma,
    gamma_lower, gamma_upper, hill, flags, k_reason, engine, gamma0, p_two_sided, p_less, run_id,
    computed_in_run, release_status, release_id]
  validations columns: [run_id, dataset, expectation, column_name, severity, success, observed, remedy]
  results.duckdb names: [inputs, intervals, intervals_as_of, latest_intervals, latest_risk_measures,
    latest_run, privacy_budget, privacy_ledger, releases, risk_measures, run_diff, runs, synthetic_exceedances,
    tail_index, tail_index_history, validations]
