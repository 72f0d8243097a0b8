-- A store of format 2, from freeze_format.py. Never edit it.
CREATE SCHEMA history;
CREATE SCHEMA confidential;
CREATE TABLE confidential.claim_sets(claim_set_id BIGINT NOT NULL, digest VARCHAR NOT NULL);
INSERT INTO confidential.claim_sets VALUES ('1', 'e211e7e70fd1535b737da673ba2b99a4');
INSERT INTO confidential.claim_sets VALUES ('2', '85d6e4df2262b772cf3940cc977ed135');
INSERT INTO confidential.claim_sets VALUES ('3', 'b1e1dbadf17a5b22b72a589729c2963b');
CREATE TABLE confidential.claims(claim_set_id BIGINT NOT NULL, amount DOUBLE NOT NULL, date DATE, claim_id VARCHAR, censored BOOLEAN);
INSERT INTO confidential.claims VALUES ('1', '1252.98', '2025-01-15', '0', 'false');
INSERT INTO confidential.claims VALUES ('1', '1925.26', '2025-02-15', '1', 'false');
INSERT INTO confidential.claims VALUES ('1', '4940.24', '2025-03-15', '2', 'false');
INSERT INTO confidential.claims VALUES ('3', '7778.48', '2025-04-15', '3', 'false');
INSERT INTO confidential.claims VALUES ('3', '1108.87', '2025-05-15', '4', 'false');
INSERT INTO confidential.claims VALUES ('3', '1046.7', '2025-06-15', '5', 'false');
INSERT INTO confidential.claims VALUES ('3', '1283.91', '2025-07-15', '6', 'false');
INSERT INTO confidential.claims VALUES ('3', '1170.82', '2025-08-15', '7', 'false');
INSERT INTO confidential.claims VALUES ('3', '1356.28', '2025-09-15', '8', 'false');
INSERT INTO confidential.claims VALUES ('3', '1034.14', '2025-01-15', '9', 'false');
INSERT INTO confidential.claims VALUES ('3', '1107.12', '2025-02-15', '10', 'false');
INSERT INTO confidential.claims VALUES ('3', '10000.0', '2025-03-15', '11', 'true');
INSERT INTO confidential.claims VALUES ('3', '1079.96', '2025-04-15', '12', 'false');
INSERT INTO confidential.claims VALUES ('3', '5456.62', '2025-05-15', '13', 'false');
INSERT INTO confidential.claims VALUES ('3', '1170.69', '2025-06-15', '14', 'false');
INSERT INTO confidential.claims VALUES ('3', '2385.99', '2025-07-15', '15', 'false');
INSERT INTO confidential.claims VALUES ('3', '1076.34', '2025-08-15', '16', 'false');
INSERT INTO confidential.claims VALUES ('3', '1358.99', '2025-09-15', '17', 'false');
INSERT INTO confidential.claims VALUES ('3', '1826.62', '2025-01-15', '18', 'false');
INSERT INTO confidential.claims VALUES ('3', '1538.12', '2025-02-15', '19', 'false');
INSERT INTO confidential.claims VALUES ('3', '5942.32', '2025-03-15', '20', 'false');
INSERT INTO confidential.claims VALUES ('3', '2836.57', '2025-04-15', '21', 'false');
INSERT INTO confidential.claims VALUES ('3', '1221.13', '2025-05-15', '22', 'false');
INSERT INTO confidential.claims VALUES ('3', '1243.04', '2025-06-15', '23', 'false');
INSERT INTO confidential.claims VALUES ('3', '1274.75', '2025-07-15', '24', 'false');
INSERT INTO confidential.claims VALUES ('3', '1614.42', '2025-08-15', '25', 'false');
INSERT INTO confidential.claims VALUES ('3', '1001.4', '2025-09-15', '26', 'false');
INSERT INTO confidential.claims VALUES ('3', '1009.72', '2025-01-15', '27', 'false');
INSERT INTO confidential.claims VALUES ('3', '1207.77', '2025-02-15', '28', 'false');
INSERT INTO confidential.claims VALUES ('3', '1239.91', '2025-03-15', '29', 'false');
INSERT INTO confidential.claims VALUES ('3', '1205.22', '2025-04-15', '30', 'false');
INSERT INTO confidential.claims VALUES ('3', '1603.5', '2025-05-15', '31', 'false');
INSERT INTO confidential.claims VALUES ('3', '2720.68', '2025-06-15', '32', 'false');
INSERT INTO confidential.claims VALUES ('3', '1177.3', '2025-07-15', '33', 'false');
INSERT INTO confidential.claims VALUES ('3', '1379.67', '2025-08-15', '34', 'false');
INSERT INTO confidential.claims VALUES ('3', '1795.35', '2025-09-15', '35', 'false');
INSERT INTO confidential.claims VALUES ('3', '1434.68', '2025-01-15', '36', 'false');
INSERT INTO confidential.claims VALUES ('3', '1060.3', '2025-02-15', '37', 'false');
INSERT INTO confidential.claims VALUES ('3', '1034.7', '2025-03-15', '38', 'false');
INSERT INTO confidential.claims VALUES ('3', '1671.79', '2025-04-15', '39', 'false');
INSERT INTO confidential.claims VALUES ('3', '1322.76', '2025-05-15', '40', 'false');
INSERT INTO confidential.claims VALUES ('3', '1762.63', '2025-06-15', '41', 'false');
INSERT INTO confidential.claims VALUES ('3', '1297.17', '2025-07-15', '42', 'false');
INSERT INTO confidential.claims VALUES ('3', '1720.28', '2025-08-15', '43', 'false');
INSERT INTO confidential.claims VALUES ('3', '1597.97', '2025-09-15', '44', 'false');
INSERT INTO confidential.claims VALUES ('3', '1059.83', '2025-01-15', '45', 'false');
INSERT INTO confidential.claims VALUES ('3', '2098.15', '2025-02-15', '46', 'false');
INSERT INTO confidential.claims VALUES ('3', '1266.75', '2025-03-15', '47', 'false');
INSERT INTO confidential.claims VALUES ('3', '3450.01', '2025-04-15', '48', 'false');
INSERT INTO confidential.claims VALUES ('3', '1095.9', '2025-05-15', '49', 'false');
INSERT INTO confidential.claims VALUES ('3', '1127.16', '2025-06-15', '50', 'false');
INSERT INTO confidential.claims VALUES ('3', '2043.93', '2025-07-15', '51', 'false');
INSERT INTO confidential.claims VALUES ('3', '1068.14', '2025-08-15', '52', 'false');
INSERT INTO confidential.claims VALUES ('3', '4132.09', '2025-09-15', '53', 'false');
INSERT INTO confidential.claims VALUES ('3', '1724.86', '2025-01-15', '54', 'false');
INSERT INTO confidential.claims VALUES ('3', '2579.59', '2025-02-15', '55', 'false');
INSERT INTO confidential.claims VALUES ('3', '1490.15', '2025-03-15', '56', 'false');
INSERT INTO confidential.claims VALUES ('3', '1120.61', '2025-04-15', '57', 'false');
INSERT INTO confidential.claims VALUES ('3', '2082.24', '2025-05-15', '58', 'false');
INSERT INTO confidential.claims VALUES ('3', '4384.39', '2025-06-15', '59', 'false');
INSERT INTO confidential.claims VALUES ('3', '1572.22', '2025-07-15', '60', 'false');
INSERT INTO confidential.claims VALUES ('3', '2244.43', '2025-08-15', '61', 'false');
INSERT INTO confidential.claims VALUES ('3', '3319.47', '2025-09-15', '62', 'false');
INSERT INTO confidential.claims VALUES ('2', '1234.56', '2025-01-15', 'y', 'false');
CREATE TABLE confidential.ledger_claims(release_id BIGINT NOT NULL, claim_set_id BIGINT);
INSERT INTO confidential.ledger_claims VALUES ('1', '1');
INSERT INTO confidential.ledger_claims VALUES ('2', '2');
INSERT INTO confidential.ledger_claims VALUES ('3', '3');
CREATE TABLE confidential.profiles(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, "rows" BIGINT NOT NULL, scale DOUBLE);
INSERT INTO confidential.profiles VALUES ('1', 'book', '64', '1369.33');
INSERT INTO confidential.profiles VALUES ('2', 'book', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('3', 'book', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('4', 'book', '63', '1379.67');
CREATE TABLE confidential.rejected_rows(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, file VARCHAR, line BIGINT, reason VARCHAR, column_name VARCHAR, "value" VARCHAR);
INSERT INTO confidential.rejected_rows VALUES ('1', 'book', 'claims.csv', '66', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('2', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('3', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('4', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
CREATE TABLE history.changes(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR, change VARCHAR NOT NULL, detail VARCHAR, since_run INTEGER NOT NULL);
INSERT INTO history.changes VALUES ('2', 'book', 'cyber', 'vanished', NULL, '1');
CREATE TABLE history.exceedances(release_id BIGINT NOT NULL, exceedance DOUBLE NOT NULL);
INSERT INTO history.exceedances VALUES ('1', '432.5019138714533');
INSERT INTO history.exceedances VALUES ('1', '615.0443468395824');
INSERT INTO history.exceedances VALUES ('1', '838.03097460755');
INSERT INTO history.exceedances VALUES ('1', '1053.763846994284');
INSERT INTO history.exceedances VALUES ('1', '1060.399714257496');
INSERT INTO history.exceedances VALUES ('2', '292.58449809008255');
INSERT INTO history.exceedances VALUES ('2', '692.6746710012848');
INSERT INTO history.exceedances VALUES ('2', '1719.9157798399035');
INSERT INTO history.exceedances VALUES ('2', '2814.228713486494');
INSERT INTO history.exceedances VALUES ('2', '4107.034709464167');
INSERT INTO history.exceedances VALUES ('3', '1007.2889162935628');
INSERT INTO history.exceedances VALUES ('3', '2112.692795393095');
INSERT INTO history.exceedances VALUES ('3', '2131.7157260794133');
INSERT INTO history.exceedances VALUES ('3', '3219.8238586844905');
INSERT INTO history.exceedances VALUES ('3', '9403.9495870934');
CREATE TABLE history.formats(format INTEGER NOT NULL, applied_at TIMESTAMP NOT NULL);
INSERT INTO history.formats VALUES ('1', '2026-12-21 18:46:05.020462');
INSERT INTO history.formats VALUES ('2', '2026-12-21 18:46:05.049498');
CREATE TABLE history.inputs(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, input_hash VARCHAR NOT NULL, rows_read BIGINT NOT NULL, rows_accepted BIGINT NOT NULL, rows_missing BIGINT NOT NULL, rows_filtered BIGINT NOT NULL, rows_rejected BIGINT NOT NULL, claims BIGINT NOT NULL, notes VARCHAR[] NOT NULL, source_changed_at TIMESTAMP);
INSERT INTO history.inputs VALUES ('1', 'book', 'b5ddab2f81321146f1190458acc09f0186a8eae3c667efa6155e12427b8f1faa', '65', '64', '0', '0', '1', '64', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 66). Correct them in the source.'', ''1 of 65 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 66). They are left out.'']', '2026-12-21 18:45:59.020266');
INSERT INTO history.inputs VALUES ('2', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'']', '2026-12-21 18:46:08.050633');
INSERT INTO history.inputs VALUES ('3', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'']', '2026-12-21 18:46:15.304134');
INSERT INTO history.inputs VALUES ('4', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'']', '2026-12-21 18:46:21.236341');
CREATE TABLE history.intervals(result_id BIGINT NOT NULL, k BIGINT NOT NULL, threshold DOUBLE, origin VARCHAR, recommended BOOLEAN NOT NULL, headline BOOLEAN NOT NULL, "method" VARCHAR NOT NULL, "level" DOUBLE NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, gamma DOUBLE, gamma_lower DOUBLE, gamma_upper DOUBLE, hill DOUBLE, weight DOUBLE, rgpd_gamma DOUBLE, rgpd_delta DOUBLE, rgpd_tau DOUBLE, rho DOUBLE, w2_gpd DOUBLE, w2_rgpd DOUBLE, engine VARCHAR, draws BIGINT, n_censored BIGINT, gamma0 DOUBLE, p_two_sided DOUBLE, p_less DOUBLE, flags VARCHAR[], gpd_threshold DOUBLE, gpd_gamma DOUBLE, gpd_scale DOUBLE, gpd_p DOUBLE);
INSERT INTO history.intervals VALUES ('3', '11', '2385.99', 'c0=3', 'true', 'true', 'censored', '0.95', 'ok', NULL, '0.6593243756656795', '0.37167151372980584', '1.2823707667040858', '0.6593243756656795', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'closed_form', NULL, '1', '1.0', '0.19609690261575174', '0.09804845130787587', '[doubtful_input, censored]', NULL, NULL, NULL, NULL);
CREATE TABLE history.ledger(release_id BIGINT NOT NULL, run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, account VARCHAR NOT NULL, epsilon DOUBLE NOT NULL, spent_on DATE NOT NULL);
INSERT INTO history.ledger VALUES ('1', '1', 'book', 'aviation', '["book", "aviation"]', '1.0', '2026-12-21');
INSERT INTO history.ledger VALUES ('2', '1', 'book', 'cyber', '["book", "cyber"]', '1.0', '2026-12-21');
INSERT INTO history.ledger VALUES ('3', '1', 'book', 'motor', '["book", "motor"]', '1.0', '2026-12-21');
CREATE TABLE history.ledger_charges(release_id BIGINT NOT NULL, definition_id VARCHAR NOT NULL, grouping_total DOUBLE NOT NULL);
INSERT INTO history.ledger_charges VALUES ('1', '86063aec8073ac92', '1.0');
INSERT INTO history.ledger_charges VALUES ('2', '86063aec8073ac92', '1.0');
INSERT INTO history.ledger_charges VALUES ('3', '86063aec8073ac92', '1.0');
CREATE TABLE history.ledger_configs(spent_in_run INTEGER NOT NULL, dataset VARCHAR NOT NULL, config VARCHAR NOT NULL, assumed BOOLEAN NOT NULL);
CREATE TABLE history.ledger_definitions(definition_id VARCHAR NOT NULL, definition VARCHAR NOT NULL);
INSERT INTO history.ledger_definitions VALUES ('86063aec8073ac92', '{"dataset":"book","source":"claims.csv","series_columns":["line"],"wide_columns":[],"id_column":"ref","conditions":[],"measured":{"amount":"2ea71c18131a7f03","limit":"e9bae7bed3d484c7","filters":"e3b0c44298fc1c14","decimal":"251fecd592e56e6c","date_format":"135e77abf3c90fb4","currency":null,"release.threshold":"fcc9071baa27ca67","release.gamma":"d2cbad71ff333de6","release.k":"ef2d127de37b942b"},"inferred":["date_format","decimal","delimiter","encoding","header_row","ragged_rows","totals"],"assumed":false,"enabled":true,"calibration":"public","unit":null,"listed":null,"declared_new":false,"sender":null,"currency":null,"index_date":null,"exposure_years":null}');
CREATE TABLE history.ledger_links(kind VARCHAR NOT NULL, "name" VARCHAR NOT NULL, other VARCHAR NOT NULL);
CREATE TABLE history.ledger_totals(account VARCHAR NOT NULL, claim_total DOUBLE NOT NULL);
INSERT INTO history.ledger_totals VALUES ('["book", "aviation"]', '1.0');
INSERT INTO history.ledger_totals VALUES ('["book", "cyber"]', '1.0');
INSERT INTO history.ledger_totals VALUES ('["book", "motor"]', '1.0');
CREATE TABLE history.ledger_withdrawals(withdrawn_release BIGINT NOT NULL, withdrawn_at TIMESTAMP NOT NULL, redraw_after BIGINT NOT NULL);
INSERT INTO history.ledger_withdrawals VALUES ('2', '2026-12-21 18:46:07.6999', '0');
CREATE TABLE history.release_configs(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, definition_id VARCHAR NOT NULL, file_digest VARCHAR, notes VARCHAR[] NOT NULL);
INSERT INTO history.release_configs VALUES ('1', 'book', '86063aec8073ac92', 'f56cec29fe9164c19cac4798151cd496f633914712ea6fbbc4f141a06e8bfbbf', '[''A new privacy ledger starts in evi-store. It knows nothing of releases that were drawn from these claims in any other store. Set `store` in the config, so that every run uses it.'']');
INSERT INTO history.release_configs VALUES ('2', 'book', '86063aec8073ac92', 'f56cec29fe9164c19cac4798151cd496f633914712ea6fbbc4f141a06e8bfbbf', '[]');
CREATE TABLE history.releases(release_id BIGINT NOT NULL, period VARCHAR NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, calibration VARCHAR NOT NULL, model VARCHAR NOT NULL, epsilon_split VARCHAR NOT NULL, protects VARCHAR NOT NULL, holdout_share DOUBLE, threshold DOUBLE, size BIGINT, noisy_n BIGINT, gamma DOUBLE, gamma_lower DOUBLE, gamma_upper DOUBLE, "level" DOUBLE, rgpd_delta DOUBLE, rgpd_tau DOUBLE, "statistics" VARCHAR, unit VARCHAR, unit_cap INTEGER, export_id BIGINT);
INSERT INTO history.releases VALUES ('1', '2026', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '112186667842279');
INSERT INTO history.releases VALUES ('2', '2026', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '827973434813543');
INSERT INTO history.releases VALUES ('3', '2026', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '547681169497595');
CREATE TABLE history.results(result_id BIGINT NOT NULL, fingerprint VARCHAR NOT NULL, claim_set_id BIGINT NOT NULL, computed_in_run INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, n BIGINT NOT NULL, k_reason VARCHAR, flags VARCHAR[] NOT NULL, robust_gamma DOUBLE, robust_lower DOUBLE, robust_upper DOUBLE);
INSERT INTO history.results VALUES ('1', 'ccbaf711687286236f2b40e2934f23ef', '1', '1', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[heavy_tail_unconfirmed]', NULL, NULL, NULL);
INSERT INTO history.results VALUES ('2', 'ecd31781ef2365b63fc584a2eb4f8f9c', '2', '1', 'book', 'cyber', 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', '1', NULL, '[heavy_tail_unconfirmed]', NULL, NULL, NULL);
INSERT INTO history.results VALUES ('3', '5572d84771714dec6b08493e3adff15e', '3', '1', 'book', 'motor', 'ok', NULL, '60', 'raised from k = 7 to take in 10 uncensored amounts', '[doubtful_input]', '0.6464881408483981', '0.18065413591517004', '1.492728490133475');
CREATE TABLE history.risk_measures(result_id BIGINT NOT NULL, measure VARCHAR NOT NULL, probability DOUBLE, return_period DOUBLE, attachment DOUBLE, layer_limit DOUBLE, "level" DOUBLE, "method" VARCHAR, k BIGINT, basis VARCHAR, status VARCHAR NOT NULL, reason VARCHAR, estimate DOUBLE, estimate_lower DOUBLE, estimate_upper DOUBLE, gamma DOUBLE, flags VARCHAR[], observed DOUBLE, observed_count BIGINT, expected_count DOUBLE, reinstatements BIGINT, aggregate_deductible DOUBLE, max_loss DOUBLE);
INSERT INTO history.risk_measures VALUES ('3', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'censored', '11', 'tail_model', 'ok', NULL, '17011.25649647946', '6798.838056758308', '112317.12592245975', '0.6593243756656795', '[doubtful_input, censored]', NULL, '0', '0.0', NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('3', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'censored', '11', 'tail_model', 'ok', NULL, '186.58413725153824', '46.87963418946968', '465.4996187961732', '0.6593243756656795', '[doubtful_input, censored]', '152.95699999999997', '4', '3.8431162826920424', NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('3', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'censored', '11', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure', '16758.1613437191', '4238.27184529968', '42525.10207842885', '0.6593243756656795', '[doubtful_input, censored]', '13737.920717213114', '4', '3.8431162826920424', NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('3', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'censored', '11', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure', '16758.1613437191', '4238.27184529968', '42525.10207842885', '0.6593243756656795', '[doubtful_input, censored]', '13737.920717213114', '4', '3.8431162826920424', NULL, '0.0', NULL);
INSERT INTO history.risk_measures VALUES ('3', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'censored', '11', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure', '39218.581756468644', '15971.850025145979', '77774.03573679797', '0.6593243756656795', '[doubtful_input, censored]', NULL, '4', '3.8431162826920424', NULL, '0.0', NULL);
CREATE TABLE history.run_results(run_id INTEGER NOT NULL, result_id BIGINT NOT NULL, release_status VARCHAR NOT NULL, release_id BIGINT);
INSERT INTO history.run_results VALUES ('1', '1', 'released', '1');
INSERT INTO history.run_results VALUES ('1', '2', 'released', '2');
INSERT INTO history.run_results VALUES ('1', '3', 'released', '3');
INSERT INTO history.run_results VALUES ('2', '1', 'current', '1');
INSERT INTO history.run_results VALUES ('2', '3', 'current', '3');
INSERT INTO history.run_results VALUES ('4', '1', 'current', '1');
INSERT INTO history.run_results VALUES ('4', '3', 'current', '3');
CREATE TABLE history.runs(run_id INTEGER NOT NULL, status VARCHAR NOT NULL, adhoc BOOLEAN NOT NULL, subset BOOLEAN NOT NULL, started_at TIMESTAMP NOT NULL, finished_at TIMESTAMP, series_computed INTEGER, series_reused INTEGER, "error" VARCHAR, config VARCHAR NOT NULL, config_hash VARCHAR NOT NULL, input_hash VARCHAR, "version" VARCHAR NOT NULL, method_version INTEGER NOT NULL, flow_run_id VARCHAR, budget DOUBLE NOT NULL, config_file VARCHAR, narrowed BOOLEAN DEFAULT(false), accepted_changes BOOLEAN DEFAULT(false));
INSERT INTO history.runs VALUES ('1', 'completed', 'false', 'false', '2026-12-21 18:46:05.25379', '2026-12-21 18:46:05.825577', '3', '0', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"quantile":[0.99]}]},"headline":"rptb","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","limit":10000.0,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[]}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1}}', '9edaae11468c684312dbe9f8e616da452ad95afee6cd04ea2664f42086f803d6', 'ce035806ae035f2e487cc8fd2d38acb8a75c41001d2aeb54840b7b94119c1db9', '0.1.0', '2', '0330baee-0e81-49a1-b422-f03822108c60', '4.0', 'book.yaml', 'false', 'false');
INSERT INTO history.runs VALUES ('2', 'completed', 'false', 'false', '2026-12-21 18:46:14.192458', '2026-12-21 18:46:14.457018', '0', '2', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"quantile":[0.99]}]},"headline":"rptb","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","limit":10000.0,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[]}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1}}', '9edaae11468c684312dbe9f8e616da452ad95afee6cd04ea2664f42086f803d6', '3f07e4830b0aef9d356c3c04b16e6063b266d436fd3e33fc999b869d5f8ac12a', '0.1.0', '2', '10f25336-1034-4153-bdaa-9416c651fffa', '4.0', 'book.yaml', 'false', 'false');
INSERT INTO history.runs VALUES ('3', 'failed', 'false', 'false', '2026-12-21 18:46:20.18255', '2026-12-21 18:46:20.527042', NULL, NULL, 'The data set ''book'' failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.', '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"quantile":[0.99]}]},"headline":"rptb","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","limit":10000.0,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"validation":{"min_rows":99,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[]}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1}}', '83b795cb8a6c10841503760d6174dbcece37d4c0af48f80e203f8f446493c9f6', '3f07e4830b0aef9d356c3c04b16e6063b266d436fd3e33fc999b869d5f8ac12a', '0.1.0', '2', '4848b519-20c5-42f8-83fd-de3afaec78e9', '4.0', 'book.yaml', 'false', 'false');
INSERT INTO history.runs VALUES ('4', 'completed', 'true', 'false', '2026-12-21 18:46:26.700389', '2026-12-21 18:46:26.965161', '0', '2', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"quantile":[0.99]}]},"headline":"rptb","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","limit":10000.0,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[]}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1}}', '9edaae11468c684312dbe9f8e616da452ad95afee6cd04ea2664f42086f803d6', '3f07e4830b0aef9d356c3c04b16e6063b266d436fd3e33fc999b869d5f8ac12a', '0.1.0', '2', '01663574-1dc3-498f-91b4-2d4a763fa53c', '4.0', 'book.yaml', 'false', 'false');
CREATE TABLE history.second_opinions(result_id BIGINT NOT NULL, law VARCHAR NOT NULL, k BIGINT NOT NULL, threshold DOUBLE NOT NULL, gamma DOUBLE, aic DOUBLE, probability DOUBLE, quantile DOUBLE);
INSERT INTO history.second_opinions VALUES ('3', 'pareto', '30', '1358.99', '0.6056827408048486', '480.49760188747337', '0.99', '14529.580310314786');
INSERT INTO history.second_opinions VALUES ('3', 'gpd', '30', '1358.99', '0.5666556283721667', '482.4804247341916', '0.99', '13669.506472813835');
INSERT INTO history.second_opinions VALUES ('3', 'lognormal', '30', '1358.99', '0.0', '482.48036971434374', '0.99', '13454.838063036568');
INSERT INTO history.second_opinions VALUES ('3', 'weibull', '30', '1358.99', '0.0', '482.48020192621277', '0.99', '13432.990295133888');
CREATE TABLE history.validations(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, expectation VARCHAR NOT NULL, column_name VARCHAR, severity VARCHAR NOT NULL, success BOOLEAN NOT NULL, observed VARCHAR, remedy VARCHAR);
INSERT INTO history.validations VALUES ('1', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '64 claims from 65 rows (0 missing, 0 filtered, 1 rejected)', '');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 64 rows have no amount', '');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 64 rows are not finite', '');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 64 rows share an id within a series', '');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 64 rows are dated outside 1900-01-01 to 2026-12-31', '');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2026-12-31', '');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 64 in the previous run', '');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'hold', 'true', '63 claims, against 64 in the last good run: 1.6% are gone', '');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'false', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '`validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2026-12-31', '');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 63 in the previous run', '');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'hold', 'true', '63 claims, against 63 in the last good run: 0.0% are gone', '');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2026-12-31', '');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 63 in the previous run', '');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'warn', 'true', '63 claims, against 63 in the last good run: 0.0% are gone', '');
CREATE TABLE history.yearly_experience(result_id BIGINT NOT NULL, "year" INTEGER NOT NULL, share_of_year DOUBLE NOT NULL, exposure DOUBLE NOT NULL, claims BIGINT NOT NULL, expected_claims DOUBLE NOT NULL, exceedances BIGINT, expected_exceedances DOUBLE, flags VARCHAR[] NOT NULL);
INSERT INTO history.yearly_experience VALUES ('1', '2025', '0.16438356164394463', '0.16438356164394463', '3', '3.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('2', '2025', '0.0027397260275847657', '0.0027397260275847657', '1', '1.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('3', '2025', '0.6684931506849807', '0.6684931506849807', '60', '59.99999999999999', '11', '11.0', '[]');
CREATE OR REPLACE VIEW runs AS
SELECT * EXCLUDE (budget) FROM history.runs ORDER BY run_id;

CREATE OR REPLACE VIEW latest_run AS
SELECT * FROM runs
WHERE run_id = (SELECT max(run_id) FROM history.runs WHERE status = 'completed' AND NOT adhoc);

CREATE OR REPLACE VIEW inputs AS SELECT * FROM history.inputs;

CREATE OR REPLACE VIEW validations AS SELECT * FROM history.validations;

CREATE OR REPLACE VIEW tail_index_history AS
SELECT
    r.dataset, r.series, r.status, r.reason, r.n, i.k, i.threshold, i.method, i.level,
    i.gamma, i.gamma_lower, i.gamma_upper, i.hill, coalesce(i.flags, r.flags) AS flags,
    r.k_reason, i.engine, i.gamma0, i.p_two_sided, i.p_less,
    m.run_id, r.computed_in_run, m.release_status, m.release_id,
    r.robust_gamma, r.robust_lower, r.robust_upper
FROM history.run_results m
JOIN history.results r USING (result_id)
LEFT JOIN (SELECT * FROM history.intervals WHERE headline) i USING (result_id);

CREATE OR REPLACE VIEW tail_index AS
SELECT * FROM tail_index_history
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series;

CREATE OR REPLACE VIEW intervals AS
SELECT m.run_id, r.dataset, r.series, r.n, i.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.intervals i USING (result_id);

CREATE OR REPLACE VIEW latest_intervals AS
SELECT * FROM intervals WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE MACRO intervals_as_of(run) AS TABLE
SELECT * FROM intervals WHERE run_id = run;

CREATE OR REPLACE VIEW second_opinions AS
SELECT
    m.run_id, r.dataset, r.series, o.law, o.k, o.threshold, o.gamma, o.aic,
    o.aic - min(o.aic) OVER (PARTITION BY m.run_id, r.dataset, r.series) AS aic_above_best,
    o.probability, o.quantile
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.second_opinions o USING (result_id);

CREATE OR REPLACE VIEW latest_second_opinions AS
SELECT * FROM second_opinions
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, aic;

CREATE OR REPLACE VIEW risk_measures AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.risk_measures x USING (result_id);

CREATE OR REPLACE VIEW latest_risk_measures AS
SELECT * FROM risk_measures WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE VIEW yearly_experience AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.yearly_experience x USING (result_id);

CREATE OR REPLACE VIEW latest_yearly_experience AS
SELECT * FROM yearly_experience
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, year;

-- A series that a run on a subset left out has neither appeared nor vanished.
CREATE OR REPLACE MACRO run_diff(earlier, later) AS TABLE
SELECT * FROM (
    SELECT
        dataset, series,
        CASE
            WHEN a.status IS NULL THEN 'appeared'
            WHEN b.status IS NULL THEN 'vanished'
            WHEN a.status <> b.status THEN 'status'
            WHEN a.gamma <> b.gamma OR a.gamma_lower <> b.gamma_lower
                OR a.gamma_upper <> b.gamma_upper THEN 'moved'
        END AS change,
        b.gamma - a.gamma AS move,
        a.status AS status_before, b.status AS status_after,
        a.n AS n_before, b.n AS n_after,
        a.gamma AS gamma_before, b.gamma AS gamma_after,
        a.gamma_lower AS lower_before, b.gamma_lower AS lower_after,
        a.gamma_upper AS upper_before, b.gamma_upper AS upper_after
    FROM (SELECT * FROM tail_index_history WHERE run_id = earlier) a
    FULL JOIN (SELECT * FROM tail_index_history WHERE run_id = later) b USING (dataset, series)
)
WHERE change IS NOT NULL
    AND NOT (change = 'appeared' AND earlier IN (SELECT run_id FROM runs WHERE subset))
    AND NOT (change = 'vanished' AND later IN (SELECT run_id FROM runs WHERE subset))
ORDER BY abs(move) DESC NULLS LAST, change, dataset, series;

CREATE OR REPLACE VIEW tail_index_by_dataset AS
SELECT t.* FROM tail_index_history t
JOIN (
    SELECT dataset, max(run_id) AS run_id
    FROM history.inputs JOIN history.runs USING (run_id)
    WHERE status = 'completed' AND NOT adhoc
    GROUP BY dataset
) USING (dataset, run_id)
ORDER BY dataset, series;

CREATE OR REPLACE VIEW changes AS
SELECT * FROM history.changes ORDER BY run_id, dataset, change, series;

CREATE OR REPLACE VIEW privacy_ledger AS
SELECT dataset, series, release_id, epsilon, spent_on, run_id FROM history.ledger;

CREATE OR REPLACE VIEW releases AS
WITH totals AS (
    SELECT account, max(claim_total) AS claim_total
    FROM (
        -- The sum is all that is known of a format-1 store until its next run.
        SELECT account, round(sum(epsilon), 12) AS claim_total FROM history.ledger GROUP BY account
        UNION ALL
        SELECT account, claim_total FROM history.ledger_totals
    )
    GROUP BY account
),
withdrawals AS (
    SELECT withdrawn_release AS release_id, min(withdrawn_at) AS withdrawn_at
    FROM history.ledger_withdrawals GROUP BY 1
)
SELECT
    l.release_id, l.dataset, l.series, l.epsilon,
    r.* EXCLUDE (release_id, export_id, statistics, unit, unit_cap)
        REPLACE (CASE WHEN w.withdrawn_at IS NULL THEN r.status ELSE 'withdrawn' END AS status),
    t.claim_total AS total_epsilon,
    coalesce(l.release_id = max(CASE WHEN r.status = 'released' THEN l.release_id END)
        OVER (PARTITION BY l.account), false) AND w.withdrawn_at IS NULL AS latest,
    r.export_id, w.withdrawn_at, r.unit, r.unit_cap, r.statistics
FROM history.ledger l
JOIN history.releases r USING (release_id)
JOIN totals t USING (account)
LEFT JOIN withdrawals w USING (release_id);

CREATE OR REPLACE VIEW synthetic_exceedances AS
SELECT
    r.release_id, r.dataset, r.series, r.calibration, r.epsilon, r.threshold, e.exceedance,
    r.threshold + e.exceedance AS amount, r.latest
FROM releases r
JOIN history.exceedances e USING (release_id)
WHERE r.status = 'released';

CREATE OR REPLACE VIEW privacy_budget AS
WITH states AS (
    SELECT r.dataset, r.series, m.release_status, l.account
    FROM history.run_results m
    JOIN history.results r USING (result_id)
    LEFT JOIN history.ledger l USING (release_id)
    WHERE m.run_id = (SELECT run_id FROM latest_run)
)
SELECT
    s.dataset, s.series, s.releases, s.spent, b.budget,
    greatest(round(b.budget - s.spent, 12), 0) AS remaining, s.last_spent_on,
    coalesce(named.release_status, renamed.release_status) AS release_status
FROM (
    SELECT
        arg_max(l.dataset, release_id) AS dataset, arg_max(l.series, release_id) AS series,
        count(*) AS releases, max(r.total_epsilon) AS spent, max(l.spent_on) AS last_spent_on,
        l.account
    FROM history.ledger l JOIN releases r USING (release_id)
    GROUP BY l.account
) s
CROSS JOIN (SELECT budget FROM history.runs WHERE run_id = (SELECT run_id FROM latest_run)) b
LEFT JOIN states named ON named.dataset = s.dataset AND named.series = s.series
LEFT JOIN (
    SELECT account, min(release_status) AS release_status FROM states GROUP BY account
) renamed ON renamed.account = s.account
ORDER BY s.dataset, s.series;

-- Only the warehouse has these.
CREATE OR REPLACE VIEW claims_history AS
SELECT m.run_id, r.dataset, r.series, c.amount, c.date, c.claim_id, c.censored
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN confidential.claims c USING (claim_set_id);

CREATE OR REPLACE VIEW claims AS
SELECT * EXCLUDE (run_id) FROM claims_history WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE VIEW rejected_rows AS SELECT * FROM confidential.rejected_rows;
