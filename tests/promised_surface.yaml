# What users may rely on; test_promised_surface.py checks it and adds to it.
# `name=value` gives a default. Arguments and columns keep their places, fields keep their order,
# and the other lists are in no order.
python:
  evicore names: [FLAGS, METHOD_VERSION, AnalysisError, Developed, Interval, Intervals, Prior, Refusal,
    Release, ReleasedMeasure, RiskMeasure, YearlyExperience, annual_loss, develop, develop_by_factors,
    expected_shortfall, gpd_survival, group_priors, interval, intervals, layer_loss, quantile, release,
    return_level, rgpd_survival, yearly_experience]
  evicore.AnalysisError arguments: [message, status]
  evicore.AnalysisError keywords: [message, status='invalid']
  evicore.AnalysisError bases: [ValueError, Exception, BaseException]
  evicore.Developed fields: [completions, span, by_year, largest_reported, source, flags]
  evicore.Developed attributes: [at_most, history, middle, sample, years]
  evicore.Developed.at_most arguments: [max_loss]
  evicore.Developed.at_most keywords: [max_loss]
  evicore.Developed.sample arguments: [prior, floor]
  evicore.Developed.sample keywords: [prior=None, floor=None]
  evicore.Interval fields: [gamma, lower, upper, level, method, n, k, threshold, hill, flags, k_reason,
    gamma0, p_two_sided, p_less, engine, draws, n_censored, weight, rgpd_gamma, rgpd_delta, rgpd_tau,
    rho, w2_gpd, w2_rgpd, gpd_threshold, gpd_gamma, gpd_scale, gpd_p, group_gamma, credibility_weight]
  evicore.Intervals fields: [gamma, lower, upper, level, method, n, k, threshold, hill, flags, k_reason,
    gamma0, p_two_sided, p_less, engine, draws, n_censored, weight, rgpd_gamma, rgpd_delta, rgpd_tau,
    rho, w2_gpd, w2_rgpd, status, reason, gpd_threshold, gpd_gamma, gpd_scale, gpd_p, group_gamma,
    credibility_weight]
  evicore.Intervals attributes: [joined, of, __len__, __iter__, __getitem__]
  evicore.Prior fields: [gamma, sd, cells]
  evicore.Prior attributes: [cdf, central, density]
  evicore.Prior.cdf arguments: [model, eta]
  evicore.Prior.cdf keywords: [model, eta]
  evicore.Prior.central arguments: [model]
  evicore.Prior.central keywords: [model]
  evicore.Prior.density arguments: [model, eta]
  evicore.Prior.density keywords: [model, eta]
  evicore.Refusal arguments: [message, status, epsilon_split, noisy_n]
  evicore.Refusal keywords: [message, status='too_few', epsilon_split=None, noisy_n=None]
  evicore.Refusal bases: [AnalysisError, ValueError, Exception, BaseException]
  evicore.Release fields: [threshold, size, gamma, lower, upper, level, rgpd_delta, rgpd_tau, noisy_n,
    noisy_count, noisy_sum, histogram, epsilon_split, exceedances, epsilon, calibration, model, protects,
    unit_cap]
  evicore.Release attributes: [amounts, layer_loss, quantile]
  evicore.Release.layer_loss arguments: [attachment, limit]
  evicore.Release.layer_loss keywords: [attachment, limit=None, years=None, level=None]
  evicore.Release.quantile arguments: [p]
  evicore.Release.quantile keywords: [p, level=None]
  evicore.ReleasedMeasure fields: [estimate, lower, upper, level, basis, flags]
  evicore.RiskMeasure fields: [estimate, lower, upper, basis, level, method, k, threshold, flags,
    tail, gamma, observed, observed_count, expected_count, estimate_mean, premium, premium_lower,
    premium_upper, year_variation, trend, estimate_with_trend, notes, next_count_low, next_count_high]
  evicore.YearlyExperience fields: [year, share_of_year, exposure, claims, expected_claims, exceedances,
    expected_exceedances, threshold, flags]
  evicore.annual_loss arguments: [y, attachment, limit]
  evicore.annual_loss keywords: [y, attachment, limit, years, reinstatements=None, reinstatement_rate=None,
    aggregate_deductible=0, quantile=None, dates=None, exposure=None, next_exposure=None, counts='negative_binomial',
    trend=None, k=None, max_loss=None, method='rptb', level=0.95, engine='auto', draws=2000, rng=None,
    censored=None, c1=2.5, rho=None, fit='linear', policy_limits=None, prior=None]
  evicore.develop arguments: [y]
  evicore.develop keywords: [y, ids, dates, valuations, open=None, as_of=None, fade=0.7, policy_limits=None,
    exposure=None, next_exposure=None, seed=0]
  evicore.develop_by_factors arguments: [y]
  evicore.develop_by_factors keywords: [y, dates, as_of, amounts=(), counts=(), open=None, policy_limits=None,
    exposure=None, next_exposure=None]
  evicore.expected_shortfall arguments: [y, level_of_loss, k]
  evicore.expected_shortfall keywords: [y, level_of_loss, k=None, max_loss=None, method='rptb', level=0.95,
    engine='auto', draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear', policy_limits=None,
    prior=None]
  evicore.gpd_survival arguments: [amount, threshold, gamma]
  evicore.gpd_survival keywords: [amount, threshold, gamma]
  evicore.group_priors arguments: [samples]
  evicore.group_priors keywords: [samples, censored=None]
  evicore.interval arguments: [y, k]
  evicore.interval keywords: [y, k=None, method='rptb', level=0.95, engine='auto', draws=2000, rng=None,
    censored=None, c1=2.5, rho=None, fit='linear', gamma0=1.0, prior=None]
  evicore.intervals arguments: [samples, k]
  evicore.intervals keywords: [samples, k=None, method='rptb', level=0.95, engine='auto', draws=2000,
    rng=None, censored=None, c1=2.5, rho=None, fit='linear', gamma0=1.0, errors='raise', check_model=True,
    prior=None]
  evicore.layer_loss arguments: [y, attachment, limit, k]
  evicore.layer_loss keywords: [y, attachment, limit=None, k=None, years=None, dates=None, exposure=None,
    next_exposure=None, counts='negative_binomial', trend=None, max_loss=None, method='rptb', level=0.95,
    engine='auto', draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear', policy_limits=None,
    prior=None]
  evicore.quantile arguments: [y, level_of_loss, k]
  evicore.quantile keywords: [y, level_of_loss, k=None, max_loss=None, method='rptb', level=0.95,
    engine='auto', draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear', policy_limits=None,
    prior=None]
  evicore.release arguments: [y, epsilon]
  evicore.release keywords: [y, epsilon=1.0, model='gpd', level=0.95, censored=None, threshold=None,
    gamma=None, k=None, delta=None, tau=None, held_out=None, holdout_share=0.5, unit=None, unit_cap=None]
  evicore.return_level arguments: [y, period, k]
  evicore.return_level keywords: [y, period, k=None, years, dates=None, exposure=None, next_exposure=None,
    counts='negative_binomial', trend=None, max_loss=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear', policy_limits=None, prior=None]
  evicore.rgpd_survival arguments: [amount, threshold, gamma, delta, tau]
  evicore.rgpd_survival keywords: [amount, threshold, gamma, delta, tau]
  evicore.yearly_experience arguments: [y, dates, k]
  evicore.yearly_experience keywords: [y, dates, k=None, exposure=None, method='rptb', censored=None]
  evicore.plots names: [forest_plot, hill_plot, history_plot, mean_excess_plot, pareto_qq_plot, synthetic_plot,
    tail_fit_plot]
  evicore.plots.forest_plot arguments: [results, names]
  evicore.plots.forest_plot keywords: [results, names=None, ax=None]
  evicore.plots.hill_plot arguments: [y, k]
  evicore.plots.hill_plot keywords: [y, k=None, ax=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear', gamma0=1.0]
  evicore.plots.history_plot arguments: [runs, gamma, lower, upper]
  evicore.plots.history_plot keywords: [runs, gamma, lower, upper, ax=None]
  evicore.plots.mean_excess_plot arguments: [y, k]
  evicore.plots.mean_excess_plot keywords: [y, k=None, ax=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear', gamma0=1.0]
  evicore.plots.pareto_qq_plot arguments: [y, k]
  evicore.plots.pareto_qq_plot keywords: [y, k=None, ax=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear', gamma0=1.0]
  evicore.plots.synthetic_plot arguments: [y, release]
  evicore.plots.synthetic_plot keywords: [y, release, censored=None, ax=None]
  evicore.plots.tail_fit_plot arguments: [y, k]
  evicore.plots.tail_fit_plot keywords: [y, k=None, ax=None, method='rptb', level=0.95, engine='auto',
    draws=2000, rng=None, censored=None, c1=2.5, rho=None, fit='linear', gamma0=1.0]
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
    unstable, few_exceedances, low_threshold, rgpd_clipped, rho_clipped, undercovers, poor_fit, model_sensitive,
    doubtful_input, synthetic_input, unlike_its_group, short_history, borrowed_pattern, stated_factors,
    stale, experience_disagrees, frequency_not_constant, tail_not_constant, overdispersed, max_loss_close,
    before_limits]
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
  flows.pipeline.tail_risk arguments: [config, store, overrides, series, adhoc, accept_changes]
  flows.pipeline.tail_risk keywords: [config=None, store=None, overrides=None, series=None, adhoc=None,
    accept_changes=False]
commands:
  evi flags: [--version]
  evi commands: [demo, ci, init, schema, run, report, sql, runs, status, diff, prune, pin, unpin,
    reproduce, budget, export, withdraw, pool, serve, trigger, study]
  evi demo flags: [--store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi ci arguments: [one]
  evi ci flags: [--amount VALUE, --amount VALUE (repeated), --series VALUE, --series VALUE (repeated),
    --date VALUE, --id VALUE, --limit VALUE, --censored VALUE, --sheet VALUE, --table VALUE, --query
      VALUE, --dataset VALUE, --k VALUE, --method VALUE, --level VALUE, --engine VALUE, --draws VALUE,
    --seed VALUE, --c1 VALUE, --rho VALUE, --fit VALUE, --gamma0 VALUE, --set VALUE, --set VALUE (repeated),
    --prices, --format VALUE, --format table, --format csv, --format json]
  evi init arguments: [one]
  evi init flags: [--sheet VALUE, --table VALUE, --query VALUE, --set VALUE, --set VALUE (repeated),
    --store VALUE]
  evi schema flags: [--study]
  evi run arguments: [one]
  evi run flags: [--amount VALUE, --amount VALUE (repeated), --series VALUE, --series VALUE (repeated),
    --date VALUE, --id VALUE, --limit VALUE, --censored VALUE, --sheet VALUE, --table VALUE, --query
      VALUE, --dataset VALUE, --k VALUE, --method VALUE, --level VALUE, --engine VALUE, --draws VALUE,
    --seed VALUE, --c1 VALUE, --rho VALUE, --fit VALUE, --gamma0 VALUE, --set VALUE, --set VALUE (repeated),
    --only VALUE, --only VALUE (repeated), --adhoc, --accept-changes, --store VALUE, --prices, --format
      VALUE, --format table, --format csv, --format json]
  evi report flags: [--out VALUE, --run VALUE, --series VALUE, --series VALUE (repeated), --store
      VALUE]
  evi sql arguments: [one]
  evi sql flags: [--warehouse, --store VALUE, --format VALUE, --format table, --format csv, --format
      json, --format parquet, --out VALUE]
  evi runs flags: [--store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi status arguments: [one]
  evi status flags: [--max-age-hours VALUE, --store VALUE, --format VALUE, --format table, --format
      csv, --format json]
  evi diff arguments: [one, one]
  evi diff flags: [--max-move VALUE, --store VALUE, --format VALUE, --format table, --format csv,
    --format json]
  evi prune arguments: [one]
  evi prune flags: [--keep-runs VALUE, --keep VALUE, --keep-days VALUE, --drop-dataset VALUE, --drop-dataset
      VALUE (repeated), --dry-run, --store VALUE, --format VALUE, --format table, --format csv, --format
      json]
  evi pin arguments: [one]
  evi pin flags: [--store VALUE]
  evi unpin arguments: [one]
  evi unpin flags: [--store VALUE]
  evi reproduce arguments: [one]
  evi reproduce flags: [--store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi budget arguments: [one]
  evi budget flags: [--store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi export arguments: [one]
  evi export flags: [--out VALUE, --format VALUE, --format csv, --format parquet, --series VALUE,
    --series VALUE (repeated), --all, --store VALUE]
  evi withdraw arguments: [several]
  evi withdraw flags: [--series VALUE, --series VALUE (repeated), --dataset VALUE, --redraw, --unsent,
    --store VALUE, --format VALUE, --format table, --format csv, --format json]
  evi pool arguments: [several]
  evi pool flags: [--quantile VALUE, --quantile VALUE (repeated), --return-period VALUE, --return-period
      VALUE (repeated), --layer VALUE, --layer VALUE (repeated), --series VALUE, --series VALUE (repeated),
    --inflation VALUE, --level VALUE, --format VALUE, --format table, --format csv, --format json]
  evi serve arguments: [one]
  evi serve flags: [--host VALUE, --port VALUE, --name VALUE, --store VALUE]
  evi trigger arguments: [one]
  evi trigger flags: [--series VALUE, --series VALUE (repeated), --only VALUE, --only VALUE (repeated),
    --level VALUE, --set VALUE, --set VALUE (repeated), --regular, --accept-changes, --wait, --timeout
      VALUE, --name VALUE, --store VALUE, --prices, --format VALUE, --format table, --format csv,
    --format json]
  evi study arguments: [one]
  evi study flags: [--out VALUE, --samples VALUE, --set VALUE, --set VALUE (repeated), --format VALUE,
    --format table, --format csv, --format json]
config:
  config keys: [thresholds, intervals, risk, headline, datasets, release, store, runner, workers,
    dask, batch_size, retries, lock_wait_seconds, schedule, retention, timeout_minutes, notify, on_dataset_failure]
  config.thresholds keys: [c0, ladder, k, amounts, recommend_k, recommend_amount]
  config.intervals keys: [methods, levels, engine, draws, seed, c1, rho, fit, gamma0]
  config.risk keys: [quantiles, shortfalls, return_periods, layers, counts, trend, policy_limits]
  config.risk.layers keys: [attachment, limit, reinstatements, aggregate_deductible, quantile, reinstatement_rate]
  config.datasets keys: [name, path, sheet, table, query, url, s3, exposure_years, exposure, next_exposure,
    max_loss, risk, amount, series, id, date, limit, censored, censored_values, currency, encoding,
    delimiter, quotes, header_row, column_names, decimal, date_format, timezone, missing, suffixes,
    totals, ragged_rows, max_rejected, filters, date_from, date_to, rates, default_currency, flip_sign,
    combine, latest_by, max_collapse, inflation, floor, development, credibility, validation]
  config.datasets.s3 keys: [endpoint, region, profile, access_key_id, secret_access_key, session_token,
    anonymous, instance_role]
  config.datasets.risk keys: [quantiles, shortfalls, return_periods, layers, counts, trend, policy_limits,
    series]
  config.datasets.risk.layers keys: [attachment, limit, reinstatements, aggregate_deductible, quantile,
    reinstatement_rate]
  config.datasets.risk.series keys: [quantiles, shortfalls, return_periods, layers, counts, trend,
    policy_limits]
  config.datasets.risk.series.layers keys: [attachment, limit, reinstatements, aggregate_deductible,
    quantile, reinstatement_rate]
  config.datasets.amount keys: [sum]
  config.datasets.filters keys: [column, include, exclude, min, max]
  config.datasets.inflation keys: [to, rate, index]
  config.datasets.development keys: [valuation, open, as_of, fade, amounts, counts]
  config.datasets.development.open keys: [column, values]
  config.datasets.credibility keys: [within, prior]
  config.datasets.credibility.prior keys: [gamma, sd]
  config.datasets.validation keys: [min_rows, max_missing, earliest_date, latest_date, duplicate_ids,
    max_row_change, on_row_change, max_claims_lost, max_age_hours, max_scale_change, on_scale_change,
    expectations, max_claims_repeated]
  config.datasets.validation.expectations keys: [expectation, column, kwargs, severity]
  config.release keys: [enabled, calibration, model, epsilon, budget, refresh, level, holdout_share,
    threshold, gamma, k, delta, tau, series, unit, unit_cap, same_claims, new_claims, sender, currency,
    index_date]
  config.dask keys: [address]
  config.schedule keys: [cron, timezone]
  config.retention keys: [keep_runs, keep_days, after_run]
  config.notify keys: [urls, max_move]
  study keys: [laws, sizes, title, samples, seed, measures, quantile, layer, methods, k, c0, c1, fit,
    rho, level, engine, draws, plot_against, runner, workers, batch_size]
  study.laws keys: [family, name, path, sheet, table, query, url, s3, exposure_years, exposure, next_exposure,
    max_loss, risk, amount, series, id, date, limit, censored, censored_values, currency, encoding,
    delimiter, quotes, header_row, column_names, decimal, date_format, timezone, missing, suffixes,
    totals, ragged_rows, max_rejected, filters, date_from, date_to, rates, default_currency, flip_sign,
    combine, latest_by, max_collapse, inflation, floor, development, credibility, validation]
  study.laws.s3 keys: [endpoint, region, profile, access_key_id, secret_access_key, session_token,
    anonymous, instance_role]
  study.laws.risk keys: [quantiles, shortfalls, return_periods, layers, counts, trend, policy_limits,
    series]
  study.laws.risk.layers keys: [attachment, limit, reinstatements, aggregate_deductible, quantile,
    reinstatement_rate]
  study.laws.risk.series keys: [quantiles, shortfalls, return_periods, layers, counts, trend, policy_limits]
  study.laws.risk.series.layers keys: [attachment, limit, reinstatements, aggregate_deductible, quantile,
    reinstatement_rate]
  study.laws.amount keys: [sum]
  study.laws.filters keys: [column, include, exclude, min, max]
  study.laws.inflation keys: [to, rate, index]
  study.laws.development keys: [valuation, open, as_of, fade, amounts, counts]
  study.laws.development.open keys: [column, values]
  study.laws.credibility keys: [within, prior]
  study.laws.credibility.prior keys: [gamma, sd]
  study.laws.validation keys: [min_rows, max_missing, earliest_date, latest_date, duplicate_ids, max_row_change,
    on_row_change, max_claims_lost, max_age_hours, max_scale_change, on_scale_change, expectations,
    max_claims_repeated]
  study.laws.validation.expectations keys: [expectation, column, kwargs, severity]
  study.layer keys: [attachment, limit]
sql:
  changes columns: [run_id, dataset, series, change, detail, since_run, cause]
  claims columns: [dataset, series, amount, date, claim_id, censored]
  claims_history columns: [run_id, dataset, series, amount, date, claim_id, censored]
  credibility_groups columns: [run_id, dataset, credibility_group, prior_source, members, centre,
    spread, p_same]
  dataset_failures columns: [run_id, dataset, status, error]
  developed_years columns: [run_id, dataset, series, year, reported_count, open_count, reported_cost,
    developed_count, developed_cost, developed_cost_lower, developed_cost_upper]
  inputs columns: [run_id, dataset, input_hash, rows_read, rows_accepted, rows_missing, rows_filtered,
    rows_rejected, claims, notes, source_changed_at, delta_versions, settings_hash]
  intervals columns: [run_id, dataset, series, n, k, threshold, origin, recommended, headline, method,
    level, status, reason, gamma, gamma_lower, gamma_upper, hill, weight, rgpd_gamma, rgpd_delta,
    rgpd_tau, rho, w2_gpd, w2_rgpd, engine, draws, n_censored, gamma0, p_two_sided, p_less, flags,
    gpd_threshold, gpd_gamma, gpd_scale, gpd_p, group_gamma, credibility_weight]
  intervals_as_of arguments: [run]
  intervals_as_of columns: [run_id, dataset, series, n, k, threshold, origin, recommended, headline,
    method, level, status, reason, gamma, gamma_lower, gamma_upper, hill, weight, rgpd_gamma, rgpd_delta,
    rgpd_tau, rho, w2_gpd, w2_rgpd, engine, draws, n_censored, gamma0, p_two_sided, p_less, flags,
    gpd_threshold, gpd_gamma, gpd_scale, gpd_p, group_gamma, credibility_weight]
  latest_credibility_groups columns: [run_id, dataset, credibility_group, prior_source, members, centre,
    spread, p_same]
  latest_developed_years columns: [run_id, dataset, series, year, reported_count, open_count, reported_cost,
    developed_count, developed_cost, developed_cost_lower, developed_cost_upper]
  latest_intervals columns: [run_id, dataset, series, n, k, threshold, origin, recommended, headline,
    method, level, status, reason, gamma, gamma_lower, gamma_upper, hill, weight, rgpd_gamma, rgpd_delta,
    rgpd_tau, rho, w2_gpd, w2_rgpd, engine, draws, n_censored, gamma0, p_two_sided, p_less, flags,
    gpd_threshold, gpd_gamma, gpd_scale, gpd_p, group_gamma, credibility_weight]
  latest_layer_experience columns: [run_id, dataset, series, attachment, layer_limit, year, cost,
    expected_cost, low_cost, high_cost]
  latest_risk_measures columns: [run_id, dataset, series, measure, probability, return_period, attachment,
    layer_limit, level, method, k, basis, status, reason, estimate, estimate_lower, estimate_upper,
    gamma, flags, observed, observed_count, expected_count, reinstatements, aggregate_deductible,
    max_loss, undeveloped_estimate, undeveloped_lower, undeveloped_upper, undeveloped_observed, estimate_mean,
    reinstatement_rate, premium, premium_lower, premium_upper, year_variation, trend, estimate_with_trend,
    after_limits, next_count_low, next_count_high]
  latest_run columns: [run_id, status, adhoc, subset, started_at, finished_at, series_computed, series_reused,
    error, config, config_hash, input_hash, version, method_version, flow_run_id, config_file, narrowed,
    accepted_changes, libraries, pinned_at]
  latest_second_opinions columns: [run_id, dataset, series, law, k, threshold, gamma, aic, aic_above_best,
    probability, quantile]
  latest_yearly_experience columns: [run_id, dataset, series, year, share_of_year, exposure, claims,
    expected_claims, exceedances, expected_exceedances, flags]
  layer_experience columns: [run_id, dataset, series, attachment, layer_limit, year, cost, expected_cost,
    low_cost, high_cost]
  pinned_runs columns: [run_id]
  privacy_budget columns: [dataset, series, releases, spent, budget, remaining, last_spent_on, release_status]
  privacy_ledger columns: [dataset, series, release_id, epsilon, spent_on, run_id]
  rejected_rows columns: [run_id, dataset, file, line, reason, column_name, value]
  releases columns: [release_id, dataset, series, epsilon, period, status, reason, calibration, model,
    epsilon_split, protects, holdout_share, threshold, size, noisy_n, gamma, gamma_lower, gamma_upper,
    level, rgpd_delta, rgpd_tau, total_epsilon, latest, export_id, withdrawn_at, unit, unit_cap, statistics,
    exported_at, refundable]
  risk_measures columns: [run_id, dataset, series, measure, probability, return_period, attachment,
    layer_limit, level, method, k, basis, status, reason, estimate, estimate_lower, estimate_upper,
    gamma, flags, observed, observed_count, expected_count, reinstatements, aggregate_deductible,
    max_loss, undeveloped_estimate, undeveloped_lower, undeveloped_upper, undeveloped_observed, estimate_mean,
    reinstatement_rate, premium, premium_lower, premium_upper, year_variation, trend, estimate_with_trend,
    after_limits, next_count_low, next_count_high]
  run_diff arguments: [earlier, later]
  run_diff columns: [dataset, series, change, move, status_before, status_after, n_before, n_after,
    gamma_before, gamma_after, lower_before, lower_after, upper_before, upper_after, cause]
  runs columns: [run_id, status, adhoc, subset, started_at, finished_at, series_computed, series_reused,
    error, config, config_hash, input_hash, version, method_version, flow_run_id, config_file, narrowed,
    accepted_changes, libraries, pinned_at]
  second_opinions columns: [run_id, dataset, series, law, k, threshold, gamma, aic, aic_above_best,
    probability, quantile]
  synthetic_exceedances columns: [release_id, dataset, series, calibration, epsilon, threshold, exceedance,
    amount, latest]
  tail_index columns: [dataset, series, status, reason, n, k, threshold, method, level, gamma, gamma_lower,
    gamma_upper, hill, flags, k_reason, engine, gamma0, p_two_sided, p_less, run_id, computed_in_run,
    release_status, release_id, robust_gamma, robust_lower, robust_upper, credibility_group, group_gamma,
    credibility_weight, development, undeveloped_gamma, undeveloped_lower, undeveloped_upper, stale_since]
  tail_index_by_dataset columns: [dataset, series, status, reason, n, k, threshold, method, level,
    gamma, gamma_lower, gamma_upper, hill, flags, k_reason, engine, gamma0, p_two_sided, p_less, run_id,
    computed_in_run, release_status, release_id, robust_gamma, robust_lower, robust_upper, credibility_group,
    group_gamma, credibility_weight, development, undeveloped_gamma, undeveloped_lower, undeveloped_upper,
    stale_since]
  tail_index_history columns: [dataset, series, status, reason, n, k, threshold, method, level, gamma,
    gamma_lower, gamma_upper, hill, flags, k_reason, engine, gamma0, p_two_sided, p_less, run_id,
    computed_in_run, release_status, release_id, robust_gamma, robust_lower, robust_upper, credibility_group,
    group_gamma, credibility_weight, development, undeveloped_gamma, undeveloped_lower, undeveloped_upper,
    stale_since]
  tail_index_origins columns: [dataset, series, status, reason, n, k, threshold, method, level, gamma,
    gamma_lower, gamma_upper, hill, flags, k_reason, engine, gamma0, p_two_sided, p_less, run_id,
    computed_in_run, release_status, release_id, robust_gamma, robust_lower, robust_upper, credibility_group,
    group_gamma, credibility_weight, development, undeveloped_gamma, undeveloped_lower, undeveloped_upper,
    stale_since, origin]
  validations columns: [run_id, dataset, expectation, column_name, severity, success, observed, remedy,
    arguments]
  yearly_experience columns: [run_id, dataset, series, year, share_of_year, exposure, claims, expected_claims,
    exceedances, expected_exceedances, flags]
  results.duckdb names: [changes, credibility_groups, dataset_failures, developed_years, inputs, intervals,
    intervals_as_of, latest_credibility_groups, latest_developed_years, latest_intervals, latest_layer_experience,
    latest_risk_measures, latest_run, latest_second_opinions, latest_yearly_experience, layer_experience,
    pinned_runs, privacy_budget, privacy_ledger, releases, risk_measures, run_diff, runs, second_opinions,
    synthetic_exceedances, tail_index, tail_index_by_dataset, tail_index_history, tail_index_origins,
    validations, yearly_experience]
