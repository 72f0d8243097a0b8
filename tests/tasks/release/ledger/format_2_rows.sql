-- The rows of a format-2 store, as evicore wrote them with `epsilon: 2` and `budget: 3`: eight claims
-- were released while open, and a year later as closed, at new amounts. It stated a total of 2.
INSERT INTO confidential.claim_sets VALUES
('1', 'c1c42af236f690a5fba5959759d96669'),
('2', '72e9cf37ccdc527e2042742fbd6d1ad8');
INSERT INTO confidential.claims VALUES
('1', '1252.98', NULL, NULL, NULL),
('1', '1925.26', NULL, NULL, NULL),
('1', '4940.24', NULL, NULL, NULL),
('1', '7778.48', NULL, NULL, NULL),
('1', '1108.87', NULL, NULL, NULL),
('1', '1046.7', NULL, NULL, NULL),
('1', '1283.91', NULL, NULL, NULL),
('1', '1170.82', NULL, NULL, NULL),
('2', '1934.13', NULL, NULL, NULL),
('2', '3725.52', NULL, NULL, NULL),
('2', '8970.75', NULL, NULL, NULL),
('2', '7799.78', NULL, NULL, NULL),
('2', '2059.62', NULL, NULL, NULL),
('2', '1081.85', NULL, NULL, NULL),
('2', '2220.72', NULL, NULL, NULL),
('2', '1376.48', NULL, NULL, NULL);
INSERT INTO confidential.ledger_claims VALUES
('1', '1'),
('2', '2');
INSERT INTO history.changes VALUES
('2', 'open', NULL, 'displaced', NULL, '1');
INSERT INTO history.exceedances VALUES
('1', '989.4064802692832'),
('1', '2506.4219861105894'),
('2', '186.66015122801582'),
('2', '5387.115218771155');
INSERT INTO history.formats VALUES
('1', '2026-12-24 16:35:14.383747'),
('2', '2026-12-24 16:35:14.440647');
INSERT INTO history.inputs VALUES
('1', 'open', '7c062ad4f8a0be5413faa2dfbed1fe40ea0a0393167725a0d4491778c43d6ee0', '8', '8', '0', '0', '0', '8', '[]', '2026-12-24 16:35:14.043494'),
('2', 'closed', '97eefbe3cbff09d30e132035b9d6be1501cde1b798f5b0bfbb76e64056f3dc0a', '8', '8', '0', '0', '0', '8', '[]', '2026-12-24 16:35:15.923494');
INSERT INTO history.ledger VALUES
('1', '1', 'open', 'all', '["open", "all"]', '2.0', '2028-06-01'),
('2', '2', 'closed', 'all', '["closed", "all"]', '2.0', '2029-06-01');
INSERT INTO history.ledger_charges VALUES
('1', '19f8724bbbbf5c63', '2.0'),
('2', '1eac488951535d09', '2.0');
INSERT INTO history.ledger_definitions VALUES
('19f8724bbbbf5c63', '{"dataset":"open","source":"claims.csv","series_columns":[],"wide_columns":[],"id_column":null,"conditions":[{"column":"state","include":["open"],"exclude":null,"min":null,"max":null}],"measured":{"amount":"268ad70eb5bc4737","filters":"da5c21458111d90a","decimal":"251fecd592e56e6c","date_format":null,"currency":null,"release.threshold":"9ed67f8751d22586","release.gamma":"d2cbad71ff333de6","release.k":"d4735e3a265e16ee"},"inferred":["decimal","delimiter","encoding","header_row","ragged_rows","totals"],"assumed":false,"enabled":true,"calibration":"public","unit":null,"listed":null,"declared_new":false,"sender":null,"currency":null,"index_date":null,"exposure_years":null}'),
('1eac488951535d09', '{"dataset":"closed","source":"claims.csv","series_columns":[],"wide_columns":[],"id_column":null,"conditions":[{"column":"state","include":["closed"],"exclude":null,"min":null,"max":null}],"measured":{"amount":"268ad70eb5bc4737","filters":"fa43c9fdea7c227c","decimal":"251fecd592e56e6c","date_format":null,"currency":null,"release.threshold":"9ed67f8751d22586","release.gamma":"d2cbad71ff333de6","release.k":"d4735e3a265e16ee"},"inferred":["decimal","delimiter","encoding","header_row","ragged_rows","totals"],"assumed":false,"enabled":true,"calibration":"public","unit":null,"listed":null,"declared_new":false,"sender":null,"currency":null,"index_date":null,"exposure_years":null}');
INSERT INTO history.ledger_totals VALUES
('["open", "all"]', '2.0'),
('["closed", "all"]', '2.0');
INSERT INTO history.release_configs VALUES
('1', 'open', '19f8724bbbbf5c63', NULL, '[''A new privacy ledger starts in s. It knows nothing of releases that were drawn from these claims in any other store. Set `store` in the config, so that every run uses it.'']'),
('2', 'closed', '1eac488951535d09', NULL, '[]');
INSERT INTO history.releases VALUES
('1', '2028', 'released', NULL, 'public', 'gpd', '{"sample": 2.0}', 'every claim', NULL, '2000.0', '2', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '157756999486174'),
('2', '2029', 'released', NULL, 'public', 'gpd', '{"sample": 2.0}', 'every claim', NULL, '2000.0', '2', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '748096844794112');
INSERT INTO history.results VALUES
('1', '4e31a563109a5cf2417444d8b6fa4f63', '1', '1', 'open', 'all', 'too_few', 'too few claims: 8 positive amounts, and choosing a threshold needs at least 30', '8', NULL, '[heavy_tail_unconfirmed]', NULL, NULL, NULL),
('2', '7903c774f27c349c2cb3b4bafbe36431', '2', '2', 'closed', 'all', 'too_few', 'too few claims: 8 positive amounts, and choosing a threshold needs at least 30', '8', NULL, '[heavy_tail_unconfirmed]', NULL, NULL, NULL);
INSERT INTO history.run_results VALUES
('1', '1', 'released', '1'),
('2', '2', 'released', '2');
INSERT INTO history.runs VALUES
('1', 'completed', 'false', 'false', '2026-12-24 16:35:14.742012', '2026-12-24 16:35:15.252924', '1', '0', NULL, '{"thresholds":{"c0":[1.0,2.0,3.0,4.0,5.0],"ladder":3,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99,0.999],"shortfalls":[0.99],"return_periods":[],"layers":[]},"headline":"rptb","datasets":[{"name":"open","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["paid"],"series":[],"id":null,"date":null,"limit":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[{"column":"state","include":["open"],"exclude":null,"min":null,"max":null}],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[]}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":2.0,"budget":3.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":2000.0,"gamma":0.5,"k":2,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1}}', '35d30ecbcbdd70268bc9f23251c850d0c15a921c22b490697050602c7659af07', '5d6ba6a6af323e6c45d20f853f72e1442223aaeac02762b5e1bab3ed77276603', '0.1.0', '2', NULL, '3.0', NULL, 'false', 'true'),
('2', 'completed', 'false', 'false', '2026-12-24 16:35:16.064448', '2026-12-24 16:35:16.394892', '1', '0', NULL, '{"thresholds":{"c0":[1.0,2.0,3.0,4.0,5.0],"ladder":3,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99,0.999],"shortfalls":[0.99],"return_periods":[],"layers":[]},"headline":"rptb","datasets":[{"name":"closed","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["paid"],"series":[],"id":null,"date":null,"limit":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[{"column":"state","include":["closed"],"exclude":null,"min":null,"max":null}],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[]}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":2.0,"budget":3.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":2000.0,"gamma":0.5,"k":2,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1}}', '726757b4a939fe19c20b255d1d1aa0f5760104f1d9037a1e0486c5f31dce6d3e', '843f35e5c14477e04772fc961efbca07f5baf616089f2a35b4ec60783f35b23c', '0.1.0', '2', NULL, '3.0', NULL, 'false', 'true');
