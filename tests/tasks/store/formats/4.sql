-- A store of format 4, from freeze_format.py. Never edit it.
CREATE SCHEMA history;
CREATE SCHEMA confidential;
CREATE TABLE confidential.claim_sets(claim_set_id BIGINT NOT NULL, digest VARCHAR NOT NULL, base_set_id BIGINT);
INSERT INTO confidential.claim_sets VALUES ('1', '8b52e83e6e2d231962f1b627f9a684c2', NULL);
INSERT INTO confidential.claim_sets VALUES ('2', '80893f19889caac57000ae32afb14a5c', NULL);
INSERT INTO confidential.claim_sets VALUES ('3', 'e7ffe614610840fdb63303cc90ac8c12', NULL);
INSERT INTO confidential.claim_sets VALUES ('4', '2909cd473edc1797c390c59e41beab93', NULL);
INSERT INTO confidential.claim_sets VALUES ('5', 'e2ff04977c8942fce39bbae6fc26aa14', '4');
CREATE TABLE confidential.claims(claim_set_id BIGINT NOT NULL, amount DOUBLE NOT NULL, date DATE, claim_id VARCHAR, censored BOOLEAN, added_in BIGINT, removed_in BIGINT, "event" VARCHAR);
INSERT INTO confidential.claims VALUES ('4', '1252.98', '2025-01-15', '0', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1925.26', '2025-02-15', '1', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '4940.24', '2025-03-15', '2', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '7778.48', '2025-04-15', '3', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1108.87', '2025-05-15', '4', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1046.7', '2025-06-15', '5', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1283.91', '2025-07-15', '6', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1170.82', '2025-08-15', '7', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1356.28', '2025-09-15', '8', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1034.14', '2025-01-15', '9', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1107.12', '2025-02-15', '10', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '10000.0', '2025-03-15', '11', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1079.96', '2025-04-15', '12', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '5456.62', '2025-05-15', '13', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1170.69', '2025-06-15', '14', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '2385.99', '2025-07-15', '15', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1076.34', '2025-08-15', '16', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1358.99', '2025-09-15', '17', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1826.62', '2025-01-15', '18', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1538.12', '2025-02-15', '19', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '5942.32', '2025-03-15', '20', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '2836.57', '2025-04-15', '21', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1221.13', '2025-05-15', '22', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1243.04', '2025-06-15', '23', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1274.75', '2025-07-15', '24', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1614.42', '2025-08-15', '25', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1001.4', '2025-09-15', '26', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1009.72', '2025-01-15', '27', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1207.77', '2025-02-15', '28', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1239.91', '2025-03-15', '29', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1205.22', '2025-04-15', '30', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1603.5', '2025-05-15', '31', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '2720.68', '2025-06-15', '32', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1177.3', '2025-07-15', '33', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1379.67', '2025-08-15', '34', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1795.35', '2025-09-15', '35', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1434.68', '2025-01-15', '36', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1060.3', '2025-02-15', '37', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1034.7', '2025-03-15', '38', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1671.79', '2025-04-15', '39', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1322.76', '2025-05-15', '40', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1762.63', '2025-06-15', '41', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1297.17', '2025-07-15', '42', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1720.28', '2025-08-15', '43', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1597.97', '2025-09-15', '44', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1059.83', '2025-01-15', '45', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '2098.15', '2025-02-15', '46', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1266.75', '2025-03-15', '47', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '3450.01', '2025-04-15', '48', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1095.9', '2025-05-15', '49', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1127.16', '2025-06-15', '50', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '2043.93', '2025-07-15', '51', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1068.14', '2025-08-15', '52', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '4132.09', '2025-09-15', '53', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1724.86', '2025-01-15', '54', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '2579.59', '2025-02-15', '55', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1490.15', '2025-03-15', '56', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1120.61', '2025-04-15', '57', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '2082.24', '2025-05-15', '58', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '4384.39', '2025-06-15', '59', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1572.22', '2025-07-15', '60', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '2244.43', '2025-08-15', '61', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '3319.47', '2025-09-15', '62', NULL, NULL, NULL, NULL);
INSERT INTO confidential.claims VALUES ('4', '1234.56', '2025-01-15', 'y', NULL, NULL, '5', NULL);
CREATE TABLE confidential.developing_claims(claim_set_id BIGINT NOT NULL, amount DOUBLE NOT NULL, date DATE, claim_id VARCHAR, censored BOOLEAN, open BOOLEAN, claim_limit DOUBLE, valued_on DATE, past_amounts DOUBLE[], past_open BOOLEAN[], added_in BIGINT, removed_in BIGINT, "event" VARCHAR);
INSERT INTO confidential.developing_claims VALUES ('1', '1252.98', '2025-01-15', '0', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('1', '1925.26', '2025-02-15', '1', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('1', '4940.24', '2025-03-15', '2', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '7778.48', '2025-04-15', '3', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1108.87', '2025-05-15', '4', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1046.7', '2025-06-15', '5', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1283.91', '2025-07-15', '6', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1170.82', '2025-08-15', '7', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1356.28', '2025-09-15', '8', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1034.14', '2025-01-15', '9', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1107.12', '2025-02-15', '10', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '10000.0', '2025-03-15', '11', 'true', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1079.96', '2025-04-15', '12', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '5456.62', '2025-05-15', '13', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1170.69', '2025-06-15', '14', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2385.99', '2025-07-15', '15', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1076.34', '2025-08-15', '16', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1358.99', '2025-09-15', '17', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1826.62', '2025-01-15', '18', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1538.12', '2025-02-15', '19', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '5942.32', '2025-03-15', '20', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2836.57', '2025-04-15', '21', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1221.13', '2025-05-15', '22', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1243.04', '2025-06-15', '23', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1274.75', '2025-07-15', '24', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1614.42', '2025-08-15', '25', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1001.4', '2025-09-15', '26', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1009.72', '2025-01-15', '27', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1207.77', '2025-02-15', '28', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1239.91', '2025-03-15', '29', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1205.22', '2025-04-15', '30', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1603.5', '2025-05-15', '31', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2720.68', '2025-06-15', '32', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1177.3', '2025-07-15', '33', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1379.67', '2025-08-15', '34', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1795.35', '2025-09-15', '35', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1434.68', '2025-01-15', '36', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1060.3', '2025-02-15', '37', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1034.7', '2025-03-15', '38', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1671.79', '2025-04-15', '39', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1322.76', '2025-05-15', '40', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1762.63', '2025-06-15', '41', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1297.17', '2025-07-15', '42', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1720.28', '2025-08-15', '43', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1597.97', '2025-09-15', '44', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1059.83', '2025-01-15', '45', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2098.15', '2025-02-15', '46', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1266.75', '2025-03-15', '47', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '3450.01', '2025-04-15', '48', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1095.9', '2025-05-15', '49', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1127.16', '2025-06-15', '50', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2043.93', '2025-07-15', '51', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1068.14', '2025-08-15', '52', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '4132.09', '2025-09-15', '53', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1724.86', '2025-01-15', '54', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2579.59', '2025-02-15', '55', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1490.15', '2025-03-15', '56', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1120.61', '2025-04-15', '57', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2082.24', '2025-05-15', '58', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '4384.39', '2025-06-15', '59', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1572.22', '2025-07-15', '60', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2244.43', '2025-08-15', '61', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '3319.47', '2025-09-15', '62', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('2', '1234.56', '2025-01-15', 'y', 'false', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL);
CREATE TABLE confidential.profiles(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, "rows" BIGINT NOT NULL, scale DOUBLE);
INSERT INTO confidential.profiles VALUES ('1', 'book', '64', '1369.33');
INSERT INTO confidential.profiles VALUES ('1', 'whole', '64', '1369.33');
INSERT INTO confidential.profiles VALUES ('2', 'book', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('2', 'whole', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('3', 'book', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('3', 'whole', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('4', 'book', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('4', 'whole', '63', '1379.67');
CREATE TABLE confidential.readings(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, source_key VARCHAR, "columns" BLOB NOT NULL, details BLOB NOT NULL);
INSERT INTO confidential.readings VALUES ('1', 'book', 'e9ddfa2ffd73ab888b3b826fce4ad5de62f5e12629af96e5a2322933080bb728', 'x\x01\xEDT\xBDJ\xC3P\x14>\xAD\xB1T\x1B\xA4\xD6\x0EU\x1C\x0A.\x8E*T\x0A]\xDA\xA1[\xFD\xA1Z\x1DCl\x03\x0D4\x8D\xA4Q\xF4=\x1C\x1C\x1D;8\xF8\x04\xE2\xE8\x03\xF8\x0CNN\x22\x22\x22\xC6\xEF\xBBI\x8A\x06|\x01\xF1\x94sO\xEEw\xCF99\xE7;7m\xB4\xDB;\x87\xEB\x22\x9A\x88<\x07AP\x84\xD5$\x85uVr\x92\xC5\xAA\xC9\x1Bp\x1DH\x16?\x9Ef\xB0\xEAp\xB9\x87\xBD\x84\xF6\xA1U(sT\xE1\xBB\x0C\x9B\x87\xD2;5\x85\x05\xB2\x09<\x0D\x9B\x83v\x07\xA6\xED\x18\x03\xDB\xB1}\xE9\x03/\x01\x9B\xF839d\xFC\x19\x04\x8C\xEFZ\xC3\x91\xEBY=b\x17I_\x06B\x1Eb_\x95\xD7V\xBEw\xC9:\x98\x0Cr\x0B\x9C\x96\xB5\xF6L\xDF\xE2\xF3\x13\xB05\xD82\x94)Ys^\x0A\xF0\xC9\xCB\xBC\xEA\x82\xDD\x8B\xBC\xC3/\x8D\xEE3\x11\x07\xA6\xE3\x9E\x0C}\x91G\xE0\xD78\xBF\x82\x9EA\x8F\xA1*O\xA9 K\xF0-\xC9\x22\xB2\xE8\xC8VT\xCC\xF2\xDD/\xD1;C^uxeUL\xB5f\x9E\xDA\xA6o\xBB\xC3J\xAD{~dy\x95\x9A\xE3\xFA\xAE\x87\x10\xC5\x91\xB1\xDB2\x9A\xDB\x9D-\xE3\xA0\xD1\xEA4\xF76\x88S^\x91\x8F\x1C\xA60\xB1\x19X\xE6#\x16\xB6\x9D\xC1N\x93\x0F\xEC5XR<\xB2<\xDB\x1A\x89\x00\x0A\xC6\xCA?\xE4\xA1\x8EgJx\x0F\xD2\xA8zAq\xC1\x0A\x93\xF7\x80}G\xE3\x95}\xC4\xACFq\x22s\xE8ES\x1D3\x13o\xD3w\xE1=\xF8M8\x87X\x18\x17\xE7\x8F1\xF6\x133Dl\x1A\xAAx\xE2\x06\xC2\xFD\x840\x85\xFC\x5C\xD8/\x11\xCE\x80s\xAF\xC3\x96\xA1a\xBF\xB8\xD7\x98{\x1E\xA7\x9CW,\xAA\xFE\xA8\xE8\x9B\x08\xACG6\xC9\xC9\xFF\xB7\x11\xDE\xAF?\xF0m\xAC`\xE4\x0D\xF5\xF7\xF8\x05CI\xF2\x88', 'x\x01\xDDV\xD1n\xDB8\x10\xFC\x15\x82/I\x00\xC5\x90dIv\xF4\xDA_\xE8\xCB\x9D\x11\xA8\xB4\xB4\x8C\xD9J\xA2\x8E\xA4\xEC\x18F\xFE\xFDf%\x0B\xE9\xDD\xA5(\xDA\xE6\xA5\x17\x04\x90\x98\x90\xBB\xB3\xC3\xD1\xEC^dm\xC7>xY^\xA4#\xD5\xC8\xB2\xC8#\xA9\xEA\x9A\x86@\xBC\xCA\x22\xD9\x19\xEFM\xFF$\xCB8\x92\xDA\xB4\x81\x1C\xFF\x07\x0BG\x9F\xA9\x9E\xB6%\x91\xAC[e:\xC4)\xB2\x97H\xF66\x10\xDEw\xF2\xE3\x81DP\xA6\x15V\x8B\x9B\xCE\x06\xEBnD\xA7\xCEbO\xE2\xE4l\xFF\x14\x09o\x85\x09\xC2x\xA1[\xF5\xF4D\x8Dh\xEC\xB8\x0Fzl+\xD3\x0Fc(\x85\xB3\x27/\xC2A\x05\x01\xA8m#\x10\x9B\x8F3Zq;g]\xD5\xFE(Z\xD3\x93(\x8A\xBB\x95\xF8`\x9D\x030\x1C\xA2N\x98\x9E\x9FH3\xBA\x9AV2\x92\x09c)\xF29\xEE\x7FB\x96S|\xD5\x0B\xD511\xE26\xE1\x087\xAD\xF5\xFE&\x12\xDA8\x0FHofE\xA9g\xA1\x1C\x89\x96t\x10v\x0C\x9C\xECSk:\x13>\x89Z\x0D\x03j\x9BsgK\x00\xF1\x07)\xE7Q\xD7\x919-E\xBC\xDAd\x9B\x07\xA4q\xB6\x13i\x9C\xE6\x22\xD8\xF9y\xCB54*(\xE1)\xDCx\xE1\x07\xD5\xDF\xAD\xE4c$\x27\x96\xAA\x83\xF2\x07Y\xCA}\xDE4j\x9F\xEAm\xB2N\x93$+t\x92<\xC4Y\xBE\xC5\x85\xC6\x0F:N\xB6\x85\xDA\x92\xA2u]\x14\x1B\xD2\xAAH\xF2\x9C\x924K7\xFB\xADN\xB4R@\xAC[k\x1D\xEB\x01\xD788SO7\x7F\x91\xEAhT0\xB6g\xA1\x9C\x195\x140\xA1\xCD\xF24\xCE\x81:\xDB\xA6\x91dX\xBC\xC3\x07\xE5\x82,\xB9\x84\x15\x84B=\x043-\xB8\xBE\xE5\x04\x84F\xCF\x83\xF5\xA3#Y\xF6c\xDBB7\xF4\x1C\xAA\xD7?&|\xD8\x7F1\xCC\x1D\xF2\x01\xD1\x94\xBA\x9A/\x13\xF5\xBE\xC1\x0AJh\x95\x0F\xD5tG\xD7\xACiV\xE4\x9B|\x9D\xF1s\x0BA\xAB\xE7\x8A/t\xC9\xEA\x8C\xFF\xB2\xBCO\xF7\xC5\xE5\xCBY\x00x\xDD%1~V1\xC8^D\xBE[c1\xF6\xD3\xE6\xEB\xC7@\xCF5Qs]X]\xB5\xCA=\x91\x07\x09\xCB\xF1\xE8\x1Afy>\xBE\xA0\x9E\xFA\xBC\x27\xF7[r\x1Ao\xB3\x87u\x92\xC7\x05\x9E\xB8\xF9w\xE04\xF9qN\x27\x0E\x27[\xF9-9\xFC\xD7\xD7\xF0\x0E\x1C\x16\xAC\xD2_\x14\xE6\x22\xD0\xFF\xFB\x13\xE2\xC1\x17\xB8\xB4\x1B\xEEV\xB3\x92\xC0\xA0\xE95\xA1\x87\xC0t.\xB2\xA1\xDAt\xAA\x85\xDB\x0C\xD6\xF4\x01\xFE\x02\x1F\xA6J[\xD7)|\xDE\x93%USc\x90\x087\x903\xB6a\xD7\xC0\xB63\x1B\xF4\x01\x8D\x8A\xD8/w;tL\xCD\xFE\x84N5\x859\xF3\x82\x8D\xE8\x11\xFB:\xDB\x18m8\xA7\x84Un\xEE\xE3\xE4>\xCE>&[\x18g\x99\xA7\xABm\x91?\xE4\xE9\x9F8a\x1A_\x99\x86\xFA`\xF4Y\x96\xC1\x8D\xC4\xADx \xC5m\x5Cb\x03ZDh\xA9\xA9\xF6\xE7J\xD3\x095\x00W=\xA2\x9E\xBE6\xDC\x96y}2\xE1Pqk\x05.\xD6\x8C\x1FM\x80\x0D\xEF.\xEC\xC9h\x9EW\xB3\xBF\xAE\xAA\xA0\xF6-\xF1\xFEj\x9A\x17\xAA`\xAB=\xE17\x9C\x88z\xA4\xACm;v\xB0\xFE\xD9\xC6=\xA1\xA1\x99\x00tR\xA3\xF93\xA4\x11#\x05;\xEE\x0C\xD7\xEE=\xB9\xE3Tk\xB1t\xC3\xB9\xEB-\x8D\xF96\x16\xD7\xB9#\x121\xFA\xEE<vD\xE8\xA0\xCB\xD4q\x87\xB0\x8E:j8\x0D\xDE\xE1\xB7c\x07V\x98\x84\xCB\x0B\xEE\xE2\x1B\xA5\xCCP\xAB\xA3jG\xF2\x5C\x08\x06\x0A.\x86\xA1\x7FU\xC9\xD5\xFF\x19\xFBk5\x27\xE5\xB8\xDAoW\x13O\xC3E6\x0F\x17\x07u$\x8C\x13\xD7Q\x02\xE7\xDE\x05\xEE\x9B\xBC\xBF\x89\xF6\xBB\xDC\xFF\x03-\x8F.<[i\xD3\xB3\x14~\x16m7`nj \x13\x16\xC4\xC4/\x00\x8F\xBD\xF9k\xE4\x98\x8BN\xE6N\x0A\x193\x9B\xAF\xFC\xFE\x18b\x7F`\xCC\x98\xD5L#X\xCF\x18\xD4x>r,\xF2\x9F\x85\xCF\xA8\xBF\xD2\xC6\xDBd\xB3\x01\xFC\x0Ap\x86\xCD1\x1A\x1E\x13=\xBEe\x811-\x9E\xBE\xF8\xE4:\xF2m\xEE\x93\xF4~\x9D|\xA7\x8E\xC7\x97\xBF\x01\x17\xE4\xACr');
INSERT INTO confidential.readings VALUES ('1', 'whole', '7f02cc820ba3632808d688d6e68a7c6d85304ffbbe8fc1274ef74a2760240c7a', 'x\x01\xED\x94\xBDN\x02Q\x10\x85gq%\xA8\xC4 R\xA0\xB1\xA0\xB4\xF4\x87\xCE\x06\x0A:\xFC\x09\x8A6&\x9B\x8DP\x90\x80&\x82\xEF`ai\xE1#\x90\xD0\xF8\x04\xC6\xA71\x16V\xC6\x18c\x8C\xEBw\xEE\xBA\x16h\xA3\xB5\xB3\x99;w\xE6\x9E\xB9;gf\xB3\xD5Fc\xFB`\xD5\xCC7\xB3\xC7(\x8A\x0AX\xDF<\xD6i\x9B\xB1\x0C\xABo/\xC4\xB3D2<:\x15v\x88\xB6\xD0\xB2\x8B\x98]\x82)\xB2\xCF\xA1Byr\x90\xFB\xF7(\x92\x7F\xD4\x0D;\xBD\xA0\xA3\x14\xBB\x05\xBB\x84\xFD\xC2\x0A\x80\xDC\x10\x97\xD5\xFD\xADp\xD0\xD6\xFE\x81\xD8\x0A\xB6\x84\xEAJoByy09\x9BsoRef\xAF\xE0R\x96\xE6\xF1Q\xB3\xB0wrv<0\xBB#~\x85\x7F\x81\xEA\xE5\x87\xA8\xBB\xA7\x98\xB7E\xB0E[\xE0\x96,\xB7\x15\x1Ck\xBD\xFB\x89\x1C\xD5\x17s\xCE\x82\xCA\xD8$\xFE\xFAF\xD8\xEDbUw\xB0S\x0Fj[\xCD\xCD`\xBFZo\xD6v\xD7\x089y&W\xE7\x1E\x9D\x9B\xC2*W\xB1\x98b\x1A\xCF\xB77|uQu\xF6\xDB\xA7\x9Dv\xDF\x8CP4t\xF8\x98s\x85\xBD$\x9EG\x8AZ\xE6\x1DoU3>\x0Fq\xD4\xC4${\xE82\xAA<\xB3Y\xF8\xF9\x8E\x9D\x22\x09\xC6\x1D\xB1\xA4\x92\xCD\x0FV\x1C\x12Q\xDEx.c\xB0\xB8\x1B\x09\xEAwV|\x95\xA1~k\xC6\x15l\x09\x8D\xF9\xAA\xF7y\xF8\xAA{\xF1|9r5\x9C\x7F\x16r\xAD\x00Rq\xAB}\xEB\x89\xEEU?5\xF32*\xFF\xFF\x1B\xA5\x09\xC8\x1F\xBF\xD1\x11\xAD\xAF\xBA\xDF\xC5\x07\x03\xD4\xB0e', 'x\x01\xAD\x95\xD1n\xDB:\x0C\x86_\x85\xD0MZ\xC0\x0D,\xD7vR\xDF\x9EW\xD8\xCD\x16\x14\x86lS\x89\xCEd\xCBG\x92\x93\x06A\xDF}\xA4\x9D\xA0\x1B\x96a8;\x07(\x908\x95\xC8\x8F?\x7F\xD2\x17\xD1\xBAi\x88AT\x17\xE1Qu\xA2*\x8BD\xA8\xB6\xC51\x22?\xE5\x89\xE8M\x08f\xD8\x8B*M\x8466\xA2\xE7\xFF\xD0\x83\xC7\xBF\xB1\x9D\x8F\xC9D\xB4V\x99\x9E\xE2\x94\xF9{\x22\x06\x17\x91\xBE\xEF\xC4\xA7\x03BT\xC6\x82\xD3\xB0R\xD6\xAE\xA0Wgh\x10N\xDE\x0D\xFB\x04\x82\x03\x13\xC1\x04\xD0V\xED\xF7\xD8A\xE7\xA6&\xEA\xC9\xD6f\x18\xA7X\x81w\xA7\x00\xF1\xA0\x22\x10\xA8\xED\x80\x22\xF3uf\x85\x87%\xE7\xBA\x0DG\xB0f@(\xCB\xC75\xFC\xE5\xBC\x27,\xBA\x84=\x98\x81?)\xCD\xE4[\x5C\x8BDH&)\x8B%\xEEO!\xAB9\xBE\x1A@\xF5,\x0B<H\x8E\xB0\xB2.\x84U\x02\xDA\xF8@Hw\xB3R\xA1gP\x1E\xC1\xA2\x8E\xE0\xA6\xC8\xC9>\xA3\xF2\x81\xC0\x8F,Y\x05\xE9z\x93o^(\x8Ew=diV@t\xCB\xE7\x03Cv**\x08\x18W\x01\xC2\xA8\x86\xC7\xB5xM\xC4,C}P\xE1 *\xD1\x14]\xA7\x9ALo\xE5s&e^j)_\xD2\xBC\xD8R\xBF\xD2\x17\x9D\xCAm\xA9\xB6\xA8\xF0\xB9-\xCB\x0DjU\xCA\xA2@\x99\xE5\xD9\xA6\xD9j\xA9\x95\x22$m\x9D\xF3\xDCn\xEA\xD2\xE8M;7\xF6\x22\xA85l\x813\x03Sog\xD0\xBC\xC8\xD2\x82\x80\xF3m\x96\x08&\xE2\x13!*\x1FE\xC5\xF4k\xB2\x00\x0Ed\x85\xF9\x81K\xBB\xDD \x0B\xE1\xDB\xE8\xC2\xE4QT\xC3d-9\x02\xDFb\xFD\xF1\xA3\xE4\xCB\xE1\xAB\x19\xC7\xD9K\x043\xA7\xAE\x97FQ\xA9w\x04!z\xABB\xACg\xFD\xEFg\xED\xD5[\xCD\xCD\xBAe\xF5&|\xBD}\xB7\xA67lt\xE6y\xA7\x847\xA7\xB1M\xB9\xFCYl\x8Dd\x1E*\xE9\x22:lM\xAFH\x151:3DJN\xFD\xC1Z;\xDF+\x12`\xE6\xADgG\x08\x96\x12\xBDq\x1DE\xDF\xD1\xB13\xC7:\x90C\x91\xC5\xDC\xEDhP4\xC3\x93E\xE70g~`\xCAW:\xD7\xBB\xCEh\xC39\x05\xE9\xB8yJ\xE5S\x9A\x7F\x92[R\xB5*\xB2\xF5\xB6,^\x8A\xEC\x0B\xDD0]\xA8M\x87C4\xFA,\xAA\xE8\x27\xE4\x09\x1CQqQ\x82\x0E\x90u\xA2\xC5\xAEn\xCE\xB5\xC6\xD3\xD2\xE2v\xA2z\x86\xD6\xF04r\xCBO&\x1Ej\x9E)\xE2J){\x98L\xA4\x1E\xED.\xDC0\x9A\x1A\x15\x8D\xA3>_\x9F\xEA\xA8\x1A\x8B|\xBE\x9E\xD7D\x1D]\xDD \xFD\xC5\x13\xE2@)[g\xA7\x9E\xCE/=\x0EHF7\x91\xE8\x84\xA6\x99g\xA4\x896\x09\xB7c\xC1uM@\x7F\x9Ck-\xF3\xEB\x1C-\xD3p\x9B\xC8\x87\x14\xAE\xEB&\x81\x94\x06n\xD96\x09H\x9A\xF8e\xD9<RX\x8F=v\x9C\x86\xBE+\xBF\x9FzR\x85E\xB8\xBCS/~Q\xCA\x82Z\x1F\x95\x9D0p!\xB4I\xB8\x18F\xFF\xAE\x12\xB1L>\xB3\x7FTsR\x9E\xAB\xFDu5\xE9\xBCU\xF2e\xAB\x1C\xD4\x11i\x8F\x5Cw\x08\xDD\xFB_p\xEF\xEA~\x97\xF6\xB7\xDA\xFF@\xCB;\x8B\x97\xAA6\x03[\xE1Oi\xFB\x91\x16fG6aC\xCC\xFA\x12\xF04\x98\x7F&\x8Ey\xF3\xC9\xF2\x96 \x1B\xB3\x9A\x1F\xFA\xFE;\xE2p`fZ\xD2\xA6\x03\xF63mh\xDE\x9B\x9EM\xFE\xA7\xF8L\xFD\x9D7\xEE\x8B\xCD\x0B\xE0\xBF\x8036\xC7\xE8\xF8\xFD\x10h\x96\x81\xD6w:O\xBC\xBC\xBE\x0A6O2{z\x96\xBF\xA9\xE3\xF5\xFD\x1B\xE5E\x8D\x9E');
INSERT INTO confidential.readings VALUES ('2', 'book', 'd04191a4f516205ba17ac46381dd58b406473b0f27d0b0a0dedd0fcc7262dd8d', 'x\x01\xED\x94\xBDJ\x03Q\x10\x85\x27q\x0DQ\x83\xC4h\x11\x7F\x8A\x94\x96*(\x82MR\xD8\xF9\x87\xBFeXt\xC1\x05\x93\x95d\xF5I,|\x00\x0BK\x9F@,}\x08k++\x11\x11\x11\xD7\xEF\xDCuEba-8a\xEE\xDC=\xF7\xDC\xD9{f\xEE\xA6\xB1\xB9\xB9\xBE7k\xE6\x99\xD9c\x92$cD\xCFr\x8C\x836dEF\xCF^\xC0K E~Z-0\x96\xA0\xDC\x12\xCF\xF1C|\x11W\x8EE\xB8S\xC42.v\xAE\x8F\x01[\x00\xCF\x13\x87\xF0\xFD#?l5\x8F\xC2V\x18\xDB!x\x15\xEC\x8B\xAF\xE4\xD8\xD5{\x92h\xFF~\xD0\xEEF\x9D\xE0@\xD8Y/W\x1B\xB1\xBB\x8C\xEB\xF2\x86\x8E{\xD3{\x0E%\xC3\xAE\xC1\x15u\xD6\x03?\x0E4\x7F\x00\x9B!\xD6p\xA5\xD4\x99\xCBV\x81S\xB6\x11\xA7B\xEA\xCD^\xE1\xE5Q_\xF8\xAC\x81\xDF\x8AN\xDA\xB1\xD9=\xF8\x05\xEB\xE7\xF81\xAEz\xB8<\xD5\x8AM\xC0\xAD\xDA8YJd\x1Bs\x95\xD5\xBB\x9F\xD83ML\xEBZ\x82U\xE4]\xD4o\xC9?\x0D\xFD8\x8C\xDA\xF3K\xAD(\x8E:`\xAAMsc\xA5\xB9\xBC\xB6\xB3\xDA\xDCm\xAC\xEC,o\xCD\x019{&\x8F\xD6stj\x80\xA8<\xC2R\xB9\x05\x9E<{\xE3\xD9#\xAA\xB4\xDD\xA0\x13\x06]3\xA0\xE4\xD2\xF1S\xFDu\xE6\xB2\xB4\xFFy\xCE5\xEAj\xA0\x93\xF5\xF6_z\xD5K\xD96.\x1D\xDAg6\x8CV\xCF)\x15\xA2[\xF4\xDD\xB2=\xDF\xB1l^\xCB&D\xED\xEB\xE5JOV\x19Q\xFB\xF1\xAC>z\xFE\xCD\xA4W\x1C\xD5^\xFD\xAE\x13kx\xAAW}\xA8\xA0W\xD5K{\xCD\x92;\xC7\xCB\xA7\x88+\x01X\xDD\x8D\xF6\xA3&\xFF\xDFDz\xBF\xFE\xF071\xC9\x9Dk\xB8\xBF\xC3\x0F\x97t\xEC\x03', 'x\x01\xDDV]o\xDB8\x10\xFC+\x04_\x9C\x00\x8A!\xC9\x92?\xF4\xDA\xBF\xD0\x97;#Pii\x19\xB3\x95D\x1DI\xD91\x8C\xFC\xF7\x9B\x95,\xA4w\xE7\xA2\xB8\xB6/wA\x02\x991\xB9;\xBB\x9C\x9D\xD1UVv\xE8\x82\x97\xC5U:R\xB5,\xD6Y$UUQ\x1F\x88W\xABH\xB6\xC6{\xD3\xBD\xC8\x22\x8E\xA46M \xC7\xDF`\xE1\xE83U\xE3\xB6$\x92U\xA3L\x8B8\xEB\xD5[$;\x1B\x08\x9F\xF7\xF2\xE3\x91DP\xA6\x11V\x8BEk\x83u\x0B\xD1\xAA\x8B8\x908;\xDB\xBDD\xC2[a\x820^\xE8F\xBD\xBCP-j;\x1C\x82\x1E\x9A\xD2t\xFD\x10\x0A\xE1\xEC\xD9\x8BpTA\x00jS\x0B\xC4\xE6\xE3\x8CV<LY\x97\x95?\x89\xC6t$\xD6\xF9\xE3R|\xB0\xCE\x01\x18\x0EQ+L\xC7O\xA4\x19\x5CEK\x19\xC9\x84\xB1\xAC\xB3)\xEE?B\x16c|\xD5\x09\xD5rc\xC4C\xC2\x11\x16\x8D\xF5~\x11\x09m\x9C\x07\xA4\xBBYQ\xEAE(G\xA2!\x1D\x84\x1D\x02\x27\xFB\xD4\x98\xD6\x84O\xA2R}\x8F\xDA\xA6\xDC\xAB9\x80\xF8\x8D\x94\xF3\xA8\xEB\xC4=-D\xBC\xDCd\x9B\x1D\xD28\xDB\x8A4Ns\x11\xEC\xF4|\xE0\x1Aj\x15\x94\xF0\x14\x16^\xF8^u\x8FK\xF9\x1C\xC9\xB1K\xE5Q\xF9\xA3,$m\xF3u\xAA\xB5Rj\xB5\xCET\x1A\xAF\xAB\xAC\xCE\x09\x7F\xD9\xEEPi}\xD0\x87L\xC5u\xB2\xD9mw\x1B\xB5\xAD\xEA\xEA\xA0\xB2X\xE5\x9B\xBA\xAA)N\xB7)\x10\xEB\xC6Z\xC7|\xC05\xF6\xCET\xE3\xCD_\xA5:\x19\x15\x8C\xED\x98(\x17F\x0D\x06\x8Ch\xB3<\x8Ds\xA0\xCE\xB6i$\x19\x16\xEF\xF0A\xB9 \x0B.a\x09\xA2P\x07\xC2\x8C\x0B\xAEo>\x91\xE3\x8B\xD7\xDE\xFA\xC1\x91,\xBA\xA1i\xC0\x1Bz\x0D\xE5\xFB?\x13>\xEC\xBF\x18\xEE\x1D\xF2\x01\xD1\x98\xBA\x9C.\x13\xF5\xDE\xE9\x0AJh\x94\x0F\xE5xG\xB7\xACi\xB6\xCE7\xF9*\xE3\xE7\x16\x84V\xAF%_\xE8\x9C\xD5\x19\xFFe\xFE<\xDE\x17\x97/\x27\x02\xE0\xE3>\x89\xF1\xB3\x8C\xD1\xEC\x99\xE4\xFB\x15\x16C7n\xBE\x0D\x03\xBDVD\xF5mau\xD9(\xF7B\x1EM\x98\x8FG\xB70\xF3\xF3\xF9\x0D\xF5\x8C#\xF1\x9F\xEC\xE9\xDFn\xF2\x17\xF4t\xCD\x1D\xFE\xC9\xA6\xCE\xCD\xFD\xBF?A\x1E\xB0g\x96JV\xDA\x89I\xE8\xA0\xE94A\xFF00WYSeZ\xD5`Rzk\xBA\x80\xD9\x80\x86P\xA9\xADk\x15\xA89\x8ES9\x8A\x9AD\xB8\x9E\x9C\xB153\x1E\xDB.,.G\x88,\xF1\xAC\xEF\xF7P{\xCD\xB3\x05\x95\x1D\xC3\x5Cx\xC1C\xF4\x8C}\xAD\xAD\x8D6\x9CSb\xCC7Oq\xF2\x14g\x1F\x93m\x91&\x05Fg\x93g\xF1n\xF3;N\x98\xDA\x97\xA6\xA6.\x18}\x91Ep\x03\xB1\x8D\xF4\xA4\xD8\x82$6@\xDEBCuy\xB8\x94\x9A\xCE\xA8\x01\xB8\xAA\x01\xF5t\x95aK\xE1\xF5\xD9\x84c\xC9\xB6\x00\x5C\xCC\x19?\x98\x00\x09\xD9_YO \xFC7\xA1\xBA\xAD\xCA\xA0\x0E\x0D\xF1\xFEr\xF4\xBA2\xD8\xF2@\xF8\x0Dg\xA2\x0E)+\xDB\x0C-dk\x92 O\x10c\x13\x80Nj\x18\x17C\x1A`\x87\xAC\x16\x13\x5C{\xF0\xE4Nc\xAD\xEBY\xC9\x27\xC5\x9EM\xE5!\x167\xCF\x8CD\x0C\xCF\x98,3\x82\xFA\xCF\x8E\xF9\x88\xB0\x8EZ\xAA9\x0D>C+\x86\x16]\xE1&\x5C\xDFp\x17\xDF(e\x82Z\x9ET3\x90\xE7B`\x86\x5C\x0CC\xFF\xAA\x92\x9Bv1\xF6\xF7j\xCE\xCAq\xB5\xDF\xAE&\x1E\x8Dq5\x19\xE3Q\x9D\x08Vx\xB3A\x9C\xFB%p\xEF\xF6\xFD.\xDA\xEF\xF6\xFE/h\xD9v\xF9\xBD@\x9B\x8E\xA9\xF0\xA3h\xDB\x1E\x9E_\x83&L\x88\xB1\xBF\x00<t\xE6\x8F\x81c\xCE<\x99\x5C\x004\xE6n\xBE\xF7\xF7\xDF!\xF6G\xC6\x8C\xF7\x0CS\x0B\xE63^2\xD8\xDB\x1D\x93\xFCG\xE13\xEA\xAF\xB8q\xBF\xD9,\x00?\x03\x9Cas\x8C\x9A_q<fY$\xBB8\x1E\x27>\xB9\xBD\xAEl\x9E\x92\xF4i\x95|\xA7\x8E\xE7\xB7?\x01\x98\xEAJ\x08');
INSERT INTO confidential.readings VALUES ('2', 'whole', '20fa7c0237e6faa6941feef9fa1e17e524df9e8997f247dcfed142804312055f', 'x\x01\xED\x94\xBDN\x02Q\x10\x85gq%\xA8\xC4 R\xA0\xB1\xA0\xB4\xF4\x87\xCE\x06\x0A:\xFC\x09\x8A6&\x9B\x8DP\x90\x80&\x82\xEF`ai\xE1#\x90\xD0\xF8\x04\xC6\xA71\x16V\xC6\x18c\x8C\xEBw\xEE\xBA\x16h\xA3\xB5\xB3\x99;w\xE6\x9E\xB9;gf\xB3\xD5Fc\xFB`\xD5\xCC7\xB3\xC7(\x8A\x0AX\xDF<\xD6i\x9B\xB1\x0C\xABo/\xC4\xB3D2<:\x15v\x88\xB6\xD0\xB2\x8B\x98]\x82)\xB2\xCF\xA1Byr\x90\xFB\xF7(\x92\x7F\xD4\x0D;\xBD\xA0\xA3\x14\xBB\x05\xBB\x84\xFD\xC2\x0A\x80\xDC\x10\x97\xD5\xFD\xADp\xD0\xD6\xFE\x81\xD8\x0A\xB6\x84\xEAJoByy09\x9BsoRef\xAF\xE0R\x96\xE6\xF1Q\xB3\xB0wrv<0\xBB#~\x85\x7F\x81\xEA\xE5\x87\xA8\xBB\xA7\x98\xB7E\xB0E[\xE0\x96,\xB7\x15\x1Ck\xBD\xFB\x89\x1C\xD5\x17s\xCE\x82\xCA\xD8$\xFE\xFAF\xD8\xEDbUw\xB0S\x0Fj[\xCD\xCD`\xBFZo\xD6v\xD7\x089y&W\xE7\x1E\x9D\x9B\xC2*W\xB1\x98b\x1A\xCF\xB77|uQu\xF6\xDB\xA7\x9Dv\xDF\x8CP4t\xF8\x98s\x85\xBD$\x9EG\x8AZ\xE6\x1DoU3>\x0Fq\xD4\xC4${\xE82\xAA<\xB3Y\xF8\xF9\x8E\x9D\x22\x09\xC6\x1D\xB1\xA4\x92\xCD\x0FV\x1C\x12Q\xDEx.c\xB0\xB8\x1B\x09\xEAwV|\x95\xA1~k\xC6\x15l\x09\x8D\xF9\xAA\xF7y\xF8\xAA{\xF1|9r5\x9C\x7F\x16r\xAD\x00Rq\xAB}\xEB\x89\xEEU?5\xF32*\xFF\xFF\x1B\xA5\x09\xC8\x1F\xBF\xD1\x11\xAD\xAF\xBA\xDF\xC5\x07\x03\xD4\xB0e', 'x\x01\xAD\x95\xDDn\xDB8\x10\x85_\x85\xE0\x8D\x13@1(Y\xF2\x8Fn\xF7\x15z\xD3\x1A\x81@\x89C\x9B[J\xD4\x92\x94\x1D\xC3\xC8\xBBw\x86\xB2\x91\x16uQlw\x81\x18\x96bj\xE6\x9B3gFW\xDE\xB9i\x88\x81\xD7W\xEEA*^\xAF\xCB\x8C\xCB\xAE\x831\x02\xDD\xAD2\xDE\x9B\x10\xCCp\xE0\xB5\xC8\xB866\x82\xA7_\xF0\xC6\xC3\xDF\xD0\xA5cy\xC6;+M\x8Fq\xD6\xAB\xF7\x8C\x0F.\x02^\xEF\xF9\xA7#\xB0(\x8DeN\xB3\x85\xB4v\xC1zya-\xB0\xB3w\xC3!c\xC11\x13\x99\x09L[y8\x80b\xCAMm\xD4\x93m\xCC0N\xB1f\xDE\x9D\x03\x8BG\x19\x19\x82Z\xC502=N\xAC\xECi\xCE\xB9\xEC\xC2\x89Y3\x00[W\xCFK\xF6\x97\xF3\x1E\xB1\xF0!\xE8\x99\x19\xE8\x1B\xD3L\xBE\x83%\xCFxN$\xEBr\x8E\xFBS\xC8:\xC5\x97\x03\x93=\xC9\xC2\x9Er\x8A\xB0\xB0.\x84E\xC6\xB4\xF1\x01\x91\x1Ef\xC5B/Lz`\x16tdn\x8A\x94\xEC3H\x1F\x10\xFCD\x92\xD5L,7\xE5f\x87q\xBC\xEBY!\x8A\x8AE7\x7F?\x11\xA4\x92Q\xB2\x00q\x11X\x18\xE5\xF0\xBC\xE4\xAF\x19O24G\x19\x8E\xBC\xE6\xB0\xAD\xD6\x85\xD6R\xCA\xD5\xBA\x94\x85Xw\xA5\xAA\x00?\xE5\xAE\xED\xB4nu[J\xA1\xF2\xCDn\xBB\xDB\xC8m\xA7\xBAV\x96BV\x1B\xD5)\x10\xC5\xB6@$m\x9D\xF3\xD4n\xEC\xD2\xE8M\x97\x1A{\xE5\xD8\x1A\xB2\xC0\x85\x80\xB1\xB7\x09\xB4\xAC\x0AQ!p\xB9-2NDt\x22D\xE9#\xAF\x89~\x89\x16\x80\x01\xAD\x90n\xA8\xB4\xFB\x13\x15\xFE\xF06\xBA0y\xE0\xF50Y\x8B\x8E\x80\xB7\xD8|\xFC3\xA7\x87\xC3W3\x8E\xC9K\x08\x93R7s\xA3\xB0\xD4\x07\x82 \xBD\x95!6I\xFF\xC7Y{\xF9\xD6P\xB3\xEEY\xBD\x09_\xEF\xD7\xD6\xF4\x86\x8CN<\xEF\x98\xF0\xEE4\xB2)\x95\x9F\xC4\xD6\x80\xE6\xC1\x92\xAE\x5CAgz\x89\xAA\xF0\xD1\x99!br\xEC\x0F4\xDA\xF9^\xA2\x00\x89\xB7I\x8E\xE0$%x\xE3\x14F\xDF\xE3\xB1\x0B\xC5:\xA2C\x81\xC4\xDC\xEFqP4\xC1\xA3ES\x98\x0B\xDD\x10\xE5+\x9E\xEB\x9D2\xDAPN\x8E:n^D\xFE\x22\xCAO\xF9\xB6.\xF2Z`#\xAAR\xEC6_\xF0\x09\xA3Bc\x14\x0C\xD1\xE8\x0B\xAF\xA3\x9F\x80&p\x04IEq<\x80\xD6\x89\x16T\xD3^\x1A\x0D\xE7\xB9\xC5\xDD\x84\xF5\x0C\x9D\xA1i\xA4\x96\x9FM<64S\xC8%0{\x98L\xC4\x1E\xED\xAF\xD40\x9C\x1A\x19\x8D\xC3>\xDF\xEE\x9A([\x0Bt\xBEIk\xA2\x89\xAEi\x01\xFF\xE2\x19`\xC0\x94\x9D\xB3S\x8F\xE7\xE7\x1E\x07@\xA3\x9B\x88t\x5C\xE3\xCC\x13\xD2\x84\x9B\x84\xDA1\xE3\xBA6\x80?\xA5Z\xD7\xAB\xDB\x1C\xCD\xD3p\x9F\xC8\x27\xC1n\xEB&c\x02\x07n\xDE6\x19\xCBq\xE2\xE7e\xF3\x8Ca=\xF4\xA0(\x0D^K\x7F\x98zT\x85D\xB8\xBEc/~Q\xCA\x8C\xDA\x9C\xA4\x9D P!\xB8I\xA8\x18B\xFF\xAE\x12>O>\xB1\x7FTs\x96\x9E\xAA\xFDu5\x22m\x95\xD5\xBCU\x8E\xF2\x04\xB8Gn;\x04\x9F\xFB_p\x1F\xEA\xFE\x90\xF6\xB7\xDA\xFF@K;\x8B\x96\xAA6\x03Y\xE1Oi\xFB\x11\x17\xA6B\x9B\x90!\x92\xBE\x08<\x0D\xE6\x9F\x89b\xDE}2\xBF%\xD0\xC6\xA4\xE6\x87\xBE\xFF\x8E8\x1C\x89\x19\x97\xB4Q\x8C\xFC\x8C\x1B\x9A\xF6\xA6\x27\x93\xFF)>Q\x7F\xE7\x8D\xC7b\xD3\x02\xF8/\xE0\x84M1\x14\xBD\x1F\x02\xCE2\xCBwB\xA4\x89\xCFo\xAF\x82\xCDK^\xBC\xAC\xF2\xDF\xD4\xF1\xFA\xFE\x0DyO\x8E\xB4');
INSERT INTO confidential.readings VALUES ('4', 'book', 'd04191a4f516205ba17ac46381dd58b406473b0f27d0b0a0dedd0fcc7262dd8d', 'x\x01\xED\x94\xBDJ\x03Q\x10\x85\x27q\x0DQ\x83\xC4h\x11\x7F\x8A\x94\x96*(\x82MR\xD8\xF9\x87\xBFeXt\xC1\x05\x93\x95d\xF5I,|\x00\x0BK\x9F@,}\x08k++\x11\x11\x11\xD7\xEF\xDCuEba-8a\xEE\xDC=\xF7\xDC\xD9{f\xEE\xA6\xB1\xB9\xB9\xBE7k\xE6\x99\xD9c\x92$cD\xCFr\x8C\x836dEF\xCF^\xC0K E~Z-0\x96\xA0\xDC\x12\xCF\xF1C|\x11W\x8EE\xB8S\xC42.v\xAE\x8F\x01[\x00\xCF\x13\x87\xF0\xFD#?l5\x8F\xC2V\x18\xDB!x\x15\xEC\x8B\xAF\xE4\xD8\xD5{\x92h\xFF~\xD0\xEEF\x9D\xE0@\xD8Y/W\x1B\xB1\xBB\x8C\xEB\xF2\x86\x8E{\xD3{\x0E%\xC3\xAE\xC1\x15u\xD6\x03?\x0E4\x7F\x00\x9B!\xD6p\xA5\xD4\x99\xCBV\x81S\xB6\x11\xA7B\xEA\xCD^\xE1\xE5Q_\xF8\xAC\x81\xDF\x8AN\xDA\xB1\xD9=\xF8\x05\xEB\xE7\xF81\xAEz\xB8<\xD5\x8AM\xC0\xAD\xDA8YJd\x1Bs\x95\xD5\xBB\x9F\xD83ML\xEBZ\x82U\xE4]\xD4o\xC9?\x0D\xFD8\x8C\xDA\xF3K\xAD(\x8E:`\xAAMsc\xA5\xB9\xBC\xB6\xB3\xDA\xDCm\xAC\xEC,o\xCD\x019{&\x8F\xD6stj\x80\xA8<\xC2R\xB9\x05\x9E<{\xE3\xD9#\xAA\xB4\xDD\xA0\x13\x06]3\xA0\xE4\xD2\xF1S\xFDu\xE6\xB2\xB4\xFFy\xCE5\xEAj\xA0\x93\xF5\xF6_z\xD5K\xD96.\x1D\xDAg6\x8CV\xCF)\x15\xA2[\xF4\xDD\xB2=\xDF\xB1l^\xCB&D\xED\xEB\xE5JOV\x19Q\xFB\xF1\xAC>z\xFE\xCD\xA4W\x1C\xD5^\xFD\xAE\x13kx\xAAW}\xA8\xA0W\xD5K{\xCD\x92;\xC7\xCB\xA7\x88+\x01X\xDD\x8D\xF6\xA3&\xFF\xDFDz\xBF\xFE\xF071\xC9\x9Dk\xB8\xBF\xC3\x0F\x97t\xEC\x03', 'x\x01\xDDV\xD1n\xDB8\x10\xFC\x15\x82/I\x00\xC5\x90d\xC9r\xF4\xDA_\xE8\xCB\x9D\x11\xA8\xB4\xB4\x8C\xD9J\xA2\x8E\xA4\xEC\x18F\xFE\xFDf%\x0B\xE9\xDD\xB9(\xAE\xED\xCB]\x90@fL\xEE\xCE.ggt\x91\xB5\x1D\xFB\xE0ey\x91\x8ET#\xCBM\x16IU\xD74\x04\xE2\xD5:\x92\x9D\xF1\xDE\xF4/\xB2\x8C#\xA9M\x1B\xC8\xF17X8\xFAL\xF5\xB4-\x89d\xDD*\xD3!\xCEf\xFD\x16\xC9\xDE\x06\xC2\xE7\x9D\xFCx \x11\x94i\x85\xD5\xE2\xAE\xB3\xC1\xBA;\xD1\xA9\xB3\xD8\x9389\xDB\xBFD\xC2[a\x820^\xE8V\xBD\xBCP#\x1A;\xEE\x83\x1E\xDB\xCA\xF4\xC3\x18J\xE1\xEC\xC9\x8BpPA\x00j\xDB\x08\xC4\xE6\xE3\x8CV\xDC\xCFYW\xB5?\x8A\xD6\xF4$6\xF9\xC3J|\xB0\xCE\x01\x18\x0EQ\x27L\xCFO\xA4\x19]M+\x19\xC9\x84\xB1l\xB29\xEE?B\x96S|\xD5\x0B\xD5qc\xC4}\xC2\x11\xEEZ\xEB\xFD]$\xB4q\x1E\x90nfE\xA9g\xA1\x1C\x89\x96t\x10v\x0C\x9C\xECSk:\x13>\x89Z\x0D\x03j\x9Bs\xAF\x97\x00\xE27R\xCE\xA3\xAE#\xF7\xB4\x14\xF1\xAA\xC8\x8A\x27\xA4q\xB6\x13i\x9C\xE6\x22\xD8\xF9y\xCF54*(\xE1)\xDCy\xE1\x07\xD5?\xAC\xE4s$\xA7.U\x07\xE5\x0F\xB2\x94\xB4\xCD7\xA9\xD6J\xA9\xF5&Si\xBC\xA9\xB3&\x27\xFCeO\xFBZ\xEB\xBD\xDEg*n\x92\xE2i\xFBT\xA8m\xDD\xD4{\x95\xC5*/\x9A\xBA\xA18\xDD\xA6@\xAC[k\x1D\xF3\x01\xD788SO7\x7F\x91\xEAhT0\xB6g\xA2\x9C\x195\x180\xA1\xCD\xF24\xCE\x81:\xDB\xA6\x91dX\xBC\xC3\x07\xE5\x82,\xB9\x84\x15\x88B=\x083-\xB8\xBE\xE5D\x8E/^\x07\xEBGG\xB2\xEC\xC7\xB6\x05o\xE85T\xEF\xFFL\xF8\xB0\xFFb\xB8w\xC8\x07DS\xEAj\xBEL\xD4{\xA3+(\xA1U>T\xD3\x1D]\xB3\xA6\xD9&/\xF2u\xC6\xCF-\x08\xAD^+\xBE\xD0%\xAB3\xFE\xCB\xF2y\xBA/._\xCE\x04\xC0\xC7]\x12\xE3g\x15\xA3\xD9\x0B\xC9wk,\xC6~\xDA|\x1D\x06z\xAD\x89\x9A\xEB\xC2\xEA\xAAU\xEE\x85<\x9A\xB0\x1C\x8F\xAEa\x96\xE7\xF3\x1B\xEA\x99F\xE2?\xD9\xD3\xBF\xDD\xE4/\xE8\xE9\x86;\xFC\x93M]\x9A\xFB\x7F\x7F\x82<`\xCF\x22\x95\xAC\xB43\x93\xD0A\xD3k\x82\xFEa`.\xB2\xA1\xDAt\xAA\xC5\xA4\x0C\xD6\xF4\x01\xB3\x01\x0D\xA1J[\xD7)Ps\x1A\xA7j\x125\x89p\x039c\x1Bf<\xB6\x9DY\x5C\x0E\x10Y\xE2Y\xDF\xED\xA0\xF6\x9Ag\x0B*;\x859\xF3\x82\x87\xE8\x19\xFB:\xDB\x18m8\xA7\xC4\x98\x17\x8Fq\xF2\x18g\x1F\x93m\x99&e\xB2]\x15\xEBm^\x14\xBF\xE3\x84i|e\x1A\xEA\x83\xD1gY\x067\x12\xDB\xC8@\x8A-Hb\x03\xE4-\xB4\xD4T\xFBs\xA5\xE9\x84\x1A\x80\xAB\x1EQO_\x1B\xB6\x14^\x9FL8Tl\x0B\xC0\xC5\x9C\xF1\xA3\x09\x90\x90\xDD\x85\xF5\x04\xC2\x7F\x15\xAA\xEB\xAA\x0Aj\xDF\x12\xEF\xAF&\xAF\xAB\x82\xAD\xF6\x84\xDFp\x22\xEA\x91\xB2\xB6\xED\xD8A\xB6f\x09\xF2\x0416\x01\xE8\xA4\x86q1\xA4\x11v\xC8j1\xC3\xB5{O\xEE8\xD5\xBAY\x94|V\xEC\xC5T\xEEcq\xF5\xCCH\xC4\xF0\x8C\xD92#\xA8\xFF\xE2\x98\x0F\x08\xEB\xA8\xA3\x86\xD3\xE03\xB4b\xEC\xD0\x15n\xC2\xE5\x0Dw\xF1\x8DRf\xA8\xD5Q\xB5#y.\x04f\xC8\xC50\xF4\xAF*\xB9j\x17c\x7F\xAF\xE6\xA4\x1CW\xFB\xEDj\xE2\xC9\x18\xD7\xB31\x1E\xD4\x91`\x85W\x1B\xC4\xB9_\x02\xF7f\xDFo\xA2\xFDn\xEF\xFF\x82\x96m\x97\xDF\x0B\xB4\xE9\x99\x0A?\x8A\xB6\x1B\xE0\xF9\x0Dh\xC2\x84\x98\xFA\x0B\xC0co\xFE\x189\xE6\xC2\x93\xD9\x05@c\xEE\xE6{\x7F\xFF\x1Db\x7F`\xCCx\xCF0\x8D`>\xE3%\x83\xBD\xDD1\xC9\x7F\x14>\xA3\xFE\x8A\x1B\xB7\x9B\xCD\x02\xF03\xC0\x196\xC7h\xF8\x15\xC7c\x96E\xF2\x14\xC7\xD3\xC4\x27\xD7\xD7\x95\xE21I\x1F\xD7\xC9w\xEAx~\xFB\x13\xD22J\x16');
INSERT INTO confidential.readings VALUES ('4', 'whole', '20fa7c0237e6faa6941feef9fa1e17e524df9e8997f247dcfed142804312055f', 'x\x01\xED\x94\xBDN\x02Q\x10\x85gq%\xA8\xC4 R\xA0\xB1\xA0\xB4\xF4\x87\xCE\x06\x0A:\xFC\x09\x8A6&\x9B\x8DP\x90\x80&\x82\xEF`ai\xE1#\x90\xD0\xF8\x04\xC6\xA71\x16V\xC6\x18c\x8C\xEBw\xEE\xBA\x16h\xA3\xB5\xB3\x99;w\xE6\x9E\xB9;gf\xB3\xD5Fc\xFB`\xD5\xCC7\xB3\xC7(\x8A\x0AX\xDF<\xD6i\x9B\xB1\x0C\xABo/\xC4\xB3D2<:\x15v\x88\xB6\xD0\xB2\x8B\x98]\x82)\xB2\xCF\xA1Byr\x90\xFB\xF7(\x92\x7F\xD4\x0D;\xBD\xA0\xA3\x14\xBB\x05\xBB\x84\xFD\xC2\x0A\x80\xDC\x10\x97\xD5\xFD\xADp\xD0\xD6\xFE\x81\xD8\x0A\xB6\x84\xEAJoByy09\x9BsoRef\xAF\xE0R\x96\xE6\xF1Q\xB3\xB0wrv<0\xBB#~\x85\x7F\x81\xEA\xE5\x87\xA8\xBB\xA7\x98\xB7E\xB0E[\xE0\x96,\xB7\x15\x1Ck\xBD\xFB\x89\x1C\xD5\x17s\xCE\x82\xCA\xD8$\xFE\xFAF\xD8\xEDbUw\xB0S\x0Fj[\xCD\xCD`\xBFZo\xD6v\xD7\x089y&W\xE7\x1E\x9D\x9B\xC2*W\xB1\x98b\x1A\xCF\xB77|uQu\xF6\xDB\xA7\x9Dv\xDF\x8CP4t\xF8\x98s\x85\xBD$\x9EG\x8AZ\xE6\x1DoU3>\x0Fq\xD4\xC4${\xE82\xAA<\xB3Y\xF8\xF9\x8E\x9D\x22\x09\xC6\x1D\xB1\xA4\x92\xCD\x0FV\x1C\x12Q\xDEx.c\xB0\xB8\x1B\x09\xEAwV|\x95\xA1~k\xC6\x15l\x09\x8D\xF9\xAA\xF7y\xF8\xAA{\xF1|9r5\x9C\x7F\x16r\xAD\x00Rq\xAB}\xEB\x89\xEEU?5\xF32*\xFF\xFF\x1B\xA5\x09\xC8\x1F\xBF\xD1\x11\xAD\xAF\xBA\xDF\xC5\x07\x03\xD4\xB0e', 'x\x01\xAD\x95\xD1\x8E\xDA:\x10\x86_e\xE4\x1Bv\xA5,JB \x90\xDB\xF3\x0A\xBDi\xD1*r\xE21\xF8\xD4\x89sl\x07\x16\xA1}\xF7\xCE$\xA0mU\xAA\xEA\xF4\x1Ci\x11\xC9\xE2\xCC|\xF3\xCF?\x93\xABh\xDD\xD8\xC7 \xAA\xAB\xF0(\x95\xA86E\x22d\xDB\xE2\x10\x91\xEFV\x89\xE8L\x08\xA6?\x88*M\x8466\xA2\xE7_\xE8\xC6\xE3\xDF\xD8N\xC7\xB2D\xB4V\x9A\x8E\xE2lV\xEF\x89\xE8]D\xBA\xDE\x8BOG\x84(\x8D\x05\xA7a!\xAD]@\x27/\xD0 \x9C\xBD\xEB\x0F\x09\x04\x07&\x82\x09\xA0\xAD<\x1CP\x81rc\x13\xF5hk\xD3\x0Fc\xAC\xC0\xBBs\x80x\x94\x11\x08\xD4*\xA0\xC8\xFC8\xB3\xC2\xD3\x9Cs\xD9\x86\x13X\xD3#l\xD6\xCFK\xF8\xCByOX\xF4\x10v`z\xFE\xA64\xA3oq)\x12\x911\xC9\xA6\x98\xE3\xFE\x14\xB2\x9A\xE2\xCB\x1Ed\xC7\xB2\xC0S\xC6\x11\x16\xD6\x85\xB0H@\x1B\x1F\x08\xE9aV*\xF4\x02\xD2#X\xD4\x11\xDC\x189\xD9g\x94>\x10\xF8\x89%\xAB ]\x96E\xB9\xA38\xDEu\x90\xA7\xF9\x1A\xA2\x9B\xBF\x9F\x18R\xC9(!`\x5C\x04\x08\x83\xEC\x9F\x97\xE25\x11\x93\x0C\xF5Q\x86\xA3\xA8\x04n\xD7\x9B\x5Ck)\xE5jS\xC8<\xDD\xB4\x85Z#}\x8A]\xD3j\xDD\xE8\xA6\x90\xA9\xCA\xCA\xDDvW\xCAm\xAB\xDAF\x16\xA9\x5C\x97\xAAU\x98\xE6\xDB\x9C\x90\xB4u\xCEs\xBB\xA9K\x837\xED\xD4\xD8\xAB\xA0\xD6\xB0\x05.\x0CL\xBD\x9D@\x8Bu\x9E\xAE\x09\xB8\xD8\xE6\x89`\x22>\x11\xA2\xF4QTL\xBF$\x0B`OV\x98n\xB8\xB4\xFB\x13k\xFA\xE1mpa\xF4(\xAA~\xB4\x96\x1C\x81o\xB1\xFE\xF8g\xC6\x0F\x87\xAFf\x18&/\x11\xCC\x94\xBA\x9E\x1BE\xA5>\x10\x84\xE8\xAD\x0C\xB1\x9E\xF4\x7F\x9C\xB5\x93o57\xEB\x9E\xD5\x9B\xF0\xF5~mMg\xD8\xE8\xCC\xF3N\x09\xEFNc\x9Br\xF9\x93\xD8\x1A\xC9<T\xD2U(lM\x27I\x1518\xD3GJN\xFD\xC1Z;\xDFI\x12`\xE2\xAD\x27G\x08\x96\x12\xBDq\x8A\xA2\xEF\xE9\xD8\x85c\x1D\xC9\xA1\xC8b\xEE\xF74(\x9A\xE1\xC9\xA2S\x98\x0B\xDF0\xE5+\x9D\xEB\x9C2\xDApNA:\x96/i\xF6\x92\x16\x9F\xB2m\x95gU\xB6]\x96\xAB\xED\xBA,\xBF\xD0\x13F\x85\xDA(\xEC\xA3\xD1\x17QE?\x22O\xE0\x80\x92\x8B\x12t\x80\xAC\x13-\xAA\xBA\xB9\xD4\x1A\xCFs\x8B\xDB\x91\xEA\xE9[\xC3\xD3\xC8-?\x9Bx\xACy\xA6\x88+\xA5\xECa4\x91z\xB4\xBFr\xC3hjd4\x8E\xFA|\xBB\xAB\xA3l,\xF2\xF9zZ\x13utu\x83\xF4\x17\xCF\x88=\xA5l\x9D\x1D;:?\xF78 \x19\xDDD\xA2\x13\x9Af\x9E\x91F\xDA$\xDC\x8E\x19\xD75\x01\xFDi\xAAu\xB3\xBA\xCD\xD1<\x0D\xF7\x89|J\xE1\xB6n\x12Hi\xE0\xE6m\x93@F\x13?/\x9Bg\x0A\xEB\xB1C\xC5i\xE8Z\xFA\xC3\xD8\x91*,\xC2\xF5\x9Dz\xF1\x8BRf\xD4\xFA$\xED\x88\x81\x0B\xA1M\xC2\xC50\xFAw\x95\x88y\xF2\x99\xFD\xA3\x9A\xB3\xF4\x5C\xED\xAF\xABI\xA7\xAD\xB2\x9A\xB7\xCAQ\x9E\x90\xF6\xC8m\x87\xD0s\xFF\x0B\xEEC\xDD\x1F\xD2\xFEV\xFB\x1Fhyg\xF1R\xD5\xA6g+\xFC)m7\xD0\xC2Td\x136\xC4\xA4/\x01\x8F\xBD\xF9g\xE4\x98w\x9F\xCCo\x09\xB21\xAB\xF9\xA1\xEF\xBF#\x0EGf\xA6%m\x14\xB0\x9FiC\xF3\xDE\xF4l\xF2?\xC5g\xEA\xEF\xBC\xF1Xl^\x00\xFF\x05\x9C\xB19\x86\xE2\xF7C\xA0Y\x86l\x97\xA6\xD3\xC4g\xB7WA\xF9\x92\xE5/\xAB\xEC7u\xBC\xBE\x7F\x03\xB2\x97\x8E\xC2');
CREATE TABLE confidential.rejected_rows(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, file VARCHAR, line BIGINT, reason VARCHAR, column_name VARCHAR, "value" VARCHAR);
INSERT INTO confidential.rejected_rows VALUES ('1', 'book', 'claims.csv', '66', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('1', 'whole', 'claims.csv', '66', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('2', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('2', 'whole', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('3', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('3', 'whole', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('4', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('4', 'whole', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
CREATE TABLE confidential.snapshots(stamp VARCHAR NOT NULL);
INSERT INTO confidential.snapshots VALUES ('13381632 1799086877965659971 a9ad85e36b08573a');
INSERT INTO confidential.snapshots VALUES ('13381632 1799086886269659913 a9ad85e36b08573a');
CREATE TABLE history.changes(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR, change VARCHAR NOT NULL, detail VARCHAR, since_run INTEGER, cause VARCHAR, price_move DOUBLE);
INSERT INTO history.changes VALUES ('2', 'book', 'cyber', 'vanished', NULL, '1', 'claims', NULL);
CREATE TABLE history.credibility(result_id BIGINT NOT NULL, group_name VARCHAR NOT NULL, prior_source VARCHAR NOT NULL, members BIGINT, centre DOUBLE, spread DOUBLE, p_same DOUBLE);
INSERT INTO history.credibility VALUES ('2', 'all', 'none', '1', NULL, NULL, NULL);
INSERT INTO history.credibility VALUES ('4', 'all', 'none', '1', NULL, NULL, NULL);
INSERT INTO history.credibility VALUES ('6', 'all', 'none', '1', NULL, NULL, NULL);
INSERT INTO history.credibility VALUES ('9', 'all', 'none', '1', NULL, NULL, NULL);
INSERT INTO history.credibility VALUES ('10', 'all', 'none', '1', NULL, NULL, NULL);
CREATE TABLE history.dataset_failures(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, status VARCHAR NOT NULL, "error" VARCHAR NOT NULL);
INSERT INTO history.dataset_failures VALUES ('3', 'book', 'failed', 'Data set ''book'': It failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.');
INSERT INTO history.dataset_failures VALUES ('3', 'whole', 'failed', 'Data set ''whole'': It failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.');
CREATE TABLE history.developed_years(result_id BIGINT NOT NULL, "year" INTEGER NOT NULL, reported_count BIGINT NOT NULL, open_count BIGINT NOT NULL, reported_cost DOUBLE NOT NULL, developed_count DOUBLE NOT NULL, developed_cost DOUBLE NOT NULL, developed_cost_lower DOUBLE, developed_cost_upper DOUBLE);
INSERT INTO history.developed_years VALUES ('2', '2025', '3', '3', '8118.48', '3.0', '8930.328', NULL, NULL);
INSERT INTO history.developed_years VALUES ('4', '2025', '1', '1', '1234.56', '1.0', '1358.016', NULL, NULL);
INSERT INTO history.developed_years VALUES ('6', '2025', '60', '60', '121014.6', '60.0', '132116.06000000003', NULL, NULL);
INSERT INTO history.developed_years VALUES ('9', '2025', '3', '3', '8118.48', '3.0', '8930.328', NULL, NULL);
INSERT INTO history.developed_years VALUES ('10', '2025', '60', '60', '121014.6', '60.0', '132116.06000000003', NULL, NULL);
CREATE TABLE history.exceedances(release_id BIGINT NOT NULL, exceedance DOUBLE NOT NULL);
INSERT INTO history.exceedances VALUES ('1', '207.01502511939063');
INSERT INTO history.exceedances VALUES ('1', '1442.3769949747245');
INSERT INTO history.exceedances VALUES ('1', '2250.73855045186');
INSERT INTO history.exceedances VALUES ('1', '2419.5579808046905');
INSERT INTO history.exceedances VALUES ('1', '11135.81457030532');
INSERT INTO history.exceedances VALUES ('2', '88.59083599324876');
INSERT INTO history.exceedances VALUES ('2', '120.31326271991723');
INSERT INTO history.exceedances VALUES ('2', '208.2899072351143');
INSERT INTO history.exceedances VALUES ('2', '285.5757520869864');
INSERT INTO history.exceedances VALUES ('2', '2944.847264482374');
INSERT INTO history.exceedances VALUES ('3', '70.57975479968303');
INSERT INTO history.exceedances VALUES ('3', '125.98353890008242');
INSERT INTO history.exceedances VALUES ('3', '137.16349132075732');
INSERT INTO history.exceedances VALUES ('3', '972.1259081778596');
INSERT INTO history.exceedances VALUES ('3', '1203.4893144656025');
INSERT INTO history.exceedances VALUES ('4', '45.98871055575715');
INSERT INTO history.exceedances VALUES ('4', '137.64922525825895');
INSERT INTO history.exceedances VALUES ('4', '428.0657813539163');
INSERT INTO history.exceedances VALUES ('4', '601.3979840573226');
INSERT INTO history.exceedances VALUES ('4', '14004.028601035207');
INSERT INTO history.exceedances VALUES ('5', '367.0814491462621');
INSERT INTO history.exceedances VALUES ('5', '721.8043284866181');
INSERT INTO history.exceedances VALUES ('5', '2440.2772251259203');
INSERT INTO history.exceedances VALUES ('5', '2464.12627916032');
INSERT INTO history.exceedances VALUES ('5', '3646.118373789196');
CREATE TABLE history.formats(format INTEGER NOT NULL, applied_at TIMESTAMP NOT NULL);
INSERT INTO history.formats VALUES ('1', '2027-01-04 18:20:56.970682');
INSERT INTO history.formats VALUES ('2', '2027-01-04 18:20:56.984562');
INSERT INTO history.formats VALUES ('3', '2027-01-04 18:20:56.99148');
INSERT INTO history.formats VALUES ('4', '2027-01-04 18:20:57.018267');
CREATE TABLE history.inputs(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, input_hash VARCHAR NOT NULL, rows_read BIGINT NOT NULL, rows_accepted BIGINT NOT NULL, rows_missing BIGINT NOT NULL, rows_filtered BIGINT NOT NULL, rows_rejected BIGINT NOT NULL, claims BIGINT NOT NULL, notes VARCHAR[] NOT NULL, source_changed_at TIMESTAMP, delta_versions VARCHAR, settings_hash VARCHAR);
INSERT INTO history.inputs VALUES ('1', 'book', 'b5ddab2f81321146f1190458acc09f0186a8eae3c667efa6155e12427b8f1faa', '65', '64', '0', '0', '1', '64', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 66). Correct them in the source.'', ''1 of 65 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 66). They are left out.'', ''`limit` capped 1 of 64 claims. Years covered: 0.7479, from 2025 to 2025 (the data set\''s span).'']', '2027-01-04 18:20:52.865952', NULL, 'c9ac886cc8eb8866');
INSERT INTO history.inputs VALUES ('1', 'whole', 'b5ddab2f81321146f1190458acc09f0186a8eae3c667efa6155e12427b8f1faa', '65', '64', '0', '0', '1', '64', '[''The tail of \''all\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 66). Correct them in the source.'', ''1 of 65 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 66). They are left out.'', ''Years covered: 0.7479, from 2025 to 2025 (the data set\''s span).'']', '2027-01-04 18:20:52.865952', NULL, '757ca089834752f7');
INSERT INTO history.inputs VALUES ('2', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''`limit` capped 1 of 63 claims. Years covered: 0.7479, from 2025 to 2025 (the data set\''s span).'']', '2027-01-04 18:21:00.754097', NULL, 'c9ac886cc8eb8866');
INSERT INTO history.inputs VALUES ('2', 'whole', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''all\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''Years covered: 0.7479, from 2025 to 2025 (the data set\''s span).'']', '2027-01-04 18:21:00.754097', NULL, '757ca089834752f7');
INSERT INTO history.inputs VALUES ('3', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''`limit` capped 1 of 63 claims. Years covered: 0.7479, from 2025 to 2025 (the data set\''s span).'']', '2027-01-04 18:21:09.719277', NULL, 'c9ac886cc8eb8866');
INSERT INTO history.inputs VALUES ('3', 'whole', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''all\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''Years covered: 0.7479, from 2025 to 2025 (the data set\''s span).'']', '2027-01-04 18:21:09.719277', NULL, '757ca089834752f7');
INSERT INTO history.inputs VALUES ('4', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''`limit` capped 1 of 63 claims. Years covered: 0.7479, from 2025 to 2025 (the data set\''s span).'']', '2027-01-04 18:21:18.738577', NULL, 'c9ac886cc8eb8866');
INSERT INTO history.inputs VALUES ('4', 'whole', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''all\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''Years covered: 0.7479, from 2025 to 2025 (the data set\''s span).'']', '2027-01-04 18:21:18.738577', NULL, '757ca089834752f7');
CREATE TABLE history.intervals(result_id BIGINT NOT NULL, k BIGINT NOT NULL, threshold DOUBLE, origin VARCHAR, recommended BOOLEAN NOT NULL, headline BOOLEAN NOT NULL, "method" VARCHAR NOT NULL, "level" DOUBLE NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, gamma DOUBLE, gamma_lower DOUBLE, gamma_upper DOUBLE, hill DOUBLE, weight DOUBLE, rgpd_gamma DOUBLE, rgpd_delta DOUBLE, rgpd_tau DOUBLE, rho DOUBLE, w2_gpd DOUBLE, w2_rgpd DOUBLE, engine VARCHAR, draws BIGINT, n_censored BIGINT, gamma0 DOUBLE, p_two_sided DOUBLE, p_less DOUBLE, flags VARCHAR[], gpd_threshold DOUBLE, gpd_gamma DOUBLE, gpd_scale DOUBLE, gpd_p DOUBLE, group_gamma DOUBLE, credibility_weight DOUBLE);
INSERT INTO history.intervals VALUES ('5', '11', '2624.589', 'c0=3', 'true', 'false', 'censored', '0.95', 'ok', NULL, '0.6497933576852469', '0.36629872908704664', '1.2638331556492879', '0.6497933576852469', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'closed_form', NULL, '1', '1.0', '0.18246270997519587', '0.09123135498759793', '[doubtful_input, no_group, stated_factors, censored]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('5', '11', '2624.589', 'c0=3', 'false', 'false', 'robust', '0.95', 'ok', NULL, '0.5048392719734045', '-0.5066233990566035', '2.2538553448582723', '0.6497933576852469', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.26435287123082096', '0.13217643561541048', '[doubtful_input, no_group, stated_factors, censored]', '2624.589', '0.1924232063769994', '2401.741370084787', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('5', '30', '1494.8890000000001', 'free_scale', 'false', 'false', 'censored', '0.95', 'ok', NULL, '0.6023961828805616', '0.42547591715816907', '0.8809213480743532', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'closed_form', NULL, '1', '1.0', '0.01066035756498897', '0.005330178782494485', '[doubtful_input, no_group, stated_factors, censored, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('5', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.5475423545938111', '0.14161344659968392', '1.4243628593240867', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.20485421712494856', '0.10242710856247428', '[doubtful_input, no_group, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('6', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.5475423545938111', '0.14161344659968392', '1.4243628593240867', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.20485421712494856', '0.10242710856247428', '[doubtful_input, no_group, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '12', '2385.99', 'c0=3', 'true', 'false', 'ptb', '0.95', 'ok', NULL, '0.6100869614266964', '0.3668063951426024', '1.1301375229385413', '0.6100869614266964', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.11001571131160405', '0.055007855655802025', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '12', '2385.99', 'c0=3', 'false', 'false', 'robust', '0.95', 'ok', NULL, '0.2940028776630028', '-0.6547700441590216', '1.077423551780228', '0.6100869614266964', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.05895147585323035', '0.029475737926615175', '[doubtful_input]', '2385.99', '-0.19576518359765108', '2897.86667055959', '0.9896061676265168', NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '12', '2385.99', 'c0=3', 'true', 'false', 'rptb', '0.95', 'ok', NULL, '0.37223333768051575', '0.24020507495796803', '0.8989554390217552', '0.6100869614266964', '0.24514085318871678', '0.39655652492735266', '-0.42706087299868745', '-1.6391105911548853', '-1.0', '0.0774799737447358', '0.025161656911832236', 'analytic', NULL, '0', '1.0', '0.0270022581671326', '0.0135011290835663', '[doubtful_input, rgpd_clipped]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '32', '1358.99', 'free_scale', 'false', 'false', 'ptb', '0.95', 'ok', NULL, '0.6001184645728199', '0.4352870856290278', '0.8710435755118545', '0.6001184645728199', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.008249090484929762', '0.004124545242464881', '[doubtful_input, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '32', '1358.99', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.4517637016710453', '0.02636006014780185', '1.1177127143656922', '0.6001184645728199', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.08215087538359733', '0.041075437691798666', '[doubtful_input]', '1358.99', '0.3935905162466155', '994.4042820226834', '0.5956048090528947', NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '32', '1358.99', 'free_scale', 'false', 'false', 'rptb', '0.95', 'ok', NULL, '0.5433559287932774', '0.3759329038594552', '0.8286043085092766', '0.6001184645728199', '0.5618091192281423', '0.48920469761704977', '-0.22182753391154025', '-1.666337663367559', '-1.0', '0.03701270723512297', '0.04745437973374867', 'analytic', NULL, '0', '1.0', '0.004647446315405748', '0.002323723157702874', '[doubtful_input, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('10', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.5475423545938111', '0.14161344659968392', '1.4243628593240867', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.20485421712494856', '0.10242710856247428', '[doubtful_input, no_group, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '11', '2579.59', 'c0=3', 'true', 'false', 'ptb', '0.95', 'ok', NULL, '0.5804406789842627', '0.3425384328577846', '1.1102441209430634', '0.5804406789842627', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.09548955910864856', '0.04774477955432428', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '11', '2579.59', 'c0=3', 'false', 'false', 'robust', '0.95', 'ok', NULL, '0.2950555935907871', '-0.7252303640826288', '1.1876174213699926', '0.5804406789842627', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.07035134056264036', '0.03517567028132018', '[doubtful_input]', '2579.59', '-0.22255730450033848', '2978.3833598276246', '0.9903005817441343', NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '11', '2579.59', 'c0=3', 'true', 'false', 'rptb', '0.95', 'ok', NULL, '0.35527734698372787', '0.22647667488348197', '0.8646888609931758', '0.5804406789842627', '0.23319541711944183', '0.37728644133977074', '-0.40630847528898384', '-1.7228289405042074', '-1.0', '0.07393451091438377', '0.022484462791593975', 'analytic', NULL, '0', '1.0', '0.02230798298731599', '0.011153991493657995', '[doubtful_input, rgpd_clipped]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '31', '1379.67', 'free_scale', 'false', 'false', 'ptb', '0.95', 'ok', NULL, '0.6038873819096106', '0.43575659508117404', '0.8815282291358607', '0.6038873819096106', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.010080577406914122', '0.005040288703457061', '[doubtful_input, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '31', '1379.67', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.43930806944260303', '-0.0005580590306736577', '1.0968897614554296', '0.6038873819096106', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.07520931384024321', '0.037604656920121604', '[doubtful_input]', '1379.67', '0.37412126383307476', '1037.6780317920684', '0.5091977144779946', NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '31', '1379.67', 'free_scale', 'false', 'false', 'rptb', '0.95', 'ok', NULL, '0.5403529487163516', '0.3642789291536141', '0.8402519988018576', '0.6038873819096106', '0.5835891585312674', '0.4760023991297119', '-0.2557699655597973', '-1.6559378949727406', '-1.0', '0.04265363753450816', '0.05977798356369257', 'analytic', NULL, '0', '1.0', '0.005888089269980986', '0.002944044634990493', '[doubtful_input, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
CREATE TABLE history.layer_experience(result_id BIGINT NOT NULL, attachment DOUBLE NOT NULL, layer_limit DOUBLE, "year" INTEGER NOT NULL, "cost" DOUBLE NOT NULL, expected_cost FLOAT NOT NULL, low_cost FLOAT NOT NULL, high_cost FLOAT NOT NULL);
INSERT INTO history.layer_experience VALUES ('6', '5000.0', '5000.0', '2025', '11095.162', '11513.696', '587.6076', '26637.139');
INSERT INTO history.layer_experience VALUES ('8', '5000.0', '5000.0', '2025', '9177.419999999998', '10109.305', '275.9652', '24200.518');
INSERT INTO history.layer_experience VALUES ('10', '5000.0', '5000.0', '2025', '11095.162', '11513.696', '587.6076', '26637.139');
INSERT INTO history.layer_experience VALUES ('12', '5000.0', '5000.0', '2025', '9177.419999999998', '10156.139', '297.7968', '24261.857');
CREATE TABLE history.ledger(release_id BIGINT NOT NULL, run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, account VARCHAR NOT NULL, epsilon DOUBLE NOT NULL, spent_on DATE NOT NULL, exports_recorded BOOLEAN, draw_id BIGINT);
INSERT INTO history.ledger VALUES ('1', '1', 'book', 'motor', '["book", "motor"]', '1.0', '2027-01-04', 'true', '1');
INSERT INTO history.ledger VALUES ('2', '1', 'book', 'aviation', '["book", "aviation"]', '1.0', '2027-01-04', 'true', '1');
INSERT INTO history.ledger VALUES ('3', '1', 'book', 'cyber', '["book", "cyber"]', '1.0', '2027-01-04', 'true', '1');
INSERT INTO history.ledger VALUES ('4', '1', 'book', 'all', '["book", "all"]', '1.0', '2027-01-04', 'true', '1');
INSERT INTO history.ledger VALUES ('5', '1', 'whole', 'all', '["whole", "all"]', '1.0', '2027-01-04', 'true', '2');
CREATE TABLE history.ledger_draws(draw_id BIGINT NOT NULL, run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, amount_column VARCHAR NOT NULL, epsilon DOUBLE NOT NULL, drawn_on DATE NOT NULL, settings VARCHAR NOT NULL, calendar VARCHAR NOT NULL, first_day DATE NOT NULL, last_day DATE NOT NULL, window_years DOUBLE, delta DOUBLE, obstacle VARCHAR);
INSERT INTO history.ledger_draws VALUES ('1', '1', 'book', '', '1.0', '2027-01-04', '{"query": null, "amount": ["loss"], "series": ["line"], "id": "ref", "date": "day", "limit": 10000.0, "deductible": null, "censored": null, "censored_values": null, "currency": null, "encoding": null, "delimiter": null, "quotes": null, "header_row": null, "column_names": null, "decimal": null, "date_format": null, "timezone": null, "missing": [], "suffixes": null, "totals": "auto", "ragged_rows": "mend", "filters": [], "date_from": null, "date_to": null, "as_of": null, "rates": {}, "default_currency": null, "flip_sign": false, "combine": null, "latest_by": null, "inflation": null, "release.calibration": "public", "release.model": "gpd", "release.level": 0.95, "release.holdout_share": 0.5, "release.threshold": 3000.0, "release.gamma": 0.5, "release.k": 5, "release.delta": null, "release.tau": null, "release.unit": null, "release.unit_cap": 1, "release.series": ["all", "aviation", "cyber", "motor"], "development": {"as_of": "2025-12-31"}, "its source": "claims.csv", "its index file": null, "release.currency": null, "release.index_date": null, "exposure_years": null}', '', '0001-01-01', '9999-12-31', NULL, '0.0', NULL);
INSERT INTO history.ledger_draws VALUES ('2', '1', 'whole', '', '1.0', '2027-01-04', '{"query": null, "amount": ["loss"], "series": [], "id": "ref", "date": "day", "limit": null, "deductible": null, "censored": null, "censored_values": null, "currency": null, "encoding": null, "delimiter": null, "quotes": null, "header_row": null, "column_names": null, "decimal": null, "date_format": null, "timezone": null, "missing": [], "suffixes": null, "totals": "auto", "ragged_rows": "mend", "filters": [], "date_from": null, "date_to": null, "as_of": null, "rates": {}, "default_currency": null, "flip_sign": false, "combine": null, "latest_by": null, "inflation": null, "release.calibration": "public", "release.model": "gpd", "release.level": 0.95, "release.holdout_share": 0.5, "release.threshold": 3000.0, "release.gamma": 0.5, "release.k": 5, "release.delta": null, "release.tau": null, "release.unit": null, "release.unit_cap": 1, "release.series": ["all", "aviation", "cyber", "motor"], "development": null, "its source": "claims.csv", "its index file": null, "release.currency": null, "release.index_date": null, "exposure_years": null}', '', '0001-01-01', '9999-12-31', NULL, '0.0', NULL);
CREATE TABLE history.ledger_exports(exported_release BIGINT NOT NULL, exported_at TIMESTAMP NOT NULL, folder VARCHAR NOT NULL);
INSERT INTO history.ledger_exports VALUES ('1', '2027-01-04 18:20:59.863887', 'evi-export');
INSERT INTO history.ledger_exports VALUES ('2', '2027-01-04 18:20:59.863887', 'evi-export');
INSERT INTO history.ledger_exports VALUES ('4', '2027-01-04 18:20:59.863887', 'evi-export');
INSERT INTO history.ledger_exports VALUES ('5', '2027-01-04 18:20:59.863887', 'evi-export');
CREATE TABLE history.ledger_paid(draw_id BIGINT NOT NULL);
INSERT INTO history.ledger_paid VALUES ('1');
INSERT INTO history.ledger_paid VALUES ('2');
CREATE TABLE history.ledger_totals(recount INTEGER NOT NULL, draw_id BIGINT NOT NULL, exported DOUBLE NOT NULL, drawn DOUBLE NOT NULL);
INSERT INTO history.ledger_totals VALUES ('1', '1', '0.0', '2.0');
INSERT INTO history.ledger_totals VALUES ('1', '2', '0.0', '2.0');
INSERT INTO history.ledger_totals VALUES ('2', '1', '2.0', '2.0');
INSERT INTO history.ledger_totals VALUES ('2', '2', '2.0', '2.0');
CREATE TABLE history.ledger_withdrawals(withdrawn_release BIGINT NOT NULL, withdrawn_at TIMESTAMP NOT NULL, redraw BOOLEAN);
INSERT INTO history.ledger_withdrawals VALUES ('3', '2027-01-04 18:20:59.099286', 'false');
CREATE TABLE history.programme(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, part VARCHAR NOT NULL, measure VARCHAR NOT NULL, probability DOUBLE, estimate DOUBLE, estimate_lower DOUBLE, estimate_upper DOUBLE, observed DOUBLE, statistic VARCHAR, status VARCHAR NOT NULL, reason VARCHAR, flags VARCHAR[] NOT NULL, worst_year DOUBLE, layer_no INTEGER, attachment DOUBLE, layer_limit DOUBLE, reinstatements INTEGER, aggregate_deductible DOUBLE, aggregate_limit DOUBLE, reinstatement_rate DOUBLE, reinstatement_rates DOUBLE[], premium DOUBLE, premium_lower DOUBLE, premium_upper DOUBLE, reinstatement_premium DOUBLE, rate_on_line DOUBLE, chance_hit DOUBLE, chance_exhausted DOUBLE, "level" DOUBLE, "method" VARCHAR, k INTEGER, gamma DOUBLE, max_loss DOUBLE, stale_since INTEGER);
INSERT INTO history.programme VALUES ('1', 'whole', 'gross', 'mean', NULL, '185950.70009197056', '130571.64841261561', 'inf', '174301.0571428502', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'gross', 'quantile', '0.995', '719598.5446430556', '196883.7242137234', '4556614.167202946', NULL, 'predictive', 'ok', 'from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'gross', 'tvar', '0.995', '985083.5975480672', '209276.6101720238', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'net', 'mean', NULL, '178067.5816472246', '124578.70323957436', 'inf', '164301.0571428502', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'net', 'quantile', '0.995', '709598.5446430556', '186883.7242137234', '4546614.167202946', NULL, 'predictive', 'ok', 'from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'net', 'tvar', '0.995', '975083.5975480671', '201911.8136331898', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', '5,000 xs 5,000', 'mean', NULL, '7883.118444745941', '3499.5967721291677', '9955.857256880528', '10000.0', 'predictive', 'ok', 'from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4157.492633804915', '2259.666264512022', '4979.771945138661', '3725.6258109410255', '0.8314985267609831', '0.9773987282519057', '0.5720143984908272', '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', '5,000 xs 5,000', 'quantile', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'the year''s cover is used up at this quantile; from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4157.492633804915', '2259.666264512022', '4979.771945138661', '3725.6258109410255', '0.8314985267609831', '0.9773987282519057', '0.5720143984908272', '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', '5,000 xs 5,000', 'tvar', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4157.492633804915', '2259.666264512022', '4979.771945138661', '3725.6258109410255', '0.8314985267609831', '0.9773987282519057', '0.5720143984908272', '0.95', 'robust', '32', '0.4517637016710453', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'gross', 'mean', NULL, '186234.87508351938', '128333.17362961767', 'inf', '172650.45494504803', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'gross', 'quantile', '0.995', '691776.3153928141', '193438.9931748758', '3572884.014505158', NULL, 'predictive', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'gross', 'tvar', '0.995', '950272.9968124421', '204631.92454864836', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'net', 'mean', NULL, '178325.51097169446', '123387.15653380333', 'inf', '162650.45494504803', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'net', 'quantile', '0.995', '683666.7250161258', '183438.9931748758', '3562884.014505158', NULL, 'predictive', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'net', 'tvar', '0.995', '942938.3154398624', '195764.35983050935', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', '5,000 xs 5,000', 'mean', NULL, '7909.36411182491', '3464.424452373486', '9939.68781056223', '10000.0', 'predictive', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4169.76252292862', '2228.6716425280542', '4972.721745301665', '3739.60158889629', '0.8339525045857239', '0.978057065652947', '0.5761078976944325', '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', '5,000 xs 5,000', 'quantile', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'the year''s cover is used up at this quantile; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4169.76252292862', '2228.6716425280542', '4972.721745301665', '3739.60158889629', '0.8339525045857239', '0.978057065652947', '0.5761078976944325', '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', '5,000 xs 5,000', 'tvar', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4169.76252292862', '2228.6716425280542', '4972.721745301665', '3739.60158889629', '0.8339525045857239', '0.978057065652947', '0.5761078976944325', '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'gross', 'mean', NULL, '186234.87508351938', '128333.17362961767', 'inf', '172650.45494504803', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'gross', 'quantile', '0.995', '691776.3153928141', '193438.9931748758', '3572884.014505158', NULL, 'predictive', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'gross', 'tvar', '0.995', '950272.9968124421', '204631.92454864836', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'net', 'mean', NULL, '178325.51097169446', '123387.15653380333', 'inf', '162650.45494504803', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'net', 'quantile', '0.995', '683666.7250161258', '183438.9931748758', '3562884.014505158', NULL, 'predictive', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'net', 'tvar', '0.995', '942938.3154398624', '195764.35983050935', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where a mean needs a `max_loss`; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', '5,000 xs 5,000', 'mean', NULL, '7909.36411182491', '3464.424452373486', '9939.68781056223', '10000.0', 'predictive', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4169.76252292862', '2228.6716425280542', '4972.721745301665', '3739.60158889629', '0.8339525045857239', '0.978057065652947', '0.5761078976944325', '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', '5,000 xs 5,000', 'quantile', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'the year''s cover is used up at this quantile; from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4169.76252292862', '2228.6716425280542', '4972.721745301665', '3739.60158889629', '0.8339525045857239', '0.978057065652947', '0.5761078976944325', '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', '5,000 xs 5,000', 'tvar', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4169.76252292862', '2228.6716425280542', '4972.721745301665', '3739.60158889629', '0.8339525045857239', '0.978057065652947', '0.5761078976944325', '0.95', 'robust', '31', '0.43930806944260303', NULL, NULL);
CREATE TABLE history.programme_curve(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, part VARCHAR NOT NULL, return_period DOUBLE NOT NULL, estimate DOUBLE NOT NULL, estimate_lower DOUBLE NOT NULL, estimate_upper DOUBLE NOT NULL);
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '2.0', '181437.44199693375', '126988.9446889313', '290174.2168721446');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '5.0', '225450.39026375965', '147077.7306295932', '387991.25509024033');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '10.0', '259720.42870388125', '154494.216132143', '467346.18959775276');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '20.0', '303125.53710122907', '168121.27060779266', '677240.1544786303');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '50.0', '397413.0960845126', '178890.20090552483', '1318616.3405818983');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '100.0', '510084.4035402055', '185917.88820608088', '2808892.3176632747');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '200.0', '719598.5446430556', '196883.7242137234', '4556614.167202946');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '500.0', '1349044.478411527', '203947.646429488', '11928371.487121278');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '1000.0', '2364823.496574548', '212522.7298897201', '22108471.958175056');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '2.0', '172977.33675914461', '121960.58925069048', '280174.2168721446');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '5.0', '215713.87284850256', '140842.35463123422', '377991.25509024033');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '10.0', '249806.9363393887', '150630.90734405397', '457346.18959775276');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '20.0', '293125.53710122907', '159787.3828931259', '667240.1544786303');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '50.0', '387413.0960845126', '170836.00091475787', '1308616.3405818983');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '100.0', '501102.0973943726', '177162.81931785095', '2803888.7825070247');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '200.0', '709598.5446430556', '186883.7242137234', '4546614.167202946');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '500.0', '1339286.880400387', '194855.4531933473', '11918371.487121278');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '1000.0', '2354823.496574548', '202947.1844577499', '22098471.958175056');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '2.0', '179684.37268710483', '126266.1254378533', '280603.45913143706');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '5.0', '223237.00333366435', '144076.70790496026', '391146.87820046896');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '10.0', '257413.50319965614', '152784.90961499585', '508606.27319497097');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '20.0', '298422.6060954148', '166964.95294740703', '679021.2663961793');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '50.0', '389331.7788583105', '177624.934512097', '1139612.8754707105');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '100.0', '506492.29550386214', '183095.84258095524', '1831604.2980871764');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '200.0', '691776.3153928141', '193438.9931748758', '3572884.014505158');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '500.0', '1225842.6184793608', '203211.5213912105', '8127095.58606915');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '1000.0', '2234168.1857325765', '208977.6315968558', '15788503.04577406');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '2.0', '171307.75989540268', '120833.31853081059', '270603.45913143706');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '5.0', '213473.95873618868', '138798.08767818802', '381146.87820046896');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '10.0', '247503.04012013457', '147401.91437478468', '498606.27319497097');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '20.0', '288590.9991167139', '156987.65942134563', '669021.2663961793');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '50.0', '379331.7788583105', '167671.5223999443', '1129612.8754707105');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '100.0', '496558.47386139404', '173143.49300292833', '1826604.2980871764');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '200.0', '683666.7250161258', '183438.9931748758', '3562884.014505158');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '500.0', '1215842.6184793608', '195635.2641127171', '8117095.58606915');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '1000.0', '2224168.1857325765', '198977.6315968558', '15778503.04577406');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '2.0', '179684.37268710483', '126266.1254378533', '280603.45913143706');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '5.0', '223237.00333366435', '144076.70790496026', '391146.87820046896');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '10.0', '257413.50319965614', '152784.90961499585', '508606.27319497097');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '20.0', '298422.6060954148', '166964.95294740703', '679021.2663961793');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '50.0', '389331.7788583105', '177624.934512097', '1139612.8754707105');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '100.0', '506492.29550386214', '183095.84258095524', '1831604.2980871764');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '200.0', '691776.3153928141', '193438.9931748758', '3572884.014505158');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '500.0', '1225842.6184793608', '203211.5213912105', '8127095.58606915');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '1000.0', '2234168.1857325765', '208977.6315968558', '15788503.04577406');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '2.0', '171307.75989540268', '120833.31853081059', '270603.45913143706');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '5.0', '213473.95873618868', '138798.08767818802', '381146.87820046896');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '10.0', '247503.04012013457', '147401.91437478468', '498606.27319497097');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '20.0', '288590.9991167139', '156987.65942134563', '669021.2663961793');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '50.0', '379331.7788583105', '167671.5223999443', '1129612.8754707105');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '100.0', '496558.47386139404', '173143.49300292833', '1826604.2980871764');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '200.0', '683666.7250161258', '183438.9931748758', '3562884.014505158');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '500.0', '1215842.6184793608', '195635.2641127171', '8117095.58606915');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '1000.0', '2224168.1857325765', '198977.6315968558', '15778503.04577406');
CREATE TABLE history.programme_shares(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, part VARCHAR NOT NULL, measure VARCHAR NOT NULL, probability DOUBLE, "share" DOUBLE NOT NULL);
INSERT INTO history.programme_shares VALUES ('1', 'whole', 'all', 'gross', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('1', 'whole', 'all', 'gross', 'tvar', '0.995', '1.0');
INSERT INTO history.programme_shares VALUES ('1', 'whole', 'all', 'net', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('1', 'whole', 'all', 'net', 'tvar', '0.995', '1.0');
INSERT INTO history.programme_shares VALUES ('1', 'whole', 'all', '5,000 xs 5,000', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('1', 'whole', 'all', '5,000 xs 5,000', 'tvar', '0.995', '1.0');
INSERT INTO history.programme_shares VALUES ('2', 'whole', 'all', 'gross', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('2', 'whole', 'all', 'gross', 'tvar', '0.995', '1.0');
INSERT INTO history.programme_shares VALUES ('2', 'whole', 'all', 'net', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('2', 'whole', 'all', 'net', 'tvar', '0.995', '1.0');
INSERT INTO history.programme_shares VALUES ('2', 'whole', 'all', '5,000 xs 5,000', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('2', 'whole', 'all', '5,000 xs 5,000', 'tvar', '0.995', '1.0');
INSERT INTO history.programme_shares VALUES ('4', 'whole', 'all', 'gross', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('4', 'whole', 'all', 'gross', 'tvar', '0.995', '1.0');
INSERT INTO history.programme_shares VALUES ('4', 'whole', 'all', 'net', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('4', 'whole', 'all', 'net', 'tvar', '0.995', '1.0');
INSERT INTO history.programme_shares VALUES ('4', 'whole', 'all', '5,000 xs 5,000', 'mean', NULL, '1.0');
INSERT INTO history.programme_shares VALUES ('4', 'whole', 'all', '5,000 xs 5,000', 'tvar', '0.995', '1.0');
CREATE TABLE history.release_configs(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, file_digest VARCHAR, notes VARCHAR[] NOT NULL, "source" VARCHAR, in_default_store BOOLEAN);
INSERT INTO history.release_configs VALUES ('1', 'book', '63a3873bf7ba8810628170f777d88cebb6713569c40aad9607ce2f7634c38bc5', '[''release.series lists series with no claims in \''book\'': \''all\''. They are released, or refused, like any other.'']', 'claims.csv', 'true');
INSERT INTO history.release_configs VALUES ('1', 'whole', '63a3873bf7ba8810628170f777d88cebb6713569c40aad9607ce2f7634c38bc5', '[A new privacy ledger starts in evi-store. It knows nothing of exports from any other store.]', 'claims.csv', 'true');
INSERT INTO history.release_configs VALUES ('2', 'book', '63a3873bf7ba8810628170f777d88cebb6713569c40aad9607ce2f7634c38bc5', '[]', 'claims.csv', 'true');
INSERT INTO history.release_configs VALUES ('2', 'whole', '63a3873bf7ba8810628170f777d88cebb6713569c40aad9607ce2f7634c38bc5', '[]', 'claims.csv', 'true');
CREATE TABLE history.releases(release_id BIGINT NOT NULL, period VARCHAR NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, calibration VARCHAR NOT NULL, model VARCHAR NOT NULL, epsilon_split VARCHAR NOT NULL, protects VARCHAR NOT NULL, holdout_share DOUBLE, threshold DOUBLE, size BIGINT, noisy_n BIGINT, gamma DOUBLE, gamma_lower DOUBLE, gamma_upper DOUBLE, "level" DOUBLE, rgpd_delta DOUBLE, rgpd_tau DOUBLE, "statistics" VARCHAR, unit VARCHAR, unit_cap INTEGER, export_id BIGINT, may_be_named BOOLEAN);
INSERT INTO history.releases VALUES ('1', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '655134988252566', 'true');
INSERT INTO history.releases VALUES ('2', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '815879228732602', 'true');
INSERT INTO history.releases VALUES ('3', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '816802724435305', 'true');
INSERT INTO history.releases VALUES ('4', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '827342111704672', 'true');
INSERT INTO history.releases VALUES ('5', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '716679272003383', 'true');
CREATE TABLE history.results(result_id BIGINT NOT NULL, fingerprint VARCHAR NOT NULL, claim_set_id BIGINT NOT NULL, computed_in_run INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, n BIGINT NOT NULL, k_reason VARCHAR, flags VARCHAR[] NOT NULL, robust_gamma DOUBLE, robust_lower DOUBLE, robust_upper DOUBLE, own_result_id BIGINT, development VARCHAR, undeveloped_gamma DOUBLE, undeveloped_lower DOUBLE, undeveloped_upper DOUBLE, rptb_gamma DOUBLE, rptb_lower DOUBLE, rptb_upper DOUBLE, time_flags VARCHAR[]);
INSERT INTO history.results VALUES ('1', 'ffd811ab267e98db3248668de22b92ac', '1', '1', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('2', '93c97c99c67989aa2e70bbaec0b329e1', '1', '1', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, '1', 'stated factors, which carry no uncertainty', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('3', '400f322307af91802561f786352b4e90', '2', '1', 'book', 'cyber', 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', '1', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('4', 'd06799e65e1a1a1a39caf1051b649c4c', '2', '1', 'book', 'cyber', 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', '1', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, '3', 'stated factors, which carry no uncertainty', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('5', 'ebf6625fe187a5650fe613c0c4ed5e32', '3', '1', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, no_group, stated_factors, censored]', '0.5475423545938111', '0.14161344659968392', '1.4243628593240867', NULL, NULL, NULL, NULL, NULL, '0.6497933576852469', '0.36629872908704664', '1.2638331556492879', NULL);
INSERT INTO history.results VALUES ('6', 'a09fc80287f1b29eecb01abc5f1c571d', '3', '1', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, no_group, stated_factors, censored]', '0.5475423545938111', '0.14161344659968392', '1.4243628593240867', '5', 'stated factors, which carry no uncertainty', '0.5631494965582725', '0.17138756253934379', '1.4576267820306685', NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('7', '65b0a615294a6a425513c54ab0271205', '4', '1', 'whole', 'all', 'ok', NULL, '64', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input]', '0.4517637016710453', '0.02636006014780185', '1.1177127143656922', NULL, NULL, NULL, NULL, NULL, '0.37223333768051575', '0.24020507495796803', '0.8989554390217552', NULL);
INSERT INTO history.results VALUES ('8', 'eb78c4d82769cf6141078fae44252ab6', '4', '1', 'whole', 'all', 'ok', NULL, '64', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input]', NULL, NULL, NULL, '7', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '[]');
INSERT INTO history.results VALUES ('9', 'c6e75498c984bea73adc41cbcfee3e0b', '1', '2', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, '1', 'stated factors, which carry no uncertainty', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('10', 'c9545eb3c67f0dbe078573202a0e30cd', '3', '2', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, no_group, stated_factors, censored]', '0.5475423545938111', '0.14161344659968392', '1.4243628593240867', '5', 'stated factors, which carry no uncertainty', '0.5631494965582725', '0.17138756253934379', '1.4576267820306685', NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('11', '378c1892e2475fdbad9daf4d7b6f3c57', '5', '2', 'whole', 'all', 'ok', NULL, '63', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input]', '0.43930806944260303', '-0.0005580590306736577', '1.0968897614554296', NULL, NULL, NULL, NULL, NULL, '0.35527734698372787', '0.22647667488348197', '0.8646888609931758', NULL);
INSERT INTO history.results VALUES ('12', 'dbac966e245574540f10192ae06b539c', '5', '2', 'whole', 'all', 'ok', NULL, '63', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input]', NULL, NULL, NULL, '11', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '[]');
CREATE TABLE history.risk_measures(result_id BIGINT NOT NULL, measure VARCHAR NOT NULL, probability DOUBLE, return_period DOUBLE, attachment DOUBLE, layer_limit DOUBLE, "level" DOUBLE, "method" VARCHAR, k BIGINT, basis VARCHAR, status VARCHAR NOT NULL, reason VARCHAR, estimate DOUBLE, estimate_lower DOUBLE, estimate_upper DOUBLE, gamma DOUBLE, flags VARCHAR[], observed DOUBLE, observed_count BIGINT, expected_count DOUBLE, reinstatements BIGINT, aggregate_deductible DOUBLE, max_loss DOUBLE, undeveloped_estimate DOUBLE, undeveloped_lower DOUBLE, undeveloped_upper DOUBLE, undeveloped_observed DOUBLE, estimate_mean DOUBLE, reinstatement_rate DOUBLE, premium DOUBLE, premium_lower DOUBLE, premium_upper DOUBLE, year_variation DOUBLE, trend DOUBLE, estimate_with_trend DOUBLE, after_limits BOOLEAN, next_count_low BIGINT, next_count_high BIGINT, statistic VARCHAR, aggregate_limit DOUBLE, reinstatement_rates DOUBLE[]);
INSERT INTO history.risk_measures VALUES ('2', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '144.7546666666667', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('2', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '580.6093772893543', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('2', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '580.6093772893543', '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('2', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', NULL, '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '0.0', '0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '0.0', '0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '0.0', '0', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', NULL, '0', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '30', 'tail_model', 'ok', 'after policy limits', '10000.0', '6997.317027634566', '10000.0', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', NULL, '0', '0.0', NULL, NULL, NULL, '10000.0', '6429.403581511171', '10000.0', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'after policy limits', '192.0986060316971', '51.29956645740866', '415.61053666492785', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', '184.91936666666666', '4', '4.289482187729633', NULL, NULL, NULL, '166.0461796697723', '40.12832557683484', '377.89314505597974', '152.95699999999997', '192.0986060316971', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.7479 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '15393.769349791719', '4048.300846714169', '34566.91810602416', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', '14834.190952380359', '4', '4.289482187729633', NULL, NULL, NULL, '13305.89844575943', '3315.927624757901', '31434.619757923294', '12270.17692307643', '15393.769349791719', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.7479 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '15393.769349791719', '4048.300846714169', '34566.91810602416', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', '14834.190952380359', '4', '4.289482187729633', NULL, '0.0', NULL, '13305.89844575943', '3315.927624757901', '31434.619757923294', '12270.17692307643', '15393.769349791719', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.7479 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '49739.19584693105', '15593.723039977674', '66165.20455269249', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', NULL, '4', '4.289482187729633', NULL, '0.0', NULL, '45553.63420186085', '13700.962521740285', '61470.54905220766', NULL, '49739.19584693105', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('7', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '32', 'tail_model', 'ok', NULL, '12656.165731111538', '6469.377399142267', '34987.83140344956', '0.4517637016710453', '[doubtful_input]', NULL, '0', '0.6400000000000006', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '12656.165731111538', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '32', 'tail_model', 'ok', NULL, '158.0640273911854', '41.909844907884896', '346.8465305685738', '0.4517637016710453', '[doubtful_input]', '143.39718749999997', '4', '3.9715634379662434', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '158.0640273911854', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '32', 'tail_model', 'ok', 'from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '13516.103448922395', '3645.664406539915', '31284.459311190363', '0.4517637016710453', '[doubtful_input]', '12270.17692307643', '4', '3.9715634379662434', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '13516.103448922395', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '32', 'tail_model', 'ok', 'from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '13516.103448922395', '3645.664406539915', '31284.459311190363', '0.4517637016710453', '[doubtful_input]', '12270.17692307643', '4', '3.9715634379662434', NULL, '0.0', NULL, NULL, NULL, NULL, NULL, '13516.103448922395', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '32', 'tail_model', 'ok', 'from 64 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '45769.50389161645', '14303.23449244689', '61838.32457586687', '0.4517637016710453', '[doubtful_input]', NULL, '4', '3.9715634379662434', NULL, '0.0', NULL, NULL, NULL, NULL, NULL, '45769.50389161645', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('9', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '144.7546666666667', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('9', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '580.6093772893543', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('9', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '580.6093772893543', '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('9', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', NULL, '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '30', 'tail_model', 'ok', 'after policy limits', '10000.0', '6997.317027634566', '10000.0', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', NULL, '0', '0.0', NULL, NULL, NULL, '10000.0', '6429.403581511171', '10000.0', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'after policy limits', '192.0986060316971', '51.29956645740866', '415.61053666492785', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', '184.91936666666666', '4', '4.289482187729633', NULL, NULL, NULL, '166.0461796697723', '40.12832557683484', '377.89314505597974', '152.95699999999997', '192.0986060316971', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.7479 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '15393.769349791719', '4048.300846714169', '34566.91810602416', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', '14834.190952380359', '4', '4.289482187729633', NULL, NULL, NULL, '13305.89844575943', '3315.927624757901', '31434.619757923294', '12270.17692307643', '15393.769349791719', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.7479 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '15393.769349791719', '4048.300846714169', '34566.91810602416', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', '14834.190952380359', '4', '4.289482187729633', NULL, '0.0', NULL, '13305.89844575943', '3315.927624757901', '31434.619757923294', '12270.17692307643', '15393.769349791719', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.7479 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '49739.19584693105', '15593.723039977674', '66165.20455269249', '0.5475423545938111', '[doubtful_input, no_group, stated_factors, censored]', NULL, '4', '4.289482187729633', NULL, '0.0', NULL, '45553.63420186085', '13700.962521740285', '61470.54905220766', NULL, '49739.19584693105', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('11', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '31', 'tail_model', 'ok', NULL, '12716.808960367933', '6673.822666203605', '37310.05741587796', '0.43930806944260303', '[doubtful_input]', NULL, '0', '0.6300000000000006', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '12716.808960367933', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('12', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '31', 'tail_model', 'ok', NULL, '161.3520047632807', '43.308151213513256', '343.10126876619756', '0.43930806944260303', '[doubtful_input]', '145.67333333333332', '4', '4.001276518002319', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '161.3520047632807', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('12', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '31', 'tail_model', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '13578.720373216554', '3576.426306220044', '30145.91245700206', '0.43930806944260303', '[doubtful_input]', '12270.17692307643', '4', '4.001276518002319', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '13578.720373216554', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('12', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '31', 'tail_model', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '13578.720373216554', '3576.426306220044', '30145.91245700206', '0.43930806944260303', '[doubtful_input]', '12270.17692307643', '4', '4.001276518002319', NULL, '0.0', NULL, NULL, NULL, NULL, NULL, '13578.720373216554', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '13', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('12', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '31', 'tail_model', 'ok', 'from 63 claims in 0.7479 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '45652.691050899644', '13694.911495890174', '59651.37143793182', '0.43930806944260303', '[doubtful_input]', NULL, '4', '4.001276518002319', NULL, '0.0', NULL, NULL, NULL, NULL, NULL, '45652.691050899644', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '13', 'predictive', NULL, NULL);
CREATE TABLE history.run_results(run_id INTEGER NOT NULL, result_id BIGINT NOT NULL, release_status VARCHAR NOT NULL, release_id BIGINT, stale_since INTEGER);
INSERT INTO history.run_results VALUES ('1', '2', 'released', '2', NULL);
INSERT INTO history.run_results VALUES ('1', '4', 'released', '3', NULL);
INSERT INTO history.run_results VALUES ('1', '6', 'released', '1', NULL);
INSERT INTO history.run_results VALUES ('1', '8', 'released', '5', NULL);
INSERT INTO history.run_results VALUES ('2', '9', 'current', '2', NULL);
INSERT INTO history.run_results VALUES ('2', '10', 'current', '1', NULL);
INSERT INTO history.run_results VALUES ('2', '12', 'current', '5', NULL);
INSERT INTO history.run_results VALUES ('4', '9', 'current', '2', NULL);
INSERT INTO history.run_results VALUES ('4', '10', 'current', '1', NULL);
INSERT INTO history.run_results VALUES ('4', '12', 'current', '5', NULL);
CREATE TABLE history.runs(run_id INTEGER NOT NULL, status VARCHAR NOT NULL, adhoc BOOLEAN NOT NULL, subset BOOLEAN NOT NULL, started_at TIMESTAMP NOT NULL, finished_at TIMESTAMP, series_computed INTEGER, series_reused INTEGER, "error" VARCHAR, config VARCHAR NOT NULL, config_hash VARCHAR NOT NULL, input_hash VARCHAR, "version" VARCHAR NOT NULL, method_version INTEGER NOT NULL, flow_run_id VARCHAR, budget DOUBLE NOT NULL, config_file VARCHAR, narrowed BOOLEAN DEFAULT(false), accepted_changes BOOLEAN DEFAULT(false), libraries VARCHAR, pinned_at TIMESTAMP);
INSERT INTO history.runs VALUES ('1', 'completed', 'false', 'false', '2027-01-04 18:20:57.212861', '2027-01-04 18:20:57.965223', '4', '0', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":null,"quantile":[0.99]}],"counts":"negative_binomial","trend":"auto","policy_limits":null},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","event":null,"limit":10000.0,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","movements":null,"fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}},{"name":"whole","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":{"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":[1.0]}],"quantiles":[0.995],"max_loss":null},"amount":["loss"],"series":[],"id":"ref","date":"day","event":null,"limit":null,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":null,"credibility":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":["motor","aviation","cyber","all"],"unit":null,"unit_cap":1,"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":"evi-store","runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1,"max_price_move":0.25},"on_dataset_failure":"stop"}', '55dfd39f56bc179c8fa48f3e184e29be1c6510c51b357219b0401843a8cb4b97', 'cc4622b01f1df624a73fc08691edc31a0bb590880e569030ab1dc83b6fd65e8f', '0.4.0', '4', 'e941729b-be30-46f0-b78f-f09ea24f0ee5', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "croniter": "8.0.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', '2027-01-04 18:21:00.602933');
INSERT INTO history.runs VALUES ('2', 'completed', 'false', 'false', '2027-01-04 18:21:06.912365', '2027-01-04 18:21:08.781046', '3', '0', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":null,"quantile":[0.99]}],"counts":"negative_binomial","trend":"auto","policy_limits":null},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","event":null,"limit":10000.0,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","movements":null,"fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}},{"name":"whole","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":{"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":[1.0]}],"quantiles":[0.995],"max_loss":null},"amount":["loss"],"series":[],"id":"ref","date":"day","event":null,"limit":null,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":null,"credibility":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":["motor","aviation","cyber","all"],"unit":null,"unit_cap":1,"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":"evi-store","runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1,"max_price_move":0.25},"on_dataset_failure":"stop"}', '55dfd39f56bc179c8fa48f3e184e29be1c6510c51b357219b0401843a8cb4b97', 'b2bbf721d873ab4271e52b520dcf4b7a5c0b5ab9fd7510e0d113ed6beef19d1f', '0.4.0', '4', '0150f793-d06d-4ff4-a0e2-e49def249ab8', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "croniter": "8.0.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
INSERT INTO history.runs VALUES ('3', 'failed', 'false', 'false', '2027-01-04 18:21:16.634063', '2027-01-04 18:21:17.848899', NULL, NULL, 'Data set ''book'': It failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.
Data set ''whole'': It failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.', '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":null,"quantile":[0.99]}],"counts":"negative_binomial","trend":"auto","policy_limits":null},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","event":null,"limit":10000.0,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","movements":null,"fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":99,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}},{"name":"whole","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":{"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":[1.0]}],"quantiles":[0.995],"max_loss":null},"amount":["loss"],"series":[],"id":"ref","date":"day","event":null,"limit":null,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":null,"credibility":null,"validation":{"min_rows":99,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":["motor","aviation","cyber","all"],"unit":null,"unit_cap":1,"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":"evi-store","runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1,"max_price_move":0.25},"on_dataset_failure":"stop"}', '2871d1b7821f1dd2e96d245d3e39dfb8a4961be11003afb5738a4022cc5dfa61', 'b2bbf721d873ab4271e52b520dcf4b7a5c0b5ab9fd7510e0d113ed6beef19d1f', '0.4.0', '4', '0ef605ae-1b63-4fd0-acda-dc1cc29be20e', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "croniter": "8.0.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
INSERT INTO history.runs VALUES ('4', 'completed', 'true', 'false', '2027-01-04 18:21:25.09176', '2027-01-04 18:21:26.130386', '0', '3', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":null,"quantile":[0.99]}],"counts":"negative_binomial","trend":"auto","policy_limits":null},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","event":null,"limit":10000.0,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","movements":null,"fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}},{"name":"whole","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":{"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":[1.0]}],"quantiles":[0.995],"max_loss":null},"amount":["loss"],"series":[],"id":"ref","date":"day","event":null,"limit":null,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":null,"credibility":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":["motor","aviation","cyber","all"],"unit":null,"unit_cap":1,"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":"evi-store","runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1,"max_price_move":0.25},"on_dataset_failure":"stop"}', '55dfd39f56bc179c8fa48f3e184e29be1c6510c51b357219b0401843a8cb4b97', 'b2bbf721d873ab4271e52b520dcf4b7a5c0b5ab9fd7510e0d113ed6beef19d1f', '0.4.0', '4', 'cd1dea70-6fbf-4fe7-a855-199056fd92e1', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "croniter": "8.0.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
CREATE TABLE history.second_opinions(result_id BIGINT NOT NULL, law VARCHAR NOT NULL, k BIGINT NOT NULL, threshold DOUBLE NOT NULL, gamma DOUBLE, aic DOUBLE, probability DOUBLE, quantile DOUBLE);
INSERT INTO history.second_opinions VALUES ('5', 'pareto', '30', '1494.8890000000001', '0.6023961828805615', '485.7100155336217', '0.99', '15778.364755799346');
INSERT INTO history.second_opinions VALUES ('5', 'gpd', '30', '1494.8890000000001', '0.5434243622992504', '487.6716367979909', '0.99', '14400.526315999152');
INSERT INTO history.second_opinions VALUES ('5', 'lognormal', '30', '1494.8890000000001', '0.0', '487.6595415437248', '0.99', '13921.124710322258');
INSERT INTO history.second_opinions VALUES ('5', 'weibull', '30', '1494.8890000000001', '0.0', '487.6574970227539', '0.99', '13827.099295281478');
INSERT INTO history.second_opinions VALUES ('7', 'pareto', '32', '1358.99', '0.6001184645728199', '533.4551883548781', '0.99', '14216.723972910353');
INSERT INTO history.second_opinions VALUES ('7', 'gpd', '32', '1358.99', '0.3935905162466155', '534.9269992045373', '0.99', '10614.43642404967');
INSERT INTO history.second_opinions VALUES ('7', 'lognormal', '32', '1358.99', '0.0', '534.7508808740222', '0.99', '10330.227907499417');
INSERT INTO history.second_opinions VALUES ('7', 'weibull', '32', '1358.99', '0.0', '534.6468089415929', '0.99', '9936.212022133732');
INSERT INTO history.second_opinions VALUES ('11', 'pareto', '31', '1379.67', '0.6038873819096103', '518.4054058259602', '0.99', '14506.593447807094');
INSERT INTO history.second_opinions VALUES ('11', 'gpd', '31', '1379.67', '0.37412126383307476', '519.7694500837425', '0.99', '10520.405588169811');
INSERT INTO history.second_opinions VALUES ('11', 'lognormal', '31', '1379.67', '0.0', '519.604184407182', '0.99', '10303.275863111014');
INSERT INTO history.second_opinions VALUES ('11', 'weibull', '31', '1379.67', '0.0', '519.4941127680065', '0.99', '9910.600604466159');
CREATE TABLE history.shared_intervals(stored_in BIGINT NOT NULL, k BIGINT NOT NULL, result_id BIGINT NOT NULL);
CREATE TABLE history.tail_curves(result_id BIGINT NOT NULL, amounts FLOAT[] NOT NULL, chances FLOAT[] NOT NULL, lower FLOAT[] NOT NULL, upper FLOAT[] NOT NULL);
INSERT INTO history.tail_curves VALUES ('6', '[1494.889, 1871.3506, 2342.6174, 2932.5647, 3671.0796, 4595.5767, 5752.892, 7201.657, 9015.269, 11285.606, 14127.688, 17685.498]', '[0.5071045, 0.3683124, 0.25849083, 0.17910936, 0.123052344, 0.083519705, 0.057126556, 0.03791883, 0.025321124, 0.017069485, 0.01153852, 0.007828987]', '[0.383313, 0.26506934, 0.16559671, 0.10553821, 0.06276722, 0.035476465, 0.018058894, 0.008451241, 0.004933336, 0.0018226997, 0.000635554, 0.0002741973]', '[0.62513757, 0.45936295, 0.3520027, 0.2662268, 0.19798884, 0.14563589, 0.103823945, 0.08032131, 0.06701329, 0.05065747, 0.04145198, 0.03346419]');
INSERT INTO history.tail_curves VALUES ('7', '[1358.99, 1720.4987, 2178.1733, 2757.595, 3491.1506, 4419.841, 5595.575, 7084.0693, 8968.522, 11354.264, 14374.643, 18198.48]', '[0.50663376, 0.35818425, 0.24852051, 0.17058638, 0.11536558, 0.077884115, 0.050490957, 0.03188215, 0.019800134, 0.012260655, 0.0077386554, 0.0049837623]', '[0.38664448, 0.25827873, 0.16459039, 0.09838306, 0.058475994, 0.029690394, 0.01443145, 0.007760465, 0.0035761683, 0.0010875124, 0.0002688396, 4.737002e-05]', '[0.6210698, 0.45015216, 0.34263104, 0.25986758, 0.19047192, 0.13436045, 0.095121056, 0.06898897, 0.054313373, 0.038336653, 0.029008681, 0.01962476]');
INSERT INTO history.tail_curves VALUES ('10', '[1494.889, 1871.3506, 2342.6174, 2932.5647, 3671.0796, 4595.5767, 5752.892, 7201.657, 9015.269, 11285.606, 14127.688, 17685.498]', '[0.5071045, 0.3683124, 0.25849083, 0.17910936, 0.123052344, 0.083519705, 0.057126556, 0.03791883, 0.025321124, 0.017069485, 0.01153852, 0.007828987]', '[0.383313, 0.26506934, 0.16559671, 0.10553821, 0.06276722, 0.035476465, 0.018058894, 0.008451241, 0.004933336, 0.0018226997, 0.000635554, 0.0002741973]', '[0.62513757, 0.45936295, 0.3520027, 0.2662268, 0.19798884, 0.14563589, 0.103823945, 0.08032131, 0.06701329, 0.05065747, 0.04145198, 0.03346419]');
INSERT INTO history.tail_curves VALUES ('11', '[1379.67, 1743.5651, 2203.4392, 2784.6077, 3519.062, 4447.233, 5620.2134, 7102.573, 8975.913, 11343.356, 14335.225, 18116.213]', '[0.49893382, 0.3577508, 0.24906822, 0.17250766, 0.11810561, 0.07996112, 0.05205673, 0.03292669, 0.020437904, 0.012678141, 0.007963835, 0.0051176026]', '[0.3782461, 0.2622756, 0.1601506, 0.100501604, 0.05997102, 0.034837246, 0.016383603, 0.006735493, 0.003007552, 0.0010451112, 0.00026091814, 7.1757975e-05]', '[0.6144495, 0.44559893, 0.32913634, 0.24347691, 0.18632552, 0.1449651, 0.09762539, 0.06992405, 0.05188103, 0.040563773, 0.031834442, 0.02336491]');
CREATE TABLE history.validations(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, expectation VARCHAR NOT NULL, column_name VARCHAR, severity VARCHAR NOT NULL, success BOOLEAN NOT NULL, observed VARCHAR, remedy VARCHAR, arguments VARCHAR);
INSERT INTO history.validations VALUES ('1', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '64 claims from 65 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 64 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 64 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 64 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 64 rows are dated outside 1900-01-01 to 2027-12-31', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('1', 'whole', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '64 claims from 65 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('1', 'whole', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 64 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('1', 'whole', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 64 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('1', 'whole', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 64 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('1', 'whole', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 64 rows are dated outside 1900-01-01 to 2027-12-31', '', '{}');
INSERT INTO history.validations VALUES ('1', 'whole', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2027-12-31', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 64 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'hold', 'true', '63 claims, against 64 in the last good run: 1.6% are gone', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2027-12-31', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 64 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_column_values_to_be_between', 'claims_lost', 'hold', 'true', '63 claims, against 64 in the last good run: 1.6% are gone', '', '{}');
INSERT INTO history.validations VALUES ('2', 'whole', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'false', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '`validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2027-12-31', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 63 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'hold', 'true', '63 claims, against 63 in the last good run: 0.0% are gone', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_table_row_count_to_be_between', NULL, 'fail', 'false', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '`validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2027-12-31', '', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 63 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_column_values_to_be_between', 'claims_lost', 'hold', 'true', '63 claims, against 63 in the last good run: 0.0% are gone', '', '{}');
INSERT INTO history.validations VALUES ('3', 'whole', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2027-12-31', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 63 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'warn', 'true', '63 claims, against 63 in the last good run: 0.0% are gone', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'claims_repeated', 'warn', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2027-12-31', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 63 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_column_values_to_be_between', 'claims_lost', 'warn', 'true', '63 claims, against 63 in the last good run: 0.0% are gone', '', '{}');
INSERT INTO history.validations VALUES ('4', 'whole', 'expect_column_values_to_be_between', 'claims_repeated', 'warn', 'true', 'no series'' claims were loaded twice', '', '{}');
CREATE TABLE history.yearly_experience(result_id BIGINT NOT NULL, "year" INTEGER NOT NULL, share_of_year DOUBLE NOT NULL, exposure DOUBLE NOT NULL, claims BIGINT NOT NULL, expected_claims DOUBLE NOT NULL, exceedances BIGINT, expected_exceedances DOUBLE, flags VARCHAR[] NOT NULL);
INSERT INTO history.yearly_experience VALUES ('2', '2025', '0.747945205479482', '0.747945205479482', '3', '3.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('4', '2025', '0.747945205479482', '0.747945205479482', '1', '1.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('6', '2025', '0.747945205479482', '0.747945205479482', '60', '60.0', '30', '30.0', '[]');
INSERT INTO history.yearly_experience VALUES ('8', '2025', '0.747945205479482', '0.747945205479482', '64', '64.0', '32', '32.0', '[]');
INSERT INTO history.yearly_experience VALUES ('9', '2025', '0.747945205479482', '0.747945205479482', '3', '3.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('10', '2025', '0.747945205479482', '0.747945205479482', '60', '60.0', '30', '30.0', '[]');
INSERT INTO history.yearly_experience VALUES ('12', '2025', '0.747945205479482', '0.747945205479482', '63', '63.0', '31', '31.0', '[]');
CREATE OR REPLACE VIEW runs AS
SELECT * EXCLUDE (budget) FROM history.runs ORDER BY run_id;

CREATE OR REPLACE VIEW latest_run AS
SELECT * FROM runs
WHERE run_id = (SELECT max(run_id) FROM history.runs WHERE status = 'completed' AND NOT adhoc);

CREATE OR REPLACE VIEW inputs AS SELECT * FROM history.inputs;

CREATE OR REPLACE VIEW validations AS SELECT * FROM history.validations;

CREATE OR REPLACE VIEW dataset_failures AS SELECT * FROM history.dataset_failures;

CREATE OR REPLACE MACRO pinned_runs() AS TABLE
SELECT run_id FROM history.runs WHERE pinned_at IS NOT NULL
UNION
SELECT stale_since FROM history.run_results JOIN history.runs USING (run_id)
WHERE pinned_at IS NOT NULL AND stale_since IS NOT NULL;

CREATE OR REPLACE MACRO all_intervals() AS TABLE
SELECT *, result_id AS stored_in FROM history.intervals
UNION ALL
SELECT s.result_id, i.* EXCLUDE (result_id), s.stored_in
FROM history.shared_intervals s JOIN history.intervals i ON i.result_id = s.stored_in AND i.k = s.k;

-- A result may extend the series' own. Under credibility it then has the headline and the prices.
-- Otherwise it has only what moves with the last date: `time_flags`, the layers and the years.
CREATE OR REPLACE VIEW tail_index_history AS
SELECT
    r.dataset, r.series, r.status, r.reason, r.n, i.k, i.threshold, i.method, i.level,
    i.gamma, i.gamma_lower, i.gamma_upper, i.hill,
    list_concat(
        list_concat(coalesce(i.flags, r.flags), coalesce(r.time_flags, [])),
        CASE WHEN m.stale_since IS NULL THEN [] ELSE ['stale'] END
    ) AS flags,
    r.k_reason, i.engine, i.gamma0, i.p_two_sided, i.p_less,
    m.run_id,
    CASE WHEN r.time_flags IS NULL THEN r.computed_in_run ELSE own.computed_in_run END
        AS computed_in_run,
    m.release_status, m.release_id,
    own.robust_gamma, own.robust_lower, own.robust_upper,
    c.group_name AS credibility_group, i.group_gamma,
    CASE WHEN c.prior_source = 'none' AND r.status = 'ok' THEN 1 ELSE i.credibility_weight END
        AS credibility_weight,
    r.development, r.undeveloped_gamma, r.undeveloped_lower, r.undeveloped_upper, m.stale_since,
    own.rptb_gamma, own.rptb_lower, own.rptb_upper
FROM history.run_results m
JOIN history.results r ON r.result_id = m.result_id
JOIN history.results own ON own.result_id = coalesce(r.own_result_id, r.result_id)
LEFT JOIN history.credibility c ON c.result_id = m.result_id
LEFT JOIN (SELECT * FROM history.intervals WHERE headline) i
    ON i.result_id = CASE WHEN r.time_flags IS NULL THEN r.result_id ELSE r.own_result_id END;

CREATE OR REPLACE VIEW tail_index AS
SELECT * FROM tail_index_history
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series;

-- Under credibility the recommended rows of `robust` come with the prior, and the rest are the
-- series' own.
CREATE OR REPLACE VIEW intervals AS
SELECT m.run_id, r.dataset, r.series, r.n, i.* EXCLUDE (result_id, stored_in)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN all_intervals() i USING (result_id)
WHERE r.own_result_id IS NULL OR i.recommended
UNION ALL
SELECT
    m.run_id, r.dataset, r.series, r.n,
    i.* EXCLUDE (result_id, stored_in) REPLACE (
        CASE WHEN i.headline THEN list_concat(i.flags, coalesce(r.time_flags, [])) ELSE i.flags END
            AS flags
    )
FROM history.run_results m
JOIN history.results r ON r.result_id = m.result_id
JOIN all_intervals() i ON i.result_id = r.own_result_id
WHERE r.time_flags IS NOT NULL OR NOT (i.recommended AND i.method = 'robust');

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
JOIN history.second_opinions o ON o.result_id = coalesce(r.own_result_id, r.result_id);

CREATE OR REPLACE VIEW latest_second_opinions AS
SELECT * FROM second_opinions
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, aic;

CREATE OR REPLACE VIEW tail_curve AS
SELECT
    m.run_id, r.dataset, r.series, unnest(t.amounts) AS amount,
    unnest(t.chances) AS tail_probability, unnest(t.lower) AS tail_probability_lower,
    unnest(t.upper) AS tail_probability_upper
FROM history.run_results m
JOIN history.results r ON r.result_id = m.result_id
JOIN history.tail_curves t
    ON t.result_id = CASE WHEN r.time_flags IS NULL THEN r.result_id ELSE r.own_result_id END;

CREATE OR REPLACE VIEW latest_tail_curve AS
SELECT * FROM tail_curve
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, amount;

-- Where a result has `time_flags`, the figures that rest on the claims alone are with the one that
-- it extends.
CREATE OR REPLACE VIEW risk_measures AS
WITH parts AS (
    SELECT
        m.run_id, r.dataset, r.series,
        CASE WHEN is_own THEN r.own_result_id ELSE r.result_id END AS result_id,
        list_concat(
            CASE WHEN is_own THEN r.time_flags ELSE [] END,
            CASE WHEN m.stale_since IS NULL THEN [] ELSE ['stale'] END
        ) AS added
    FROM history.run_results m
    JOIN history.results r USING (result_id), (VALUES (true), (false)) part(is_own)
    WHERE NOT is_own OR r.time_flags IS NOT NULL
)
SELECT
    run_id, dataset, series,
    x.* EXCLUDE (result_id) REPLACE (
        CASE WHEN len(added) = 0 THEN x.flags ELSE list_concat(coalesce(x.flags, []), added) END
            AS flags
    )
FROM parts JOIN history.risk_measures x USING (result_id);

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

CREATE OR REPLACE VIEW layer_experience AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.layer_experience x USING (result_id);

CREATE OR REPLACE VIEW latest_layer_experience AS
SELECT * FROM layer_experience
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, attachment, layer_limit, year;

CREATE OR REPLACE MACRO last_good_runs(run) AS TABLE
SELECT dataset, max(run_id) AS since_run
FROM history.inputs ANTI JOIN history.dataset_failures USING (run_id, dataset)
JOIN history.runs USING (run_id)
WHERE status = 'completed' AND NOT adhoc AND run_id < run
GROUP BY dataset;

-- What each run read of a data set, and how. `pricing` moves prices, and leaves γ alone.
CREATE OR REPLACE MACRO dataset_origins() AS TABLE
SELECT
    run_id, dataset,
    {source: i.input_hash, settings: i.settings_hash, method: u.method_version} AS origin,
    concat(u.shared_risk, json_extract(u.own, '$.risk')::VARCHAR) AS pricing
FROM history.inputs i
JOIN (
    SELECT
        run_id, method_version, unnest(json_extract(config, '$.datasets[*]')) AS own,
        json_extract(config, ['$.risk.counts', '$.risk.trend', '$.risk.policy_limits'])::VARCHAR
            AS shared_risk
    FROM history.runs
) u USING (run_id)
WHERE json_extract_string(u.own, '$.name') = dataset;

CREATE OR REPLACE MACRO series_origins(run) AS TABLE
SELECT t.*, r.claim_set_id AS claims, d.origin, d.pricing
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN tail_index_history t ON t.dataset = r.dataset AND t.series = r.series
JOIN dataset_origins() d ON d.run_id = coalesce(m.stale_since, m.run_id) AND d.dataset = r.dataset
WHERE m.run_id = run AND t.run_id = run;

-- Where the source is the same, it is a setting or the reader that made other claims of it.
CREATE OR REPLACE MACRO cause_of(a, b, other_claims, other_settings) AS coalesce(
    nullif(
        concat_ws(
            ', ',
            CASE WHEN other_claims AND (
                a.source <> b.source OR (a.settings = b.settings AND a.method = b.method)
            ) IS NOT false THEN 'claims' END,
            CASE WHEN other_settings OR a.settings <> b.settings THEN 'settings' END,
            CASE WHEN a.method <> b.method THEN 'method' END
        ),
        ''
    ),
    'other_series'
);

-- Every series of either run. One that a run on a subset left out has neither come nor gone.
CREATE OR REPLACE MACRO series_diff(earlier, later) AS TABLE
SELECT
    p.* EXCLUDE (origin_before, origin_after, other_claims, other_pricing),
    CASE WHEN coalesce(origin_before, a.origin) IS NULL OR coalesce(origin_after, b.origin) IS NULL
        THEN 'settings'  -- only one of the runs has the data set
        ELSE cause_of(
            coalesce(origin_before, a.origin), coalesce(origin_after, b.origin), other_claims, false
        )
    END AS cause,
    cause_of(origin_before, origin_after, other_claims, other_pricing) AS price_cause
FROM (
    SELECT
        dataset, series,
        a.status AS status_before, b.status AS status_after,
        a.n AS n_before, b.n AS n_after,
        a.gamma AS gamma_before, b.gamma AS gamma_after,
        a.gamma_lower AS lower_before, b.gamma_lower AS lower_after,
        a.gamma_upper AS upper_before, b.gamma_upper AS upper_after,
        a.flags AS flags_before, b.flags AS flags_after,
        a.threshold AS threshold_before, b.threshold / a.threshold AS threshold_ratio,
        a.origin AS origin_before, b.origin AS origin_after,
        a.claims IS DISTINCT FROM b.claims AS other_claims, a.pricing <> b.pricing AS other_pricing
    FROM series_origins(earlier) a FULL JOIN series_origins(later) b USING (dataset, series)
) p
LEFT JOIN (SELECT * FROM dataset_origins() WHERE run_id = earlier) a ON a.dataset = p.dataset
LEFT JOIN (SELECT * FROM dataset_origins() WHERE run_id = later) b ON b.dataset = p.dataset
WHERE (status_before IS NOT NULL OR earlier NOT IN (SELECT run_id FROM runs WHERE subset))
    AND (status_after IS NOT NULL OR later NOT IN (SELECT run_id FROM runs WHERE subset));

-- What makes two runs' rows the same price.
CREATE OR REPLACE MACRO price_of(r, whose) AS {
    part: whose, measure: r.measure, probability: r.probability, return_period: r.return_period,
    attachment: r.attachment, layer_limit: r.layer_limit, reinstatements: r.reinstatements::BIGINT,
    aggregate_deductible: r.aggregate_deductible, aggregate_limit: r.aggregate_limit,
    reinstatement_rate: r.reinstatement_rate, reinstatement_rates: r.reinstatement_rates
};

-- A layer is quoted per year and after its terms, or per claim where the claim rate is unknown.
CREATE OR REPLACE MACRO prices_with_roles(run) AS TABLE
SELECT * EXCLUDE (levels, yearly, has_terms, asks_more), CASE
    WHEN measure = 'quantile' AND levels = [0.99, 0.999]
        OR measure = 'expected_shortfall' AND levels = [0.99]
        THEN CASE WHEN asks_more THEN 'unasked' ELSE 'default' END
    WHEN attachment IS NULL THEN 'quoted'
    WHEN (measure = 'layer_per_claim') = yearly OR measure = 'layer_per_year' AND has_terms
        THEN 'detail'
    WHEN measure = 'annual_loss_quantile' THEN 'beside'
    ELSE 'quoted'
END AS role
FROM (
    SELECT
        *,
        price_of(r, NULL::VARCHAR) AS price,
        list_sort(list(probability) OVER (PARTITION BY dataset, series, measure)) AS levels,
        bool_or(measure = 'layer_per_year' AND coalesce(estimate, observed) IS NOT NULL)
            OVER of_layer AS yearly,
        bool_or(measure = 'annual_loss') OVER of_layer AS has_terms,
        bool_or(coalesce(attachment, return_period) IS NOT NULL AND estimate IS NOT NULL)
            OVER (PARTITION BY dataset, series) AS asks_more
    FROM risk_measures r
    WHERE run_id = run
    WINDOW of_layer AS (PARTITION BY dataset, series, attachment, layer_limit)
);

CREATE OR REPLACE MACRO ratio_of(now, was) AS
CASE WHEN was = 0 THEN 'infinity'::DOUBLE ELSE now / was END;

-- Small claims lower every figure per claim, and move no cost. `growth` takes that fall out.
CREATE OR REPLACE MACRO undiluted_move(ratio, growth) AS
greatest(ratio - 1, 1 - ratio * greatest(growth, 1), 0);

CREATE OR REPLACE MACRO series_price_diff(earlier, later) AS TABLE
SELECT
    dataset, series, price, estimate_before, estimate_after, ratio, largest,
    CASE
        -- It stands for the size of the large claims, which a layer may hardly feel.
        WHEN role = 'unasked'
            THEN least(abs(ratio - 1), coalesce(undiluted_move(threshold_ratio, growth), 0))
        WHEN price.measure = 'layer_per_claim' THEN undiluted_move(ratio, growth)
        ELSE abs(ratio - 1)
    END AS counted_move,
    price_cause AS cause
FROM (
    SELECT
        dataset, series, b.price, b.role, s.threshold_ratio, s.price_cause,
        a.estimate AS estimate_before, b.estimate AS estimate_after,
        ratio_of(b.estimate, a.estimate) AS ratio,
        s.n_after / s.n_before AS growth,
        greatest(a.estimate, b.estimate)
            * CASE WHEN b.measure = 'layer_per_claim' THEN s.n_after ELSE 1 END AS largest
    FROM prices_with_roles(earlier) a
    JOIN prices_with_roles(later) b USING (dataset, series)
    JOIN series_diff(earlier, later) s USING (dataset, series)
    WHERE a.price IS NOT DISTINCT FROM b.price AND a.estimate <> b.estimate AND b.role <> 'detail'
        AND (b.role <> 'unasked' OR b.measure = 'quantile' AND b.probability = 0.99)
);

CREATE OR REPLACE MACRO programme_origins(run) AS TABLE
SELECT p.dataset, price_of(p, p.part) AS price, p.estimate, d.origin, d.pricing
FROM (SELECT *, NULL::DOUBLE AS return_period FROM history.programme WHERE run_id = run) p
JOIN dataset_origins() d ON d.run_id = coalesce(p.stale_since, p.run_id) AND d.dataset = p.dataset;

-- A programme's rows have no series.
CREATE OR REPLACE MACRO price_diff(earlier, later) AS TABLE
SELECT
    dataset, series, price, estimate_before, estimate_after, ratio - 1 AS move,
    CASE WHEN largest < 0.001 * coalesce(price.layer_limit, price.attachment) THEN 0
        ELSE counted_move END AS counted_move,
    cause
FROM (
    SELECT * FROM series_price_diff(earlier, later)
    UNION ALL
    SELECT
        dataset, NULL, b.price, a.estimate, b.estimate, ratio_of(b.estimate, a.estimate),
        greatest(a.estimate, b.estimate), abs(ratio_of(b.estimate, a.estimate) - 1),
        cause_of(a.origin, b.origin, a.origin.source <> b.origin.source, a.pricing <> b.pricing)
    FROM programme_origins(earlier) a JOIN programme_origins(later) b USING (dataset)
    WHERE a.price IS NOT DISTINCT FROM b.price AND a.estimate <> b.estimate
);

CREATE OR REPLACE MACRO run_diff(earlier, later) AS TABLE
SELECT * FROM (
    SELECT
        dataset, series,
        CASE
            WHEN status_before IS NULL AND status_after IS NOT NULL THEN 'appeared'
            WHEN status_after IS NULL AND status_before IS NOT NULL THEN 'vanished'
            WHEN status_before <> status_after THEN 'status'
            -- Amounts in another unit give the same γ, but for rounding.
            WHEN greatest(
                abs(gamma_after - gamma_before), abs(lower_after - lower_before),
                abs(upper_after - upper_before)
            ) > 1e-9 THEN 'moved'
            WHEN price_move IS NOT NULL THEN 'price_moved'
        END AS change,
        CASE WHEN abs(gamma_after - gamma_before) <= 1e-9 THEN 0 ELSE gamma_after - gamma_before END
            AS move,
        status_before, status_after, n_before, n_after, gamma_before, gamma_after,
        lower_before, lower_after, upper_before, upper_after,
        coalesce(p.cause, s.cause) AS cause, price_move
    FROM series_diff(earlier, later) s
    FULL JOIN (
        SELECT dataset, series, any_value(cause) AS cause, arg_max(move, counted_move) AS price_move
        FROM price_diff(earlier, later) WHERE counted_move > 1e-9 GROUP BY dataset, series
    ) p USING (dataset, series)
)
WHERE change IS NOT NULL
ORDER BY abs(move) DESC NULLS LAST, change, dataset, series;

CREATE OR REPLACE VIEW tail_index_by_dataset AS
SELECT t.* FROM tail_index_history t
JOIN (
    SELECT dataset, max(run_id) AS run_id
    FROM (
        SELECT run_id, dataset FROM history.inputs
        UNION SELECT run_id, dataset FROM history.dataset_failures
    ) JOIN history.runs USING (run_id)
    WHERE status = 'completed' AND NOT adhoc
    GROUP BY dataset
) USING (dataset, run_id)
ORDER BY dataset, series;

CREATE OR REPLACE VIEW changes AS
SELECT * FROM history.changes ORDER BY run_id, dataset, change, series;

CREATE OR REPLACE VIEW privacy_ledger AS
SELECT
    dataset, series, release_id, epsilon, spent_on, run_id, draw_id,
    draw_id IN (SELECT draw_id FROM history.ledger_paid) AS paid
FROM history.ledger
WHERE release_id IN (SELECT release_id FROM history.releases);

CREATE OR REPLACE VIEW releases AS
WITH totals AS (
    SELECT * FROM history.ledger_totals
    QUALIFY row_number() OVER (
        PARTITION BY draw_id ORDER BY recount DESC, exported DESC, drawn DESC
    ) = 1
),
exports AS (
    SELECT exported_release AS release_id, min(exported_at) AS exported_at
    FROM history.ledger_exports GROUP BY 1
),
withdrawals AS (
    SELECT withdrawn_release AS release_id, min(withdrawn_at) AS withdrawn_at
    FROM history.ledger_withdrawals GROUP BY 1
),
-- Settings that were tried and then put back leave an earlier release standing.
standing AS (
    SELECT DISTINCT release_id, release_id AS standing_id FROM history.run_results
    WHERE run_id = (SELECT run_id FROM latest_run) AND release_status = 'current'
)
SELECT
    l.release_id, l.dataset, l.series, l.epsilon,
    r.* EXCLUDE (release_id, export_id, statistics, unit, unit_cap, may_be_named)
        REPLACE (CASE WHEN w.withdrawn_at IS NULL THEN r.status ELSE 'withdrawn' END AS status),
    t.exported AS total_epsilon,
    coalesce(l.release_id = coalesce(
        max(s.standing_id) OVER account,
        max(CASE WHEN r.status = 'released' THEN l.release_id END) OVER account
    ), false) AND w.withdrawn_at IS NULL AS latest,
    r.export_id, w.withdrawn_at, r.unit, r.unit_cap, r.statistics, x.exported_at,
    coalesce(l.exports_recorded, false) AND x.exported_at IS NULL AS refundable,
    t.drawn AS drawn_epsilon, r.may_be_named
FROM history.ledger l
JOIN history.releases r USING (release_id)
JOIN totals t USING (draw_id)
LEFT JOIN exports x USING (release_id)
LEFT JOIN withdrawals w USING (release_id)
LEFT JOIN standing s USING (release_id)
WINDOW account AS (PARTITION BY l.account);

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
    coalesce(named.release_status, renamed.release_status) AS release_status, s.drawn_epsilon
FROM (
    SELECT
        arg_max(l.dataset, release_id) AS dataset, arg_max(l.series, release_id) AS series,
        count(*) AS releases, max(r.total_epsilon) AS spent, max(l.spent_on) AS last_spent_on,
        max(r.drawn_epsilon) AS drawn_epsilon, l.account
    FROM history.ledger l JOIN releases r USING (release_id)
    GROUP BY l.account
) s
CROSS JOIN (SELECT budget FROM history.runs WHERE run_id = (SELECT run_id FROM latest_run)) b
LEFT JOIN states named ON named.dataset = s.dataset AND named.series = s.series
LEFT JOIN (
    SELECT account, min(release_status) AS release_status FROM states GROUP BY account
) renamed ON renamed.account = s.account
ORDER BY s.dataset, s.series;

CREATE OR REPLACE VIEW credibility_groups AS
SELECT DISTINCT
    m.run_id, r.dataset, c.group_name AS credibility_group, c.prior_source, c.members,
    c.centre, c.spread, c.p_same
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.credibility c USING (result_id);

CREATE OR REPLACE VIEW latest_credibility_groups AS
SELECT * FROM credibility_groups
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, credibility_group;

CREATE OR REPLACE VIEW developed_years AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.developed_years x USING (result_id);

CREATE OR REPLACE VIEW latest_developed_years AS
SELECT * FROM developed_years
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, year;

CREATE OR REPLACE VIEW programme AS
SELECT * REPLACE (
    CASE WHEN stale_since IS NULL THEN flags ELSE list_concat(flags, ['stale']) END AS flags
)
FROM history.programme;

CREATE OR REPLACE VIEW latest_programme AS
SELECT * FROM programme
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, layer_no NULLS FIRST, part, measure, probability;

CREATE OR REPLACE VIEW programme_curve AS SELECT * FROM history.programme_curve;

CREATE OR REPLACE VIEW latest_programme_curve AS
SELECT * FROM programme_curve
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, part, return_period;

CREATE OR REPLACE VIEW programme_shares AS
SELECT s.*, s.share * p.estimate AS amount
FROM history.programme_shares s
JOIN history.programme p USING (run_id, dataset, part, measure)
WHERE s.probability IS NOT DISTINCT FROM p.probability;

CREATE OR REPLACE VIEW latest_programme_shares AS
SELECT * FROM programme_shares
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, part, measure, probability, share DESC, series;

-- Only the warehouse has these.
CREATE OR REPLACE VIEW confidential.all_claims AS
SELECT s.claim_set_id, c.* EXCLUDE (claim_set_id, added_in, removed_in)
FROM confidential.claim_sets s
JOIN (FROM confidential.claims UNION ALL BY NAME FROM confidential.developing_claims) c
    ON c.claim_set_id = coalesce(s.base_set_id, s.claim_set_id)
    AND s.claim_set_id BETWEEN coalesce(c.added_in, 0) AND coalesce(c.removed_in - 1, 9e18::BIGINT);

CREATE OR REPLACE VIEW claims_history AS
SELECT m.run_id, r.dataset, r.series, c.amount, c.date, c.claim_id, c.censored
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN confidential.all_claims c USING (claim_set_id);

CREATE OR REPLACE VIEW claims AS
SELECT * EXCLUDE (run_id) FROM claims_history WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE VIEW rejected_rows AS SELECT * FROM confidential.rejected_rows;
