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
INSERT INTO confidential.readings VALUES ('1', 'book', 'e31fadaa5f5b5ed7206486ebb625ba3cc2ab45fd20087aca92fc0d74e6c3acc1', 'x\x01\xEDT\xBDJ\xC3P\x14>\xAD\xB1T\x1B\xA4\xD6\x0EU\x1C\x0A.\x8E*T\x0A]\xDA\xA1[\xFD\xA1Z\x1DCl\x03\x0D4\x8D\xA4Q\xF4=\x1C\x1C\x1D;8\xF8\x04\xE2\xE8\x03\xF8\x0CNN\x22\x22\x22\xC6\xEF\xBBI\x8A\x06|\x01\xF1\x94sO\xEEw\xCF99\xE7;7m\xB4\xDB;\x87\xEB\x22\x9A\x88<\x07AP\x84\xD5$\x85uVr\x92\xC5\xAA\xC9\x1Bp\x1DH\x16?\x9Ef\xB0\xEAp\xB9\x87\xBD\x84\xF6\xA1U(sT\xE1\xBB\x0C\x9B\x87\xD2;5\x85\x05\xB2\x09<\x0D\x9B\x83v\x07\xA6\xED\x18\x03\xDB\xB1}\xE9\x03/\x01\x9B\xF839d\xFC\x19\x04\x8C\xEFZ\xC3\x91\xEBY=b\x17I_\x06B\x1Eb_\x95\xD7V\xBEw\xC9:\x98\x0Cr\x0B\x9C\x96\xB5\xF6L\xDF\xE2\xF3\x13\xB05\xD82\x94)Ys^\x0A\xF0\xC9\xCB\xBC\xEA\x82\xDD\x8B\xBC\xC3/\x8D\xEE3\x11\x07\xA6\xE3\x9E\x0C}\x91G\xE0\xD78\xBF\x82\x9EA\x8F\xA1*O\xA9 K\xF0-\xC9\x22\xB2\xE8\xC8VT\xCC\xF2\xDD/\xD1;C^uxeUL\xB5f\x9E\xDA\xA6o\xBB\xC3J\xAD{~dy\x95\x9A\xE3\xFA\xAE\x87\x10\xC5\x91\xB1\xDB2\x9A\xDB\x9D-\xE3\xA0\xD1\xEA4\xF76\x88S^\x91\x8F\x1C\xA60\xB1\x19X\xE6#\x16\xB6\x9D\xC1N\x93\x0F\xEC5XR<\xB2<\xDB\x1A\x89\x00\x0A\xC6\xCA?\xE4\xA1\x8EgJx\x0F\xD2\xA8zAq\xC1\x0A\x93\xF7\x80}G\xE3\x95}\xC4\xACFq\x22s\xE8ES\x1D3\x13o\xD3w\xE1=\xF8M8\x87X\x18\x17\xE7\x8F1\xF6\x133Dl\x1A\xAAx\xE2\x06\xC2\xFD\x840\x85\xFC\x5C\xD8/\x11\xCE\x80s\xAF\xC3\x96\xA1a\xBF\xB8\xD7\x98{\x1E\xA7\x9CW,\xAA\xFE\xA8\xE8\x9B\x08\xACG6\xC9\xC9\xFF\xB7\x11\xDE\xAF?\xF0m\xAC`\xE4\x0D\xF5\xF7\xF8\x05CI\xF2\x88', 'x\x01\xDDV\xC1n\xDB8\x10\xFD\x15\x82\x97$\x80b\x88\xB6%;\xBA\xF6\x17z\xD95\x02\x95\x96\x861[I\xD4\x92\x94\x1D\xC3\xC8\xBF\xEF\x1B\xC9B\xBA\xBB)\x8A\xB6\xB9t\x03\x03$#r\xE6\xCD\xF0q\xDE\x5Cd\xE5\x86.\x06Y\x5C\xA4\x27]\xCB\x22\xCF\x12\xA9\xAB\x8A\xFAH\xBCZ\x27\xB2\xB5!\xD8\xEEI\x16i\x22\x8Dm\x22y\xFE\x82\x85\xA7\xCFT\x8D\xDBT\x22\xABF\xDB\x16v\xF2\xF5K\x22;\x17\x09\xF3\x9D\xFCx \x11\xB5m\x843\xE2\xA6u\xD1\xF9\x1B\xD1\xEA\xB3\xD8\x938y\xD7=%\x228a\xA3\xB0A\x98F?=Q-j7\xEC\xA3\x19\x9A\xD2v\xFD\x10\x0B\xE1\xDD)\x88x\xD0Q\x00jS\x0B\xD8\xE6\xE3\x8CV\xDCN^\x17U8\x8A\xC6v$\xF2\xFCn!>8\xEF\x01\x0C\x87\xA8\x15\xB6\xE3\x11n\x06_\xD1B&R1\x96<\x9B\xEC\xFE\xC7d1\xDA\xD7\x9D\xD0-\x27F\xDC*\xB6p\xD3\xB8\x10n\x12a\xAC\x0F\x80\xF4\xA6W\x84z\x16\xDA\x93h\xC8D\xE1\x86\xC8\xCE>5\xB6\xB5\xF1\x93\xA8t\xDF#\xB6\xC9\xF7z6 \xFE \xED\x03\xE2:rN\x0B\x91.\xF2|\x9B\xC1\x8Dw\xADX\xA6\xCBLD7\x8D\xB7\x1CC\xAD\xA3\x16\x81\xE2M\x10\xA1\xD7\xDD\xDDB>&r\xCCRy\xD0\xE1 \x0B\xB9\xCF\xEAZ\xEF\x97f\xABVK\xA5\xD6\xB9Q\xEA!]g[\x5Ch\xFA`R\xB5\xCD\xF5\x964\xAD\xAA<\xDF\x90\xD1\xB9\xCA2R\xCB\xF5r\xB3\xDF\x1Ae\xB4\x06b\xD38\xE7\x99\x0F\xB8\xC6\xDE\xDBj\xBC\xF9\x8B\xD4G\xAB\xA3u\x1D\x13\xE5\xCC\xA8\xC1\x00F\xBB~X\xA9,\xE5q\x9Bn\x12\xC9\xB8xK\x88\xDAGYp\x0C\x8Bt\xB5]e\xB9\xCA\xD7<&\x92:\xB0g\xFC\xB0\x19\xCF]\xCF\xE3\xC3s\xEF\xC2\xE0I\x16\xDD\xD04 \x11=\xC7\xF2\xF5\x9Fj\x01\xCA\x85/\x96\x13\x09\xE7\x807\xE2(\xA7\x9BE\xF0o\xA4\x08\xF14:\xC4r\xBC\xB0\xABW\xB8\xDE\xAC\x1E6\xCB\x1C#\xB3[?\x97|\xBB\xB3Wo\xC3\x97y>^\x1E\xE7BNl\xC0t\xA7R\xFC-Rd~f\xFCn\x85\xC5\xD0\x8D\x9B\xAF/\x83\x9E+\xA2\xFA\xBAp\xA6l\xB4\x7F\xA2\x80\x84\xCC\xC7\x93\xAB\x99y||A<\xD5yO\xFE\xF7Op\xBAV\xE9C\xB6\x05\xF1\x14\xEA\xC2;\xE4W\xFDx~\xC7|\x8E\xF5\xE6\xF7\xCF\xE7\xBF\x9E\xC9;$4g\xFA\xFE\x22cg\xE6\xFE\xDFG0\x09Os\x16%\xD6\xB4\x89V\xC8\xA0\xED\x0CAiP\x8D.\xB2\xA6\xCA\xB6\xBAA\x19\xEA\x9D\xED\x22\x0A\x0F\xAA5\x95\xC6\xF9V\xE3\xDD\x8F\xB5\xAA\x1C\xE5C\xC2\x5CO\xDE\xBA\x9A\xCB\x09\xB6\x9D\xB9\x8C\x1F g\xC4Uu\xB7\x83\xAE\x1A.\x5C\xD0\xB3\xD1\xCC\x99\x17\x5C\xA1\x1E\xB1\xAFu\xB55\x96}J.d\xF7\xA9\xBAO\x97\x1F\x97i\xB1\xDA\x14j\xBBP9*\xFF\xEAO\x9C\xB0u(mM]\xB4\xE6,\x8B\xE8\x07b\xC1\xEEI\xB3\xD8Kl\x80\x90\xC4\x86\xEAr\x7F.\x0D\x9D\x10\x03pU\x03\xE2\xE9*\xCB\xE2\xCD\xEB\x93\x8D\x87\x92\x05\x18\xB8\x983a\xB0\x11\xF5yw\xE1b\x0D\x89\xBDJ\xC2uUF\xBDo\x88\xF7\x97cWQFW\xEE\x09\xBFx\x22\xEA\xE0\xB2r\xCD\xD0B\x1F\xA6\xFA\x1E\x08\xB2g#\xD0I\x83\x16\x81!\x0Dh<\xB8\x14Op\xDD>\x90?\x8E\xB1\xE6\xB3fN\xDA8\xCB\xF7m*\xAE\xDDI\x22R\xA8\xF3\xD4\x9C$\xD0\xD9\xB97\xB9\x83YO-\xD5\xEC\x06s\x14\xE2\xA1EV8\x09\x97\x17\xDC\xC57B\x99\xA0\x96G\xDD\x0C\x148\x10\xB4\x1D\x1C\x0CC\xFF*\x92\xAB00\xF6\xD7hN\xDAs\xB4\xDF\x8E&\x1D[\x90\xF5\xD4\x82\x1C\xF4\x91\xD0t\x5C\x1B\x0E\x9C{\x17\xB8o\xE6\xFDM\xB4\xDF\xCD\xFD?\xD0r\x83\xC3\x1D\x98\xB1\x1DS\xE1g\xD1\xB6=\xBA\xAB\x1A4aB\x8C\xF9\x05\xE0\xA1\xB3\x7F\x0Dls\xE6\xC9$\xB1\xA01g\xF35\xBF?\x868\x1C\x183::[\x0B\xE63\xDA9\xEE\xA2<\x93\xFCg\xE13\xEA\xAF\xB8\xF1v\xB2\xB9\x00\xFC\x0Ap\x86\xCD6jn&\x03\xDE\xB2@3\x97\x8E/^]\x1B\xC3\xCD\xBDZ\xDE\xAF\xD4w\xE2x|\xF9\x1B\xB4\xC3\xB4\x01');
INSERT INTO confidential.readings VALUES ('1', 'whole', 'a2dcafe3d791eb29364d3a48c75f6899746e76dbb1b45f8e2a5972b97bc49ac6', 'x\x01\xED\x94\xBDN\x02Q\x10\x85gq%\xA8\xC4 R\xA0\xB1\xA0\xB4\xF4\x87\xCE\x06\x0A:\xFC\x09\x8A6&\x9B\x8DP\x90\x80&\x82\xEF`ai\xE1#\x90\xD0\xF8\x04\xC6\xA71\x16V\xC6\x18c\x8C\xEBw\xEE\xBA\x16h\xA3\xB5\xB3\x99;w\xE6\x9E\xB9;gf\xB3\xD5Fc\xFB`\xD5\xCC7\xB3\xC7(\x8A\x0AX\xDF<\xD6i\x9B\xB1\x0C\xABo/\xC4\xB3D2<:\x15v\x88\xB6\xD0\xB2\x8B\x98]\x82)\xB2\xCF\xA1Byr\x90\xFB\xF7(\x92\x7F\xD4\x0D;\xBD\xA0\xA3\x14\xBB\x05\xBB\x84\xFD\xC2\x0A\x80\xDC\x10\x97\xD5\xFD\xADp\xD0\xD6\xFE\x81\xD8\x0A\xB6\x84\xEAJoByy09\x9BsoRef\xAF\xE0R\x96\xE6\xF1Q\xB3\xB0wrv<0\xBB#~\x85\x7F\x81\xEA\xE5\x87\xA8\xBB\xA7\x98\xB7E\xB0E[\xE0\x96,\xB7\x15\x1Ck\xBD\xFB\x89\x1C\xD5\x17s\xCE\x82\xCA\xD8$\xFE\xFAF\xD8\xEDbUw\xB0S\x0Fj[\xCD\xCD`\xBFZo\xD6v\xD7\x089y&W\xE7\x1E\x9D\x9B\xC2*W\xB1\x98b\x1A\xCF\xB77|uQu\xF6\xDB\xA7\x9Dv\xDF\x8CP4t\xF8\x98s\x85\xBD$\x9EG\x8AZ\xE6\x1DoU3>\x0Fq\xD4\xC4${\xE82\xAA<\xB3Y\xF8\xF9\x8E\x9D\x22\x09\xC6\x1D\xB1\xA4\x92\xCD\x0FV\x1C\x12Q\xDEx.c\xB0\xB8\x1B\x09\xEAwV|\x95\xA1~k\xC6\x15l\x09\x8D\xF9\xAA\xF7y\xF8\xAA{\xF1|9r5\x9C\x7F\x16r\xAD\x00Rq\xAB}\xEB\x89\xEEU?5\xF32*\xFF\xFF\x1B\xA5\x09\xC8\x1F\xBF\xD1\x11\xAD\xAF\xBA\xDF\xC5\x07\x03\xD4\xB0e', 'x\x01\xADU\xD1\x8E\xA38\x10\xFC\x95\x96_2#1\x11&@\x18^\xEF\x17\xF6\xE5.\x1A!\x07\xDA\x89o\x0D\xE6l\x93L\x14\xCD\xBF_7$\x9A=mV\xAB\xDB;)\x92q\xB0\xBB\xAB\xBB\xAA\x8B\xABh\xDD4\xC4 \xEA\xAB\xF0\xA8:Q\x97E\x22T\xDB\xE2\x18\x91wy\x22z\x13\x82\x19\x0E\xA2N\x13\xA1\x8D\x8D\xE8\xF9\x0Dm<\xFE\x89\xED|L&\xA2\xB5\xCA\xF4\x14\xA7\xCC?\x121\xB8\x88\xF4\xBC\x13_\x8E\x08Q\x19\x0BN\xC3JY\xBB\x82^]`\x8Fp\xF6n8$\x10\x1C\x98\x08&\x80\xB6\xEAp\xC0\x0E:7\xED\xA3\x9Elc\x86q\x8A5xw\x0E\x10\x8F*\x02\x01\xB5\x1DPd\xBE\xCEX\xE1i\xC9\xB9n\xC3\x09\xAC\x19\x10\xCA\xF2y\x0D\xBF9\xEF\x09\x16]\xC2\x1E\xCC\xC0+\xA5\x99|\x8Bk\x91\x08\xC9H\xCAb\x89\xFB]\xC8z\x8E\xAF\x06P=\xB7\x05\x9E$GXY\x17\xC2*\x01m| H\x0F\xB3R\xA1\x17P\x1E\xC1\xA2\x8E\xE0\xA6\xC8\xC9~G\xE5\x03\x01?q\xCBjH\xD7eY\x15\x14\xC7\xBB\x1E\xB24+ \xBAe}b\x90\x9D\x8A\x0A\x02\xC6U\x800\xAA\xE1y-\xDE\x121\xB7\xA19\xAAp\x14\xB5\xD8\x17]\xA7\xF6\x99\xAE\xE4&\x932/\xB5\x94\xAFi^T\xC4W\xFA\xAASY\x95\xAAB\x85\x9B\xB6,\xB7\xA8U)\x8B\x02e\x96g\xDB}\xA5\xA5V\x8A i\xEB\x9Cg\xBA\x89\xA5\xD1\x9Bv&\xF6*\x88\x1A\x96\xC0\x85\x01\x13\xB7\x0C4\x7F\xDD\xC8\x22\xE5\xB5J\xB7\x89`H|$D\xE5\xA3\xA8\x19\xFE:\xDDT\x9B\xA2\x94e\xCEk\x22p ]\xCC/\xB6\xF3\xBD\xDB}z\xF1>\xBA0y\x14\xF50YK\xF2\xC0\xF7\xD8|\xFE)\xD7$\xA6\xF0\xD5\x8C\xE3,,B6\xE3h\x16\xD6\xA8\xEE\x07\xDD\xA1R\xAC\x0A\xB1\x99\xC9x\x9C\xB5W\xEF\x0D3w\xCF\xEAM\xF8z\x7F\xB6\xA67\xACz\xC6\xF3A\x09\xEF\xB2c\xCDr/\xE6\xCEk$%QIW\xD1akzE-\x12\xA33C\xA4\xE4D\x166\xDA\xF9^Q3f\xBC\xCD,\x0F\xC1}Eo\x5CG\xD1wt\xEC\xC2\xB1\x8E$W\xE4\xCE\xEEv45\x9A\xC1\x93^\xE70\x17\xDE0\xCA7:\xD7\xBB\xCEh\xC39\x05\xF5q\xFB\x92\xCA\x974\xFB\x92\xA5\xF5f[\xCBj-K\x22~\xF3\x07\xDD0]hL\x87C4\xFA\x22\xEA\xE8\x27\xE4q\x1CQqQ\x82\x0E\x90\x8E\xA2\xC5\xAE\xD9_\x1A\x8D\xE7\x85\xEFv\xA2z\x86\xD6\xF0h2\xFFg\x13\x8F\x0D\x0F\x18\xE1J){\x98L$\x8EvW&\x8CFHE\xE3\x88\xF3\xDB\xAE\x89jo\x91\xCF7\xB3g4\xD15{\xA4_<#\x0E\x94\xB2uv\xEA\xE9\xFC\xC2q@R\xBD\x89\x84Nh2\x00\x864\x91\xAD0\x1D\x0B\x5C\xB7\x0F\xE8Os\xADe~\x1B\xAAe4\xEE\xE3\xF9\x94\xC2\xCD{\x12Hi\xFA\x16\xEBI@\xD2\xF8/\xCE\xF3La=\xF6\xD8q\x1AzV\xFE0\xF5\xD4\x15n\xC2\xF5\x83\xB8\xF8A)\x0B\xD4\xE6\xA4\xEC\x84\x81\x0B![\xE1b\x18\xFA7\x95\x88\xC5\x06\x18\xFBg5g\xE5\xB9\xDA\x1FW\x93\xCE\x16\x93/\x16sT\x27$S\xB9\x19\x0A\xDD\xFB_\xE0>\xEC\xFBC\xB4?\xED\xFD?\xD0\xB2\x81\xB1\xC3j3\xB0\x14~\x15m?\x92{v$\x13\x16\xC4\xDC_\x02<\x0D\xE6\xAF\x89c\xDEu\xB2|2H\xC6\xDC\xCD\xCF\xFE\xFE;\xC4\xE1\xC8\x98\xC9\xB1M\x07\xACg\xB2k6Q\xCF\x22\xFFU\xF8\x8C\xFA\x1Bm<n6\x1B\xC0\x7F\x01\xCE\xB09F\xC7\x1F\x8B@\xB3\x0C\xE4\xE5\xE9<\xF1\xF2\xF6]\xD8\xBE\xC8\xECe#\x7FR\xC7\xDB\xC7\xDF4k\x90*');
INSERT INTO confidential.readings VALUES ('2', 'book', 'c98e02edad52b3fff510e52994c9b06738d4a6f816f5fea0abc8bc77744b8889', 'x\x01\xED\x94\xBDJ\x03Q\x10\x85\x27q\x0DQ\x83\xC4h\x11\x7F\x8A\x94\x96*(\x82MR\xD8\xF9\x87\xBFeXt\xC1\x05\x93\x95d\xF5I,|\x00\x0BK\x9F@,}\x08k++\x11\x11\x11\xD7\xEF\xDCuEba-8a\xEE\xDC=\xF7\xDC\xD9{f\xEE\xA6\xB1\xB9\xB9\xBE7k\xE6\x99\xD9c\x92$cD\xCFr\x8C\x836dEF\xCF^\xC0K E~Z-0\x96\xA0\xDC\x12\xCF\xF1C|\x11W\x8EE\xB8S\xC42.v\xAE\x8F\x01[\x00\xCF\x13\x87\xF0\xFD#?l5\x8F\xC2V\x18\xDB!x\x15\xEC\x8B\xAF\xE4\xD8\xD5{\x92h\xFF~\xD0\xEEF\x9D\xE0@\xD8Y/W\x1B\xB1\xBB\x8C\xEB\xF2\x86\x8E{\xD3{\x0E%\xC3\xAE\xC1\x15u\xD6\x03?\x0E4\x7F\x00\x9B!\xD6p\xA5\xD4\x99\xCBV\x81S\xB6\x11\xA7B\xEA\xCD^\xE1\xE5Q_\xF8\xAC\x81\xDF\x8AN\xDA\xB1\xD9=\xF8\x05\xEB\xE7\xF81\xAEz\xB8<\xD5\x8AM\xC0\xAD\xDA8YJd\x1Bs\x95\xD5\xBB\x9F\xD83ML\xEBZ\x82U\xE4]\xD4o\xC9?\x0D\xFD8\x8C\xDA\xF3K\xAD(\x8E:`\xAAMsc\xA5\xB9\xBC\xB6\xB3\xDA\xDCm\xAC\xEC,o\xCD\x019{&\x8F\xD6stj\x80\xA8<\xC2R\xB9\x05\x9E<{\xE3\xD9#\xAA\xB4\xDD\xA0\x13\x06]3\xA0\xE4\xD2\xF1S\xFDu\xE6\xB2\xB4\xFFy\xCE5\xEAj\xA0\x93\xF5\xF6_z\xD5K\xD96.\x1D\xDAg6\x8CV\xCF)\x15\xA2[\xF4\xDD\xB2=\xDF\xB1l^\xCB&D\xED\xEB\xE5JOV\x19Q\xFB\xF1\xAC>z\xFE\xCD\xA4W\x1C\xD5^\xFD\xAE\x13kx\xAAW}\xA8\xA0W\xD5K{\xCD\x92;\xC7\xCB\xA7\x88+\x01X\xDD\x8D\xF6\xA3&\xFF\xDFDz\xBF\xFE\xF071\xC9\x9Dk\xB8\xBF\xC3\x0F\x97t\xEC\x03', 'x\x01\xDDV\xDBn\xDB8\x10\xFD\x15\x82/I\x00\xC5\xD0\xC5\x96m\xBD\xF6\x17\xFA\xB2k\x04*-\x8Eb\xB6\x92\xA8%);\x86\x91\x7F\xDF3\xBA \xDD\xDD\x14\xC5\xB6}\xD9\x0D\x12P\x8C\xC8\x993\xC3\xC3st\x93\x95\x1D\xBA\xE0eq\x93\x8E\x94\x96E\xBE\x8E\xA4\xAA*\xEA\x03\xF1,\x8Bdk\xBC7\xDD\xB3,\xE2H\xD6\xA6\x09\xE4\xF8\x0D&\x8E>S5.K\x22Y5\xCA\xB4\x88\x93g\xAF\x91\xECl <\x1F\xE4\xC7\x13\x89\xA0L#l-\xEEZ\x1B\xAC\xBB\x13\xAD\xBA\x8A#\x89\x8B\xB3\xDDs$\xBC\x15&\x08\xE3E\xDD\xA8\xE7g\xD2B\xDB\xE1\x18\xEA\xA1)M\xD7\x0F\xA1\x10\xCE^\xBC\x08\x27\x15\x04\xA06Z 6og\xB4\xE2~\xCA\xBA\xAA\xFCY4\xA6#\x91o\x1EV\xE2\x83u\x0E\xC0\xB0\x89Za:\x1E\x91fp\x15\xADd$\x13\xC6\x92\xAF\xA7\xB8\xFF\x08Y\x8C\xF1U\x27T\xCB\x8D\x11\xF7\x09G\xB8k\xAC\xF7w\x91\xA8\x8D\xF3\x80\xF4nV\x94z\x15\xCA\x91h\xA8\x0E\xC2\x0E\x81\x93}jLk\xC2\x27Q\xA9\xBEGmS\xEEl\x09 ~#\xE5<\xEA:sO\x0B\x11\xAF\xF2|\xB7A\x1Ag[\x91\xC6\xE9F\x04;\x8D\xF7\x5C\x83VA\x09O\xE1\xCE\x0B\xDF\xAB\xEEa%\x9F\x229v\xA9<)\x7F\x92\x85\xA4\xDD&O\xEBZ)\x95\xE5k\x95\xC6y\xB5\xD6\x1B\xC2\xDFz\x7F\xAC\xEA\xFAX\x1F\xD7*\xD6\xC9v\xBF\xDBo\xD5\xAE\xD2\xD5Q\xADc\xB5\xD9\xEAJS\x9C\xEER \xAE\x1Bk\x1D\xF3\x01\xC7\xD8;S\x8D\x27\x7F\x93\xEAlT0\xB6c\xA2\x5C\x195\x18\xC0h\xD7\xFB,\xD9\xC4<\xEE\xE2m$\x19\x17/\xF1A\xB9 \x0B\xAEa\x15g\xBBl\x93\x27\xF9\x9A\xC7HR\x07\xF6\x8C/\xB6\xE3\xBEy?^\xBC\xF4\xD6\x0F\x8Ed\xD1\x0DM\x03\x12\xD1K(\xDF\xFE\x99\xAC@9\xFF\xC5p#\x91\x1C\xF0F\x1C\xE5t\xB2(\xFE\x9D\x16\xA1\x9EF\xF9P\x8E\x076gE\xEAm\xB6\xDF\xA69Fp\xBDU/%\x9F\xEE\x92\xD5\x19\xFFey\x1E\x0F\x8F{!\x276\xE0\xF1\x90\xC4\xF8Y\xC5\xE8\xFC\xC2\xF8C\x86\xC9\xD0\x8D\x8B\xE7\x9BA/\x15\x91\x9E\x27\xB6.\x1B\xE5\x9E\xC9\xA3!\xCB\xF6h\x0E\xB3\x8CO\xAF\xA8g\xBC\x1F\xFF\xFD\x06\xFF\xEDX\x7FA\x83sn\xF7Ovx\xE9\xF4\xFF}\x04\x93@\xA5EDY\x83\x27Z\xA1\x83\xA6\xAB\x09\xCA\x88\xDBs\x93\x9A*\xD3\xAA\x06\xD7\xA6\xB7\xA6\x0B\xB8(P\x17*k\xEBZ\x05\x9E\x8Ew\xAB\x1C\xE5N\x22\x5CO\xCEX\xCD\xF4\xC7\xB2+\xCB\xCE\x09\xF2K\xAC\x02\x87\x03|\xA0\xE6\x8B\x06\xFD\x1D\xC3\x5Cy\xC27\xEA\x09\xEBZ\xABMm8\xA7\xE4\x8B\xF7\x18\x27\x8Fq\xFA1\x8D\x8Bl[\xA4\xF9*\xCD\xB34\xDB\xFE\x8E\x1DF\xFB\xD2h\xEA\x82\xA9\xAF\xB2\x08n 6\x98\x9E\x14\x9B\x93\xC4\x02\x08_hH\x97\xC7kY\xD3\x055\x00W5\xA0\x9E\xAE2l6<\xBF\x98p*\xD90\x80\x8B9\xE3\x07\x13\xA0\x27\x87\x1B\x8B\x0B,a\x96\xB0yV\x06ul\x88\xD7\x97\xA3\x0B\x96\xC1\x96G\xC2o\xB8\x10uHY\xD9fh\xA1g\x93\x1Ey\x82L\x9B\x00t\xB2\x86\xA51\xA4\x01F\xC9\xD21\xC1\xB5GO\xEE<\xD6\x9A/\x1A?i\xF9b7\xF7\xB1\x98\xDD4\x121\xDCd2\xD3\x08\xBE\xB0x\xE9\x03\xC2:jIs\x1A<C8\x86\x16]\xE1&\xDC^q\x16\xDF(e\x82Z\x9EU3\x90\xE7B`\x93\x5C\x0CC\xFF\xAA\x92Y\xC8\x18\xFB[5\x17\xE5\xB8\xDAoW\x13\x8F\x96\x99M\x96yRg\x82I\xCE\x06\x89}\xBF\x04\xEE\xBB}\x7F\x17\xEDw{\xFF\x17\xB4l\xC8\xFC\xC5P\x9B\x8E\xA9\xF0\xA3h\xDB\x1E_\x03\x1A4aB\x8C\xFD\x05\xE0\xA13\x7F\x0C\x1Cs\xE1\xC9d\x09\xA01w\xF3\xAD\xBF\xFF\x0E\xB1?1f|\x81\x18-\x98\xCF\xF8\xFC`\xD7wL\xF2\x1F\x85\xCF\xA8\xBF\xE2\xC6\xFB\xCDf\x01\xF8\x19\xE0\x0C\x9Bch\xFE\xF8\xF1\xB8\xCB\x22\xD9\xC7\xF1x\xE3\x93\xF9Cf\xFB\x98\xA4\x8FY\xF2\x9D:\x9E^\xFF\x04\xC3QO@');
INSERT INTO confidential.readings VALUES ('2', 'whole', 'bc45e4ab12eb2975f9161f38fb31a07eec471fe3e19f2f69f7578e54c2d09a02', 'x\x01\xED\x94\xBDN\x02Q\x10\x85gq%\xA8\xC4 R\xA0\xB1\xA0\xB4\xF4\x87\xCE\x06\x0A:\xFC\x09\x8A6&\x9B\x8DP\x90\x80&\x82\xEF`ai\xE1#\x90\xD0\xF8\x04\xC6\xA71\x16V\xC6\x18c\x8C\xEBw\xEE\xBA\x16h\xA3\xB5\xB3\x99;w\xE6\x9E\xB9;gf\xB3\xD5Fc\xFB`\xD5\xCC7\xB3\xC7(\x8A\x0AX\xDF<\xD6i\x9B\xB1\x0C\xABo/\xC4\xB3D2<:\x15v\x88\xB6\xD0\xB2\x8B\x98]\x82)\xB2\xCF\xA1Byr\x90\xFB\xF7(\x92\x7F\xD4\x0D;\xBD\xA0\xA3\x14\xBB\x05\xBB\x84\xFD\xC2\x0A\x80\xDC\x10\x97\xD5\xFD\xADp\xD0\xD6\xFE\x81\xD8\x0A\xB6\x84\xEAJoByy09\x9BsoRef\xAF\xE0R\x96\xE6\xF1Q\xB3\xB0wrv<0\xBB#~\x85\x7F\x81\xEA\xE5\x87\xA8\xBB\xA7\x98\xB7E\xB0E[\xE0\x96,\xB7\x15\x1Ck\xBD\xFB\x89\x1C\xD5\x17s\xCE\x82\xCA\xD8$\xFE\xFAF\xD8\xEDbUw\xB0S\x0Fj[\xCD\xCD`\xBFZo\xD6v\xD7\x089y&W\xE7\x1E\x9D\x9B\xC2*W\xB1\x98b\x1A\xCF\xB77|uQu\xF6\xDB\xA7\x9Dv\xDF\x8CP4t\xF8\x98s\x85\xBD$\x9EG\x8AZ\xE6\x1DoU3>\x0Fq\xD4\xC4${\xE82\xAA<\xB3Y\xF8\xF9\x8E\x9D\x22\x09\xC6\x1D\xB1\xA4\x92\xCD\x0FV\x1C\x12Q\xDEx.c\xB0\xB8\x1B\x09\xEAwV|\x95\xA1~k\xC6\x15l\x09\x8D\xF9\xAA\xF7y\xF8\xAA{\xF1|9r5\x9C\x7F\x16r\xAD\x00Rq\xAB}\xEB\x89\xEEU?5\xF32*\xFF\xFF\x1B\xA5\x09\xC8\x1F\xBF\xD1\x11\xAD\xAF\xBA\xDF\xC5\x07\x03\xD4\xB0e', 'x\x01\xADU\xDBn\xDB8\x10\xFD\x15\x82/N\x00\xC5\xA0.\x96l\xBD\xEE/\xF4\xA55\x02\x81\x12\x876\xB7\x94\xA8%);\x86\x91\x7F\xEF\x8Cd#-\xEA\xA2\xD8\xEE\x021(F\xE4\xCC\x993g\x8E\xAE\xBCs\xD3\x10\x03\xAF\xAF\xDC\x83T\xBC.\x8B\x84\xCB\xAE\x831\x02\xED\xF2\x84\xF7&\x043\x1Cx-\x12\xAE\x8D\x8D\xE0\xE9\x0Dn<\xFC\x0D\xDD|,Mxg\xA5\xE91N\x99\xBF\x27|p\x11\xF0y\xCF?\x1D\x81Ei,s\x9A\xAD\xA4\xB5+\xD6\xCB\x0Bk\x81\x9D\xBD\x1B\x0E\x09\x0B\x8E\x99\xC8L`\xDA\xCA\xC3\x01\x14Snj\xA3\x9Elc\x86q\x8A5\xF3\xEE\x1CX<\xCA\xC8\x10\xA8U\x0C#\xD3u\xC2\xCA\x9E\x96\x9C\xEB.\x9C\x985\x03\xB0r\xF3\xBCf\x7F9\xEF\x11\x16^\x82\x9E\x99\x81VL3\xF9\x0E\xD6<\xE1)!)\x8B%\xEEO!\xEB9\xBE\x1C\x98\xEC\x89\x16\xF6\x94R\x84\x95u!\xAC\x12\xA6\x8D\x0F\x08\xE9aV,\xF4\xC2\xA4\x07fAG\xE6\xA6H\xC9>\x83\xF4\x01\x81\x9F\x88\xB2\x9A\x89uYn7\x18\xC7\xBB\x9Ee\x22\xDB\xB0\xE8\x96\xF5\x89@*\x19%\x0B\x10W\x81\x85Q\x0E\xCFk\xFE\x9A\xF0\x99\x86\xE6(\xC3\x91\xD7\x1C\xB6\x9B2\xD3ZJ\x99\x97\x85\xCCD\xD9\x15j\x03\xF8+vm\xA7u\xAB\xDBB\x0A\x95V\xBB\xED\xAE\x92\xDBNu\xAD,\x84\xDCT\xAAS \xB2m\x86\x90\xB4u\xCES\xBB\xB1K\xA37\xDD\xDC\xD8+\xC7\xD6\x90\x04.\x04\x18{K@\x8B]\x9En\x04\xAD[Q%\x9C \xD1\x91\x10\xA5\x8F\xBC&\xF8k\x91o\xF3M\x99\x96\x05\xAD\x09\x87\x01u1\xBF\xA8\xE6{\xB7\xFB\xF8\xE2mta\xF2\xC0\xEBa\xB2\x16\xE5\x01o\xB1\xF9\xF8g\xBAF1\x85\xAFf\x1Cga!\xB2\x19G\xB3t\x0D\xEB~\xC0\x0E\x96be\x88\xCD\xDC\x8C\xC7Y{\xF9\xD6P\xE7\xEEY\xBD\x09_\xEF\xCF\xD6\xF4\x86TOx\xDE1\xE1]v\xA4Y\xE2bf^\x03*\x09K\xBAr\x05\x9D\xE9%R\xC4Gg\x86\x88\xC9\xB1Y\xD0h\xE7{\x89d\xCCx\x9BY\x1E\x9Cx\x05o\x9C\xC2\xE8{<v\xA1XG\x94+\x10\xB3\xFB=N\x8D&\xF0\xA8\xD79\xCC\x856\x84\xF2\x15\xCF\xF5N\x19m(\x27G\x1E\xAB\x17\x91\xBE\x88\xECS&\xEA\xBC\xAA\xB3r\x9D\x95y\x96W_\xF0\x86Q\xA11\x0A\x86h\xF4\x85\xD7\xD1O@\xE38\x82\xA4\xA28\x1E@\x1DE\x0B\xAAi/\x8D\x86\xF3\xD2\xEFn\xC2z\x86\xCE\xD0hR\xFF\xCF&\x1E\x1B\x1A0\xC4%0{\x98L\xC4\x1E\xED\xAF\xD40\x1C!\x19\x8D\xC3\x9E\xDFvM\x94\xAD\x05:\xDF\xCC\x9E\xD1D\xD7\xB4\x80\x7F\xF1\x0C0`\xCA\xCE\xD9\xA9\xC7\xF3K\x8F\x03\xA0\xEAMDt\x5C\xA3\x01\x10\xA4\x09m\x85\xDA\xB1\xC0um\x00\x7F\x9Ak-\xF3\xDBP-\xA3q\x1F\xCF\x27\xC1n\xDE\x930\x81\xD3\xB7XO\xC2R\x1C\xFF\xC5y\x9E1\xAC\x87\x1E\x14\xA5\xC1g\xE9\x0FS\x8F\xAC\x10\x09\xD7w\xEC\xC5/JY\xA06\x27i\x27\x08T\x08\xDA\x0A\x15C\xD0\xBF\xAB\x84/6@\xD8?\xAA9KO\xD5\xFE\xBA\x1A1[L\xBEX\xCCQ\x9E\x00M\xE5f(x\xEF\x7F\x81\xFB\x90\xF7\x87h\x7F\xCB\xFD\x0Fh\xC9\xC0\xC8a\xB5\x19H\x0A\x7F\x8A\xB6\x1F\xD1=\x15\xCA\x84\x041\xF3\x8B\x80\xA7\xC1\xFC3Q\xCC\xBBN\x96O\x06\xCA\x98\xD8\xFC\xE0\xF7\xDF!\x0EG\xC2\x8C\x8Em\x14#=\xA3]\x93\x89z\x12\xF9\x9F\xC2\x27\xD4\xDFi\xE31\xD9d\x00\xFF\x058\xC1\xA6\x18\x8A>\x16\x01g\x99\xA5;!\xE6\x89Oo\xDF\x85\xEA%\xCD^\xF2\xF47u\xBC\xBE\x7F\x03\x14\xAE\x91O');
INSERT INTO confidential.readings VALUES ('4', 'book', 'c98e02edad52b3fff510e52994c9b06738d4a6f816f5fea0abc8bc77744b8889', 'x\x01\xED\x94\xBDJ\x03Q\x10\x85\x27q\x0DQ\x83\xC4h\x11\x7F\x8A\x94\x96*(\x82MR\xD8\xF9\x87\xBFeXt\xC1\x05\x93\x95d\xF5I,|\x00\x0BK\x9F@,}\x08k++\x11\x11\x11\xD7\xEF\xDCuEba-8a\xEE\xDC=\xF7\xDC\xD9{f\xEE\xA6\xB1\xB9\xB9\xBE7k\xE6\x99\xD9c\x92$cD\xCFr\x8C\x836dEF\xCF^\xC0K E~Z-0\x96\xA0\xDC\x12\xCF\xF1C|\x11W\x8EE\xB8S\xC42.v\xAE\x8F\x01[\x00\xCF\x13\x87\xF0\xFD#?l5\x8F\xC2V\x18\xDB!x\x15\xEC\x8B\xAF\xE4\xD8\xD5{\x92h\xFF~\xD0\xEEF\x9D\xE0@\xD8Y/W\x1B\xB1\xBB\x8C\xEB\xF2\x86\x8E{\xD3{\x0E%\xC3\xAE\xC1\x15u\xD6\x03?\x0E4\x7F\x00\x9B!\xD6p\xA5\xD4\x99\xCBV\x81S\xB6\x11\xA7B\xEA\xCD^\xE1\xE5Q_\xF8\xAC\x81\xDF\x8AN\xDA\xB1\xD9=\xF8\x05\xEB\xE7\xF81\xAEz\xB8<\xD5\x8AM\xC0\xAD\xDA8YJd\x1Bs\x95\xD5\xBB\x9F\xD83ML\xEBZ\x82U\xE4]\xD4o\xC9?\x0D\xFD8\x8C\xDA\xF3K\xAD(\x8E:`\xAAMsc\xA5\xB9\xBC\xB6\xB3\xDA\xDCm\xAC\xEC,o\xCD\x019{&\x8F\xD6stj\x80\xA8<\xC2R\xB9\x05\x9E<{\xE3\xD9#\xAA\xB4\xDD\xA0\x13\x06]3\xA0\xE4\xD2\xF1S\xFDu\xE6\xB2\xB4\xFFy\xCE5\xEAj\xA0\x93\xF5\xF6_z\xD5K\xD96.\x1D\xDAg6\x8CV\xCF)\x15\xA2[\xF4\xDD\xB2=\xDF\xB1l^\xCB&D\xED\xEB\xE5JOV\x19Q\xFB\xF1\xAC>z\xFE\xCD\xA4W\x1C\xD5^\xFD\xAE\x13kx\xAAW}\xA8\xA0W\xD5K{\xCD\x92;\xC7\xCB\xA7\x88+\x01X\xDD\x8D\xF6\xA3&\xFF\xDFDz\xBF\xFE\xF071\xC9\x9Dk\xB8\xBF\xC3\x0F\x97t\xEC\x03', 'x\x01\xDDV\xDBn\xDB8\x10\xFD\x15\x82/N\x00\xC5\xA0.\x96m\xBD\xF6\x17\xFA\xB2k\x04*-\x0Ec\xB6\x94\xA8%);\x86\x91\x7F\xDF\x19]\x90\xEE\xAE\x8Bb\xDB\xBE\xEC\x06\x09(F\xE4\xCC\x99\xE1\xE19\xBA\xF1\xC6\x0D]\x0C\xBC\xBAq\x0FR\xF1\xAA,\x12.\x9B\x06\xFA\x084\xCB\x13\xDE\x9A\x10L\xF7\xC2+\x91pml\x04Oop\xE2\xE134\xE3\xB24\xE1\x8D\x95\xA6\xC58e\xFE\x96\xF0\xCEE\xC0\xE7\x03\xFFx\x02\x16\xA5\xB1\xCCi\xB6j]t~\xC5ZyeG`\x17\xEF\xBA\x97\x84\x05\xC7Ld&0m\xE5\xCB\x0B(\xA6\xDCp\x8Cz\xB0\xB5\xE9\xFA!V\xCC\xBBK`\xF1$#C\xA8V1\x8CM\xDB\x09-{\x98\xB2\xAE\x9Bpf\xD6t\xC0\xCA\xCD\xE3\x9A}p\xDE#0\xDC\x04-3\x1D\x8D\x98f\xF0\x0D\xACy\xC2S\xC2R\x16S\xDC\x7F\x84\xAC\xC6\xF8\xB2c\xB2\xA5\xC6\xB0\x87\x94\x22\xAC\xAC\x0Ba\x950m|@Hw\xB3b\xA9W&=0\x0B:27DJ\xF6\xC9\x9A\xD6\xC4O\xAC\x91}\x8F\xB5M\xB9\xF3%\x00\xFB\x0D\xA4\x0FX\xD7\x99zZ1\xB1.\xCB\xDD\x06\xD3x\xD7\xB2Ld\x1B\x16\xDD4>P\x0DJF\xC9\x02\xC4U`\xA1\x97\xDD\xE3\x9A?\x27|\xECR}\x92\xE1\xC4+\x0E\xBBM\x99i-\xA5\xCC\xCBBf\xA2l\x0A\xB5\x01\xFC+\xF6\xC7F\xEB\xA3>\x16R\xA8t\xBB\xDF\xED\xB7r\xD7\xA8\xE6(\x0B!7[\xD5(\x10\xD9.C\xC4\xDA:\xE7\x89\x0Fx\x8C\xBD7\xCDx\xF27.\xCFFF\xE3:\x22\xCA\x95P#\x03\x08m\xB1\xCF\xD3\x8D\xA0q\x27\xB6\x09\x27\x5C\xB4$D\xE9#\xAF\xA8\x86\xB5\xC8w\xF9\xA6L\xCB\x82\xC6\x84C\x87\xEC\x19_l\xC7}\xF3~|\xF1\xDA\xBB0x\xE0U7X\x8B$\x82\xD7X\xBF\xFF3]#\xE5\xC2\x17C\x8D\xC4\xE4\x08o\xC4QO\x27\x8B\xC5\xDFi\x11\xD6ce\x88\xF5x`sVL\xBD\xCD\xF7\xDB\xAC\xC4\x11\xB9\xDE\xCA\xD7\x9ANw\xC9\xEAM\xF8\xB2<\x8F\x87G\xBD\xE0\x13\x1B\xF0\xF1\x90\x0A\xFCY\x0B\xEC\xFC\xC2\xF8C\x8E\x93\xA1\x1B\x17\xCF7\x03^\x1B\x005O\x9C\xAE\xAD\xF4/\x10\xB0!\xCB\xF6d\x0E\xB3\x8C\xCFoX\xCFx?\xFE\xFB\x0D\xFE\xDB\xB1\xFE\x82\x06\x97\xD4\xEE\x9F\xEC\xF0\xD2\xE9\xFF\xFB\x88LB*-\x22J\x1A<\xD1\x0A;h:\x0D\xA8\x8Cx{n\x5CAcZi\xF1\xDA\xF4\xCEt\x11/\x0A\xAA\x0B\xD4\xDA\xF9V\x22O\xC7\xBBU\x8Fr\xC71\x5C\x0F\xDE8E\xF4\xC7eW\x92\x9D\x13\xCA/\x90\x0A\x1C\x0E\xE8\x03\x9A.\x1A\xEA\xEF\x18\xE6J\x13\xBAQ\xCF\xB8\xAEu\xCAhC99]\xBC\x27\x91>\x89\xECc&\xAA|[\xE5\xE5Z\xEC\xC5nW\xFC\x8E;\x8C\x0A\xB5Q\xD0E\xA3\xAF\xBC\x8A~\x002\x98\x1E$\x99\x13\xC7\x05(|\xD1\x82\xAA\x8F\xD7Z\xC3\x05k@\x5C\xCD\x80\xF5t\x8D!\xB3\xA1\xF9\xC5\xC4SM\x86\x81\xB8\x883a0\x11\xF5\xE4p#qAK\x98%l\x9E\xD5Q\x1E-\xD0\xFAzt\xC1:\xBA\xFA\x08\xF8\x1B/\x00\x1D\xA6l\x9C\x1DZ\xD4\xB3I\x8F\x02\xA0L\x9B\x88\xE8\xB8FK#H\x03\x1A%I\xC7\x04\xD7\x1D\x03\xF8\xF3Xk\xB9h\xFC\xA4\xE5\x8B\xDD<\x086\xBBi\xC2\x04\xBA\xC9d\xA6\x09\xFA\xC2\xE2\xA5\x8F\x18\xD6C\x0B\x8A\xD2\xE03\x0A\xC7\xD0bW\xA8\x09\xB77<\x8Bo\x942A\xAD\xCF\xD2\x0E\x10\xA8\x10\xB4I*\x86\xA0\x7FU\xC9,d\x84\xFD\xBD\x9A\x8B\xF4T\xED\xB7\xAB\x11\xA3e\xE6\x93e\x9E\xE4\x19\xD0$g\x83\xC4}\xBF\x04\xEE\xDD\xBE\xDFE\xFB\xDD\xDE\xFF\x05-\x192}1h\xD3\x11\x15~\x14m\xDB\xE3\xD7\x80B\x9A\x10!\xC6\xFE\x22\xE0\xA13\x7F\x0C\x14s\xE1\xC9d\x09Hc\xEA\xE6{\x7F\xFF\x1D\xE2p\x22\xCC\xF8\x05b\x14#>\xE3\xE7\x07\xB9\xBE\x27\x92\xFF(|B\xFD\x157\xEE7\x9B\x04\xE0g\x80\x13l\x8A\xA1\xE8\xE3\x27\xE0]f\xE9^\x88\xF1\xC6\xA7\xF3\x87\xCC\xF6)\xCD\x9E\xF2\xF4;u<\xBF\xFD\x09\xDF\xE1OG');
INSERT INTO confidential.readings VALUES ('4', 'whole', 'bc45e4ab12eb2975f9161f38fb31a07eec471fe3e19f2f69f7578e54c2d09a02', 'x\x01\xED\x94\xBDN\x02Q\x10\x85gq%\xA8\xC4 R\xA0\xB1\xA0\xB4\xF4\x87\xCE\x06\x0A:\xFC\x09\x8A6&\x9B\x8DP\x90\x80&\x82\xEF`ai\xE1#\x90\xD0\xF8\x04\xC6\xA71\x16V\xC6\x18c\x8C\xEBw\xEE\xBA\x16h\xA3\xB5\xB3\x99;w\xE6\x9E\xB9;gf\xB3\xD5Fc\xFB`\xD5\xCC7\xB3\xC7(\x8A\x0AX\xDF<\xD6i\x9B\xB1\x0C\xABo/\xC4\xB3D2<:\x15v\x88\xB6\xD0\xB2\x8B\x98]\x82)\xB2\xCF\xA1Byr\x90\xFB\xF7(\x92\x7F\xD4\x0D;\xBD\xA0\xA3\x14\xBB\x05\xBB\x84\xFD\xC2\x0A\x80\xDC\x10\x97\xD5\xFD\xADp\xD0\xD6\xFE\x81\xD8\x0A\xB6\x84\xEAJoByy09\x9BsoRef\xAF\xE0R\x96\xE6\xF1Q\xB3\xB0wrv<0\xBB#~\x85\x7F\x81\xEA\xE5\x87\xA8\xBB\xA7\x98\xB7E\xB0E[\xE0\x96,\xB7\x15\x1Ck\xBD\xFB\x89\x1C\xD5\x17s\xCE\x82\xCA\xD8$\xFE\xFAF\xD8\xEDbUw\xB0S\x0Fj[\xCD\xCD`\xBFZo\xD6v\xD7\x089y&W\xE7\x1E\x9D\x9B\xC2*W\xB1\x98b\x1A\xCF\xB77|uQu\xF6\xDB\xA7\x9Dv\xDF\x8CP4t\xF8\x98s\x85\xBD$\x9EG\x8AZ\xE6\x1DoU3>\x0Fq\xD4\xC4${\xE82\xAA<\xB3Y\xF8\xF9\x8E\x9D\x22\x09\xC6\x1D\xB1\xA4\x92\xCD\x0FV\x1C\x12Q\xDEx.c\xB0\xB8\x1B\x09\xEAwV|\x95\xA1~k\xC6\x15l\x09\x8D\xF9\xAA\xF7y\xF8\xAA{\xF1|9r5\x9C\x7F\x16r\xAD\x00Rq\xAB}\xEB\x89\xEEU?5\xF32*\xFF\xFF\x1B\xA5\x09\xC8\x1F\xBF\xD1\x11\xAD\xAF\xBA\xDF\xC5\x07\x03\xD4\xB0e', 'x\x01\xADU\xDBn\xDB8\x10\xFD\x15\x82/N\x00\xC5\xA0.\x96e\xBD\xEE/\xF4\xA55\x02\x81\x12\x876\xB7\x94\xA8%);\x86\x91\x7F\xEF\x8Cd#-\xEA\xA2\xD8\xEE\x021(F\xE4\xCC\x993g\x8E\xAE\xBCs\xD3\x10\x03\xAF\xAF\xDC\x83T\xBC.\x8B\x84\xCB\xAE\x831\x02\xED\xF2\x84\xF7&\x043\x1Cx-\x12\xAE\x8D\x8D\xE0\xE9\x0Dn<\xFC\x0D\xDD|,Mxg\xA5\xE91N\x99\xBF\x27|p\x11\xF0y\xCF?\x1D\x81Ei,s\x9A\xAD\xA4\xB5+\xD6\xCB\x0Bk\x81\x9D\xBD\x1B\x0E\x09\x0B\x8E\x99\xC8L`\xDA\xCA\xC3\x01\x14Snj\xA3\x9Elc\x86q\x8A5\xF3\xEE\x1CX<\xCA\xC8\x10\xA8U\x0C#\xD3u\xC2\xCA\x9E\x96\x9C\xEB.\x9C\x985\x03\xB0r\xF3\xBCf\x7F9\xEF\x11\x16^\x82\x9E\x99\x81VL3\xF9\x0E\xD6<\xE1)!)\x8B%\xEEO!\xEB9\xBE\x1C\x98\xEC\x89\x16\xF6\x94R\x84\x95u!\xAC\x12\xA6\x8D\x0F\x08\xE9aV,\xF4\xC2\xA4\x07fAG\xE6\xA6H\xC9>\x83\xF4\x01\x81\x9F\x88\xB2\x9A\x89uYV\x1B\x8C\xE3]\xCF2\x91mXt\xCB\xFAD \x95\x8C\x92\x05\x88\xAB\xC0\xC2(\x87\xE75\x7FM\xF8LCs\x94\xE1\xC8k\x0E\xD5\xA6\xCC\xB4\x96R\xE6e!3Qv\x85\xDA\x00\xFE\x8A]\xDBi\xDD\xEA\xB6\x90B\xA5\xDB]\xB5\xDB\xCA\xAAS]+\x0B!7[\xD5)\x10Y\x95!$m\x9D\xF3\xD4n\xEC\xD2\xE8M77\xF6\xCA\xB15$\x81\x0B\x01\xC6\xDE\x12\xD0b\x97\xA7\x1BAk%\xB6\x09\x27Ht$D\xE9#\xAF\x09\xFEZ\xE4U\xBE)\xD3\xB2\xA05\xE10\xA0.\xE6\x17\xDB\xF9\xDE\xED>\xBEx\x1B]\x98<\xF0z\x98\xACEy\xC0[l>\xFE\x99\xAEQL\xE1\xAB\x19\xC7YX\x88l\xC6\xD1,]\xC3\xBA\x1F\xB0\x83\xA5X\x19b37\xE3q\xD6^\xBE5\xD4\xB9{Vo\xC2\xD7\xFB\xB35\xBD!\xD5\x13\x9EwLx\x97\x1Di\x96\xB8\x98\x99\xD7\x80J\xC2\x92\xAE\x5CAgz\x89\x14\xF1\xD1\x99!brl\x164\xDA\xF9^\x22\x193\xDEf\x96\x07\x27^\xC1\x1B\xA70\xFA\x1E\x8F](\xD6\x11\xE5\x0A\xC4\xEC~\x8FS\xA3\x09<\xEAu\x0Es\xA1\x0D\xA1|\xC5s\xBDSF\x1B\xCA\xC9\x91\xC7\xED\x8BH_D\xF6)\x13u\xBE\xAD\xF3r-v\xA2\xAA\x8A/x\xC3\xA8\xD0\x18\x05C4\xFA\xC2\xEB\xE8\x27\xA0q\x1CARQ\x1C\x0F\xA0\x8E\xA2\x05\xD5\xB4\x97F\xC3y\xE9w7a=Cgh4\xA9\xFFg\x13\x8F\x0D\x0D\x18\xE2\x12\x98=L&b\x8F\xF6Wj\x18\x8E\x90\x8C\xC6a\xCFo\xBB&\xCA\xD6\x02\x9Dof\xCFh\xA2kZ\xC0\xBFx\x06\x180e\xE7\xEC\xD4\xE3\xF9\xA5\xC7\x01P\xF5&\x22:\xAE\xD1\x00\x08\xD2\x84\xB6B\xEDX\xE0\xBA6\x80?\xCD\xB5\x96\xF9m\xA8\x96\xD1\xB8\x8F\xE7\x93`7\xEFI\x98\xC0\xE9[\xAC\x27a)\x8E\xFF\xE2<\xCF\x18\xD6C\x0F\x8A\xD2\xE0\xB3\xF4\x87\xA9GV\x88\x84\xEB;\xF6\xE2\x17\xA5,P\x9B\x93\xB4\x13\x04*\x04m\x85\x8A!\xE8\xDFU\xC2\x17\x1B \xEC\x1F\xD5\x9C\xA5\xA7j\x7F]\x8D\x98-&_,\xE6(O\x80\xA6r3\x14\xBC\xF7\xBF\xC0}\xC8\xFBC\xB4\xBF\xE5\xFE\x07\xB4d`\xE4\xB0\xDA\x0C$\x85?E\xDB\x8F\xE8\x9E\x0AeB\x82\x98\xF9E\xC0\xD3`\xFE\x99(\xE6]\x27\xCB\x27\x03eLl~\xF0\xFB\xEF\x10\x87#aF\xC76\x8A\x91\x9E\xD1\xAE\xC9D=\x89\xFCO\xE1\x13\xEA\xEF\xB4\xF1\x98l2\x80\xFF\x02\x9C`S\x0CE\x1F\x8B\x80\xB3\xCC\xD2\x9D\x10\xF3\xC4\xA7\xB7\xEF\xC2\xF6%\xCD^\xF2\xF47u\xBC\xBE\x7F\x031>\x91V');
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
INSERT INTO confidential.snapshots VALUES ('13381632 1798922255795381124 c1e46ec2aaa0cdab');
INSERT INTO confidential.snapshots VALUES ('13381632 1798922260623381106 c1e46ec2aaa0cdab');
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
INSERT INTO history.exceedances VALUES ('1', '1197.4891564661464');
INSERT INTO history.exceedances VALUES ('1', '2563.1776131011356');
INSERT INTO history.exceedances VALUES ('1', '3365.12955744781');
INSERT INTO history.exceedances VALUES ('1', '4161.887020606741');
INSERT INTO history.exceedances VALUES ('1', '6227.717334810685');
INSERT INTO history.exceedances VALUES ('2', '101.46745839987007');
INSERT INTO history.exceedances VALUES ('2', '160.335924957422');
INSERT INTO history.exceedances VALUES ('2', '282.9118142656312');
INSERT INTO history.exceedances VALUES ('2', '2706.9184374350075');
INSERT INTO history.exceedances VALUES ('2', '7264.52872429741');
INSERT INTO history.exceedances VALUES ('3', '425.0371271331802');
INSERT INTO history.exceedances VALUES ('3', '482.3866427027082');
INSERT INTO history.exceedances VALUES ('3', '1579.039846560915');
INSERT INTO history.exceedances VALUES ('3', '1744.4986773031187');
INSERT INTO history.exceedances VALUES ('3', '2289.9811718151354');
INSERT INTO history.exceedances VALUES ('4', '81.27616721915732');
INSERT INTO history.exceedances VALUES ('4', '373.5462098688377');
INSERT INTO history.exceedances VALUES ('4', '492.45140472342206');
INSERT INTO history.exceedances VALUES ('4', '1063.236536619185');
INSERT INTO history.exceedances VALUES ('4', '1243.5121003222143');
INSERT INTO history.exceedances VALUES ('5', '99.52227883896623');
INSERT INTO history.exceedances VALUES ('5', '452.625966246716');
INSERT INTO history.exceedances VALUES ('5', '1694.9070582010365');
INSERT INTO history.exceedances VALUES ('5', '2253.7422239176303');
INSERT INTO history.exceedances VALUES ('5', '2821.7352261166507');
CREATE TABLE history.formats(format INTEGER NOT NULL, applied_at TIMESTAMP NOT NULL);
INSERT INTO history.formats VALUES ('1', '2027-01-02 20:37:22.206618');
INSERT INTO history.formats VALUES ('2', '2027-01-02 20:37:22.217758');
INSERT INTO history.formats VALUES ('3', '2027-01-02 20:37:22.224537');
INSERT INTO history.formats VALUES ('4', '2027-01-02 20:37:22.248143');
CREATE TABLE history.inputs(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, input_hash VARCHAR NOT NULL, rows_read BIGINT NOT NULL, rows_accepted BIGINT NOT NULL, rows_missing BIGINT NOT NULL, rows_filtered BIGINT NOT NULL, rows_rejected BIGINT NOT NULL, claims BIGINT NOT NULL, notes VARCHAR[] NOT NULL, source_changed_at TIMESTAMP, delta_versions VARCHAR, settings_hash VARCHAR);
INSERT INTO history.inputs VALUES ('1', 'book', 'b5ddab2f81321146f1190458acc09f0186a8eae3c667efa6155e12427b8f1faa', '65', '64', '0', '0', '1', '64', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 66). Correct them in the source.'', ''1 of 65 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 66). They are left out.'', ''`limit` capped 1 of 64 claims. Years covered: 0.6685, from 2025 to 2025 (the data set\''s span).'']', '2027-01-02 20:37:18.161323', NULL, 'c9ac886cc8eb8866');
INSERT INTO history.inputs VALUES ('1', 'whole', 'b5ddab2f81321146f1190458acc09f0186a8eae3c667efa6155e12427b8f1faa', '65', '64', '0', '0', '1', '64', '[''The tail of \''all\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 66). Correct them in the source.'', ''1 of 65 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 66). They are left out.'', ''Years covered: 0.6685, from 2025 to 2025 (the data set\''s span).'']', '2027-01-02 20:37:18.161323', NULL, '757ca089834752f7');
INSERT INTO history.inputs VALUES ('2', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''`limit` capped 1 of 63 claims. Years covered: 0.6685, from 2025 to 2025 (the data set\''s span).'']', '2027-01-02 20:37:26.263237', NULL, 'c9ac886cc8eb8866');
INSERT INTO history.inputs VALUES ('2', 'whole', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''all\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''Years covered: 0.6685, from 2025 to 2025 (the data set\''s span).'']', '2027-01-02 20:37:26.263237', NULL, '757ca089834752f7');
INSERT INTO history.inputs VALUES ('3', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''`limit` capped 1 of 63 claims. Years covered: 0.6685, from 2025 to 2025 (the data set\''s span).'']', '2027-01-02 20:37:31.512118', NULL, 'c9ac886cc8eb8866');
INSERT INTO history.inputs VALUES ('3', 'whole', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''all\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''Years covered: 0.6685, from 2025 to 2025 (the data set\''s span).'']', '2027-01-02 20:37:31.512118', NULL, '757ca089834752f7');
INSERT INTO history.inputs VALUES ('4', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''`limit` capped 1 of 63 claims. Years covered: 0.6685, from 2025 to 2025 (the data set\''s span).'']', '2027-01-02 20:37:36.090884', NULL, 'c9ac886cc8eb8866');
INSERT INTO history.inputs VALUES ('4', 'whole', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''all\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'', ''Years covered: 0.6685, from 2025 to 2025 (the data set\''s span).'']', '2027-01-02 20:37:36.090884', NULL, '757ca089834752f7');
CREATE TABLE history.intervals(result_id BIGINT NOT NULL, k BIGINT NOT NULL, threshold DOUBLE, origin VARCHAR, recommended BOOLEAN NOT NULL, headline BOOLEAN NOT NULL, "method" VARCHAR NOT NULL, "level" DOUBLE NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, gamma DOUBLE, gamma_lower DOUBLE, gamma_upper DOUBLE, hill DOUBLE, weight DOUBLE, rgpd_gamma DOUBLE, rgpd_delta DOUBLE, rgpd_tau DOUBLE, rho DOUBLE, w2_gpd DOUBLE, w2_rgpd DOUBLE, engine VARCHAR, draws BIGINT, n_censored BIGINT, gamma0 DOUBLE, p_two_sided DOUBLE, p_less DOUBLE, flags VARCHAR[], gpd_threshold DOUBLE, gpd_gamma DOUBLE, gpd_scale DOUBLE, gpd_p DOUBLE, group_gamma DOUBLE, credibility_weight DOUBLE);
INSERT INTO history.intervals VALUES ('5', '11', '2624.589', 'c0=3', 'true', 'false', 'censored', '0.95', 'ok', NULL, '0.6497933576852469', '0.36629872908704664', '1.2638331556492879', '0.6497933576852469', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'closed_form', NULL, '1', '1.0', '0.18246270997519587', '0.09123135498759793', '[doubtful_input, no_group, stated_factors, censored]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('5', '11', '2624.589', 'c0=3', 'false', 'false', 'robust', '0.95', 'ok', NULL, '0.5101714756663164', '-0.5066233990566035', '2.2538553448582723', '0.6497933576852469', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.2645224168502571', '0.13226120842512856', '[doubtful_input, no_group, stated_factors, censored]', '2624.589', '0.1924232063769994', '2401.741370084787', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('5', '30', '1494.8890000000001', 'free_scale', 'false', 'false', 'censored', '0.95', 'ok', NULL, '0.6023961828805616', '0.42547591715816907', '0.8809213480743532', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'closed_form', NULL, '1', '1.0', '0.01066035756498897', '0.005330178782494485', '[doubtful_input, no_group, stated_factors, censored, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('5', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.5494274153876502', '0.1417058680921699', '1.4241492692066748', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.20479027483482182', '0.10239513741741091', '[doubtful_input, no_group, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('6', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.5494274153876502', '0.1417058680921699', '1.4241492692066748', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.20479027483482182', '0.10239513741741091', '[doubtful_input, no_group, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '12', '2385.99', 'c0=3', 'true', 'false', 'ptb', '0.95', 'ok', NULL, '0.6100869614266964', '0.3668063951426024', '1.1301375229385413', '0.6100869614266964', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.11001571131160405', '0.055007855655802025', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '12', '2385.99', 'c0=3', 'false', 'false', 'robust', '0.95', 'ok', NULL, '0.28845029032369', '-0.6547700441590216', '1.077321077386252', '0.6100869614266964', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.05892568224186179', '0.029462841120930894', '[doubtful_input]', '2385.99', '-0.19576518359765108', '2897.86667055959', '0.9896061676265168', NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '12', '2385.99', 'c0=3', 'true', 'false', 'rptb', '0.95', 'ok', NULL, '0.37223333768051575', '0.24020507495796803', '0.8989554390217552', '0.6100869614266964', '0.24514085318871678', '0.39655652492735266', '-0.42706087299868745', '-1.6391105911548853', '-1.0', '0.0774799737447358', '0.025161656911832236', 'analytic', NULL, '0', '1.0', '0.0270022581671326', '0.0135011290835663', '[doubtful_input, rgpd_clipped]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '32', '1358.99', 'free_scale', 'false', 'false', 'ptb', '0.95', 'ok', NULL, '0.6001184645728199', '0.4352870856290278', '0.8710435755118545', '0.6001184645728199', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.008249090484929762', '0.004124545242464881', '[doubtful_input, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '32', '1358.99', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.4390323695991386', '0.026412231237560275', '1.117749999132846', '0.6001184645728199', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.0820950767922739', '0.04104753839613695', '[doubtful_input]', '1358.99', '0.3935905162466155', '994.4042820226834', '0.5956048090528947', NULL, NULL);
INSERT INTO history.intervals VALUES ('7', '32', '1358.99', 'free_scale', 'false', 'false', 'rptb', '0.95', 'ok', NULL, '0.5433559287932774', '0.3759329038594552', '0.8286043085092766', '0.6001184645728199', '0.5618091192281423', '0.48920469761704977', '-0.22182753391154025', '-1.666337663367559', '-1.0', '0.03701270723512297', '0.04745437973374867', 'analytic', NULL, '0', '1.0', '0.004647446315405748', '0.002323723157702874', '[doubtful_input, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('10', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.5494274153876502', '0.1417058680921699', '1.4241492692066748', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.20479027483482182', '0.10239513741741091', '[doubtful_input, no_group, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '11', '2579.59', 'c0=3', 'true', 'false', 'ptb', '0.95', 'ok', NULL, '0.5804406789842627', '0.3425384328577846', '1.1102441209430634', '0.5804406789842627', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.09548955910864856', '0.04774477955432428', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '11', '2579.59', 'c0=3', 'false', 'false', 'robust', '0.95', 'ok', NULL, '0.2895248682730701', '-0.7252303640826288', '1.1875990799446985', '0.5804406789842627', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.07033020028259096', '0.03516510014129548', '[doubtful_input]', '2579.59', '-0.22255730450033848', '2978.3833598276246', '0.9903005817441343', NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '11', '2579.59', 'c0=3', 'true', 'false', 'rptb', '0.95', 'ok', NULL, '0.35527734698372787', '0.22647667488348197', '0.8646888609931758', '0.5804406789842627', '0.23319541711944183', '0.37728644133977074', '-0.40630847528898384', '-1.7228289405042074', '-1.0', '0.07393451091438377', '0.022484462791593975', 'analytic', NULL, '0', '1.0', '0.02230798298731599', '0.011153991493657995', '[doubtful_input, rgpd_clipped]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '31', '1379.67', 'free_scale', 'false', 'false', 'ptb', '0.95', 'ok', NULL, '0.6038873819096106', '0.43575659508117404', '0.8815282291358607', '0.6038873819096106', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.010080577406914122', '0.005040288703457061', '[doubtful_input, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '31', '1379.67', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.42894040942968403', '-0.0005580590306736577', '1.0968503424745526', '0.6038873819096106', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '0', '1.0', '0.07516160961861318', '0.03758080480930659', '[doubtful_input]', '1379.67', '0.37412126383307476', '1037.6780317920684', '0.5091977144779946', NULL, NULL);
INSERT INTO history.intervals VALUES ('11', '31', '1379.67', 'free_scale', 'false', 'false', 'rptb', '0.95', 'ok', NULL, '0.5403529487163516', '0.3642789291536141', '0.8402519988018576', '0.6038873819096106', '0.5835891585312674', '0.4760023991297119', '-0.2557699655597973', '-1.6559378949727406', '-1.0', '0.04265363753450816', '0.05977798356369257', 'analytic', NULL, '0', '1.0', '0.005888089269980986', '0.002944044634990493', '[doubtful_input, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
CREATE TABLE history.layer_experience(result_id BIGINT NOT NULL, attachment DOUBLE NOT NULL, layer_limit DOUBLE, "year" INTEGER NOT NULL, "cost" DOUBLE NOT NULL, expected_cost FLOAT NOT NULL, low_cost FLOAT NOT NULL, high_cost FLOAT NOT NULL);
INSERT INTO history.layer_experience VALUES ('6', '5000.0', '5000.0', '2025', '11095.162', '11786.412', '674.9709', '27086.55');
INSERT INTO history.layer_experience VALUES ('8', '5000.0', '5000.0', '2025', '9177.419999999998', '9778.025', '0.0', '23581.814');
INSERT INTO history.layer_experience VALUES ('10', '5000.0', '5000.0', '2025', '11095.162', '11786.412', '674.9709', '27086.55');
INSERT INTO history.layer_experience VALUES ('12', '5000.0', '5000.0', '2025', '9177.419999999998', '9790.788', '237.43637', '23586.877');
CREATE TABLE history.ledger(release_id BIGINT NOT NULL, run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, account VARCHAR NOT NULL, epsilon DOUBLE NOT NULL, spent_on DATE NOT NULL, exports_recorded BOOLEAN, draw_id BIGINT);
INSERT INTO history.ledger VALUES ('1', '1', 'book', 'motor', '["book", "motor"]', '1.0', '2027-01-02', 'true', '1');
INSERT INTO history.ledger VALUES ('2', '1', 'book', 'aviation', '["book", "aviation"]', '1.0', '2027-01-02', 'true', '1');
INSERT INTO history.ledger VALUES ('3', '1', 'book', 'cyber', '["book", "cyber"]', '1.0', '2027-01-02', 'true', '1');
INSERT INTO history.ledger VALUES ('4', '1', 'book', 'all', '["book", "all"]', '1.0', '2027-01-02', 'true', '1');
INSERT INTO history.ledger VALUES ('5', '1', 'whole', 'all', '["whole", "all"]', '1.0', '2027-01-02', 'true', '2');
CREATE TABLE history.ledger_draws(draw_id BIGINT NOT NULL, run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, amount_column VARCHAR NOT NULL, epsilon DOUBLE NOT NULL, drawn_on DATE NOT NULL, settings VARCHAR NOT NULL, calendar VARCHAR NOT NULL, first_day DATE NOT NULL, last_day DATE NOT NULL, window_years DOUBLE, delta DOUBLE, obstacle VARCHAR);
INSERT INTO history.ledger_draws VALUES ('1', '1', 'book', '', '1.0', '2027-01-02', '{"query": null, "amount": ["loss"], "series": ["line"], "id": "ref", "date": "day", "limit": 10000.0, "deductible": null, "censored": null, "censored_values": null, "currency": null, "encoding": null, "delimiter": null, "quotes": null, "header_row": null, "column_names": null, "decimal": null, "date_format": null, "timezone": null, "missing": [], "suffixes": null, "totals": "auto", "ragged_rows": "mend", "filters": [], "date_from": null, "date_to": null, "as_of": null, "rates": {}, "default_currency": null, "flip_sign": false, "combine": null, "latest_by": null, "inflation": null, "release.calibration": "public", "release.model": "gpd", "release.level": 0.95, "release.holdout_share": 0.5, "release.threshold": 3000.0, "release.gamma": 0.5, "release.k": 5, "release.delta": null, "release.tau": null, "release.unit": null, "release.unit_cap": 1, "release.series": ["all", "aviation", "cyber", "motor"], "development": {"as_of": "2025-12-31"}, "its source": "claims.csv", "its index file": null, "release.currency": null, "release.index_date": null, "exposure_years": null}', '', '0001-01-01', '9999-12-31', NULL, '0.0', NULL);
INSERT INTO history.ledger_draws VALUES ('2', '1', 'whole', '', '1.0', '2027-01-02', '{"query": null, "amount": ["loss"], "series": [], "id": "ref", "date": "day", "limit": null, "deductible": null, "censored": null, "censored_values": null, "currency": null, "encoding": null, "delimiter": null, "quotes": null, "header_row": null, "column_names": null, "decimal": null, "date_format": null, "timezone": null, "missing": [], "suffixes": null, "totals": "auto", "ragged_rows": "mend", "filters": [], "date_from": null, "date_to": null, "as_of": null, "rates": {}, "default_currency": null, "flip_sign": false, "combine": null, "latest_by": null, "inflation": null, "release.calibration": "public", "release.model": "gpd", "release.level": 0.95, "release.holdout_share": 0.5, "release.threshold": 3000.0, "release.gamma": 0.5, "release.k": 5, "release.delta": null, "release.tau": null, "release.unit": null, "release.unit_cap": 1, "release.series": ["all", "aviation", "cyber", "motor"], "development": null, "its source": "claims.csv", "its index file": null, "release.currency": null, "release.index_date": null, "exposure_years": null}', '', '0001-01-01', '9999-12-31', NULL, '0.0', NULL);
CREATE TABLE history.ledger_exports(exported_release BIGINT NOT NULL, exported_at TIMESTAMP NOT NULL, folder VARCHAR NOT NULL);
INSERT INTO history.ledger_exports VALUES ('1', '2027-01-02 20:37:25.901888', 'evi-export');
INSERT INTO history.ledger_exports VALUES ('2', '2027-01-02 20:37:25.901888', 'evi-export');
INSERT INTO history.ledger_exports VALUES ('4', '2027-01-02 20:37:25.901888', 'evi-export');
INSERT INTO history.ledger_exports VALUES ('5', '2027-01-02 20:37:25.901888', 'evi-export');
CREATE TABLE history.ledger_paid(draw_id BIGINT NOT NULL);
INSERT INTO history.ledger_paid VALUES ('1');
INSERT INTO history.ledger_paid VALUES ('2');
CREATE TABLE history.ledger_totals(recount INTEGER NOT NULL, draw_id BIGINT NOT NULL, exported DOUBLE NOT NULL, drawn DOUBLE NOT NULL);
INSERT INTO history.ledger_totals VALUES ('1', '1', '0.0', '2.0');
INSERT INTO history.ledger_totals VALUES ('1', '2', '0.0', '2.0');
INSERT INTO history.ledger_totals VALUES ('2', '1', '2.0', '2.0');
INSERT INTO history.ledger_totals VALUES ('2', '2', '2.0', '2.0');
CREATE TABLE history.ledger_withdrawals(withdrawn_release BIGINT NOT NULL, withdrawn_at TIMESTAMP NOT NULL, redraw BOOLEAN);
INSERT INTO history.ledger_withdrawals VALUES ('3', '2027-01-02 20:37:25.055339', 'false');
CREATE TABLE history.programme(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, part VARCHAR NOT NULL, measure VARCHAR NOT NULL, probability DOUBLE, estimate DOUBLE, estimate_lower DOUBLE, estimate_upper DOUBLE, observed DOUBLE, statistic VARCHAR, status VARCHAR NOT NULL, reason VARCHAR, flags VARCHAR[] NOT NULL, worst_year DOUBLE, layer_no INTEGER, attachment DOUBLE, layer_limit DOUBLE, reinstatements INTEGER, aggregate_deductible DOUBLE, aggregate_limit DOUBLE, reinstatement_rate DOUBLE, reinstatement_rates DOUBLE[], premium DOUBLE, premium_lower DOUBLE, premium_upper DOUBLE, reinstatement_premium DOUBLE, rate_on_line DOUBLE, chance_hit DOUBLE, chance_exhausted DOUBLE, "level" DOUBLE, "method" VARCHAR, k INTEGER, gamma DOUBLE, max_loss DOUBLE, stale_since INTEGER);
INSERT INTO history.programme VALUES ('1', 'whole', 'gross', 'mean', NULL, '206486.806224069', '144771.71064163887', 'inf', '195017.16639342826', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'gross', 'quantile', '0.995', '685949.556146727', '211890.63725767305', '3957117.2056203317', NULL, 'predictive', 'ok', 'from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'gross', 'tvar', '0.995', '905798.8497740438', '224403.97758170287', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'net', 'mean', NULL, '198351.99895052484', '138405.95175937476', 'inf', '185017.16639342826', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'net', 'quantile', '0.995', '675949.5561467268', '204962.08734069843', '3947117.2056203317', NULL, 'predictive', 'ok', 'from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', 'net', 'tvar', '0.995', '895807.7466526435', '215294.1778887703', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', '5,000 xs 5,000', 'mean', NULL, '8134.807273544169', '3596.3786934667755', '9976.4505608521', '10000.0', 'predictive', 'ok', 'from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4257.502787591172', '2301.2353801851705', '4989.231401606955', '3877.3044859529973', '0.8515005575182344', '0.9823807266798454', '0.6117499073773234', '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', '5,000 xs 5,000', 'quantile', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'the year''s cover is used up at this quantile; from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4257.502787591172', '2301.2353801851705', '4989.231401606955', '3877.3044859529973', '0.8515005575182344', '0.9823807266798454', '0.6117499073773234', '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('1', 'whole', '5,000 xs 5,000', 'tvar', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4257.502787591172', '2301.2353801851705', '4989.231401606955', '3877.3044859529973', '0.8515005575182344', '0.9823807266798454', '0.6117499073773234', '0.95', 'robust', '32', '0.4390323695991386', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'gross', 'mean', NULL, '204847.5071535657', '143513.22182311118', 'inf', '193170.38606555952', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'gross', 'quantile', '0.995', '654590.2562728251', '210624.4075558528', '3661862.820188178', NULL, 'predictive', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'gross', 'tvar', '0.995', '845875.1830222809', '221941.06858525003', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'net', 'mean', NULL, '196709.34357155525', '137302.73510395648', 'inf', '183170.38606555952', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'net', 'quantile', '0.995', '645235.2406040021', '203477.14729300133', '3651862.820188178', NULL, 'predictive', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', 'net', 'tvar', '0.995', '836367.2899756519', '211993.35819223203', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', '5,000 xs 5,000', 'mean', NULL, '8138.163582010467', '3642.268523764241', '9975.809558431312', '10000.0', 'predictive', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4258.808874590235', '2322.1437731820556', '4988.873131876846', '3879.3547074202315', '0.851761774918047', '0.9826327854860244', '0.6121951989344018', '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', '5,000 xs 5,000', 'quantile', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'the year''s cover is used up at this quantile; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4258.808874590235', '2322.1437731820556', '4988.873131876846', '3879.3547074202315', '0.851761774918047', '0.9826327854860244', '0.6121951989344018', '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('2', 'whole', '5,000 xs 5,000', 'tvar', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4258.808874590235', '2322.1437731820556', '4988.873131876846', '3879.3547074202315', '0.851761774918047', '0.9826327854860244', '0.6121951989344018', '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'gross', 'mean', NULL, '204847.5071535657', '143513.22182311118', 'inf', '193170.38606555952', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'gross', 'quantile', '0.995', '654590.2562728251', '210624.4075558528', '3661862.820188178', NULL, 'predictive', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'gross', 'tvar', '0.995', '845875.1830222809', '221941.06858525003', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'net', 'mean', NULL, '196709.34357155525', '137302.73510395648', 'inf', '183170.38606555952', 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'net', 'quantile', '0.995', '645235.2406040021', '203477.14729300133', '3651862.820188178', NULL, 'predictive', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', 'net', 'tvar', '0.995', '836367.2899756519', '211993.35819223203', 'inf', NULL, 'median', 'ok', 'median quoted: the mean is infinite, or rests on a few remote tails; no upper bound: the interval for gamma reaches 1, where the mean is infinite; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', '5,000 xs 5,000', 'mean', NULL, '8138.163582010467', '3642.268523764241', '9975.809558431312', '10000.0', 'predictive', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4258.808874590235', '2322.1437731820556', '4988.873131876846', '3879.3547074202315', '0.851761774918047', '0.9826327854860244', '0.6121951989344018', '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', '5,000 xs 5,000', 'quantile', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'the year''s cover is used up at this quantile; from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4258.808874590235', '2322.1437731820556', '4988.873131876846', '3879.3547074202315', '0.851761774918047', '0.9826327854860244', '0.6121951989344018', '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
INSERT INTO history.programme VALUES ('4', 'whole', '5,000 xs 5,000', 'tvar', '0.995', '10000.0', '10000.0', '10000.0', NULL, 'predictive', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '[doubtful_input]', NULL, '1', '5000.0', '5000.0', '1', '0.0', NULL, NULL, '[1.0]', '4258.808874590235', '2322.1437731820556', '4988.873131876846', '3879.3547074202315', '0.851761774918047', '0.9826327854860244', '0.6121951989344018', '0.95', 'robust', '31', '0.42894040942968403', NULL, NULL);
CREATE TABLE history.programme_curve(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, part VARCHAR NOT NULL, return_period DOUBLE NOT NULL, estimate DOUBLE NOT NULL, estimate_lower DOUBLE NOT NULL, estimate_upper DOUBLE NOT NULL);
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '2.0', '202179.38242869795', '141701.35181175437', '315675.5744511192');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '5.0', '248530.34330601356', '162588.39748411917', '414766.90342334704');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '10.0', '283566.302328805', '171903.77424963834', '503227.4170444258');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '20.0', '324407.56694792013', '183628.8750732226', '682218.9558299263');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '50.0', '409443.9677692259', '196636.91567178175', '1305532.8334240916');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '100.0', '511596.63081006147', '203391.0256672238', '2152167.303530507');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '200.0', '685949.556146727', '211890.63725767305', '3957117.2056203317');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '500.0', '1217172.1182295245', '221907.19580902488', '9481008.376683595');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'gross', '1000.0', '2068664.9264302885', '228371.24169303125', '16700721.039699528');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '2.0', '193582.42005625908', '137750.3958729532', '305675.5744511192');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '5.0', '238715.972201485', '154817.9666993563', '404766.90342334704');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '10.0', '273685.7836952843', '164658.95009634233', '493227.4170444258');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '20.0', '314416.193979616', '175003.16534628742', '672218.9558299263');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '50.0', '399443.9677692259', '187290.39433166484', '1295532.8334240916');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '100.0', '501596.63081006147', '193391.0256672238', '2142167.303530507');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '200.0', '675949.5561467268', '204962.08734069843', '3947117.2056203317');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '500.0', '1207172.1182295245', '212681.06414911253', '9471008.376683595');
INSERT INTO history.programme_curve VALUES ('1', 'whole', 'net', '1000.0', '2058664.9264302885', '218779.15597331285', '16690721.039699528');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '2.0', '200347.56131949445', '140359.05848766773', '311819.891696614');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '5.0', '246236.37954050823', '160718.9373558349', '406050.4256300482');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '10.0', '280971.40713724296', '170172.58992661428', '487262.31019387825');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '20.0', '320903.9409957474', '181791.04621511028', '675074.7528433952');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '50.0', '401456.53060554795', '192146.6578759614', '1229320.4102613605');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '100.0', '498465.37743554875', '200676.7750481858', '2035710.8137513173');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '200.0', '654590.2562728251', '210624.4075558528', '3661862.820188178');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '500.0', '1161758.3096523539', '220075.62328906072', '8414992.973320734');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'gross', '1000.0', '1969786.7425626544', '226653.98796853365', '15441322.824301988');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '2.0', '191712.96700358068', '134989.35411609052', '301819.891696614');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '5.0', '236509.77247254935', '151884.27668015746', '396050.4256300482');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '10.0', '271061.7257316047', '162850.87166223163', '477262.31019387825');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '20.0', '310971.78890094365', '173194.39108960755', '665074.7528433952');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '50.0', '391456.53060554795', '183347.46864982514', '1219320.4102613605');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '100.0', '488465.37743554875', '191696.94182598533', '2030631.0017333322');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '200.0', '645235.2406040021', '203477.14729300133', '3651862.820188178');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '500.0', '1151758.3096523539', '210075.62328906072', '8404992.973320734');
INSERT INTO history.programme_curve VALUES ('2', 'whole', 'net', '1000.0', '1959786.7425626544', '216653.98796853365', '15431322.824301988');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '2.0', '200347.56131949445', '140359.05848766773', '311819.891696614');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '5.0', '246236.37954050823', '160718.9373558349', '406050.4256300482');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '10.0', '280971.40713724296', '170172.58992661428', '487262.31019387825');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '20.0', '320903.9409957474', '181791.04621511028', '675074.7528433952');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '50.0', '401456.53060554795', '192146.6578759614', '1229320.4102613605');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '100.0', '498465.37743554875', '200676.7750481858', '2035710.8137513173');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '200.0', '654590.2562728251', '210624.4075558528', '3661862.820188178');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '500.0', '1161758.3096523539', '220075.62328906072', '8414992.973320734');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'gross', '1000.0', '1969786.7425626544', '226653.98796853365', '15441322.824301988');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '2.0', '191712.96700358068', '134989.35411609052', '301819.891696614');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '5.0', '236509.77247254935', '151884.27668015746', '396050.4256300482');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '10.0', '271061.7257316047', '162850.87166223163', '477262.31019387825');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '20.0', '310971.78890094365', '173194.39108960755', '665074.7528433952');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '50.0', '391456.53060554795', '183347.46864982514', '1219320.4102613605');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '100.0', '488465.37743554875', '191696.94182598533', '2030631.0017333322');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '200.0', '645235.2406040021', '203477.14729300133', '3651862.820188178');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '500.0', '1151758.3096523539', '210075.62328906072', '8404992.973320734');
INSERT INTO history.programme_curve VALUES ('4', 'whole', 'net', '1000.0', '1959786.7425626544', '216653.98796853365', '15431322.824301988');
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
INSERT INTO history.releases VALUES ('1', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '852520604876450', 'true');
INSERT INTO history.releases VALUES ('2', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '426961233726919', 'true');
INSERT INTO history.releases VALUES ('3', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '102692392660036', 'true');
INSERT INTO history.releases VALUES ('4', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '781747056582386', 'true');
INSERT INTO history.releases VALUES ('5', '2027', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '160995373485537', 'true');
CREATE TABLE history.results(result_id BIGINT NOT NULL, fingerprint VARCHAR NOT NULL, claim_set_id BIGINT NOT NULL, computed_in_run INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, n BIGINT NOT NULL, k_reason VARCHAR, flags VARCHAR[] NOT NULL, robust_gamma DOUBLE, robust_lower DOUBLE, robust_upper DOUBLE, own_result_id BIGINT, development VARCHAR, undeveloped_gamma DOUBLE, undeveloped_lower DOUBLE, undeveloped_upper DOUBLE, rptb_gamma DOUBLE, rptb_lower DOUBLE, rptb_upper DOUBLE, time_flags VARCHAR[]);
INSERT INTO history.results VALUES ('1', '64b1a2527ec34f736a0d4d476c0ace8d', '1', '1', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('2', '6af7ee1fbfd6a9d435d40ee187035cfa', '1', '1', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, '1', 'stated factors, which carry no uncertainty', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('3', '7f564b2acd0a58c38801f2aa980e0a6b', '2', '1', 'book', 'cyber', 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', '1', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('4', 'fb9b69003333d86a9b3c10537f9b988d', '2', '1', 'book', 'cyber', 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', '1', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, '3', 'stated factors, which carry no uncertainty', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('5', '9e6719c0220ab6b8cfc19c8fb19bea5a', '3', '1', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, no_group, stated_factors, censored]', '0.5494274153876502', '0.1417058680921699', '1.4241492692066748', NULL, NULL, NULL, NULL, NULL, '0.6497933576852469', '0.36629872908704664', '1.2638331556492879', NULL);
INSERT INTO history.results VALUES ('6', 'ff048b012a9d3515cfb44810d49164a3', '3', '1', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, no_group, stated_factors, censored]', '0.5494274153876502', '0.1417058680921699', '1.4241492692066748', '5', 'stated factors, which carry no uncertainty', '0.5644771788699575', '0.17163993749197556', '1.4573993058462158', NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('7', '65b0a615294a6a425513c54ab0271205', '4', '1', 'whole', 'all', 'ok', NULL, '64', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input]', '0.4390323695991386', '0.026412231237560275', '1.117749999132846', NULL, NULL, NULL, NULL, NULL, '0.37223333768051575', '0.24020507495796803', '0.8989554390217552', NULL);
INSERT INTO history.results VALUES ('8', 'ae8ae37e4bc5b031918e4e0ceb61ec8e', '4', '1', 'whole', 'all', 'ok', NULL, '64', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input]', NULL, NULL, NULL, '7', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '[]');
INSERT INTO history.results VALUES ('9', '2bd076d1c605d68010b0094fdeb453b3', '1', '2', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[no_group, stated_factors]', NULL, NULL, NULL, '1', 'stated factors, which carry no uncertainty', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('10', '67bbfafa01c047bd2b136e2908ab9310', '3', '2', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, no_group, stated_factors, censored]', '0.5494274153876502', '0.1417058680921699', '1.4241492692066748', '5', 'stated factors, which carry no uncertainty', '0.5644771788699575', '0.17163993749197556', '1.4573993058462158', NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('11', '378c1892e2475fdbad9daf4d7b6f3c57', '5', '2', 'whole', 'all', 'ok', NULL, '63', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input]', '0.42894040942968403', '-0.0005580590306736577', '1.0968503424745526', NULL, NULL, NULL, NULL, NULL, '0.35527734698372787', '0.22647667488348197', '0.8646888609931758', NULL);
INSERT INTO history.results VALUES ('12', '1a9dc1880b92fda7d91ecd96b4cee385', '5', '2', 'whole', 'all', 'ok', NULL, '63', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input]', NULL, NULL, NULL, '11', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '[]');
CREATE TABLE history.risk_measures(result_id BIGINT NOT NULL, measure VARCHAR NOT NULL, probability DOUBLE, return_period DOUBLE, attachment DOUBLE, layer_limit DOUBLE, "level" DOUBLE, "method" VARCHAR, k BIGINT, basis VARCHAR, status VARCHAR NOT NULL, reason VARCHAR, estimate DOUBLE, estimate_lower DOUBLE, estimate_upper DOUBLE, gamma DOUBLE, flags VARCHAR[], observed DOUBLE, observed_count BIGINT, expected_count DOUBLE, reinstatements BIGINT, aggregate_deductible DOUBLE, max_loss DOUBLE, undeveloped_estimate DOUBLE, undeveloped_lower DOUBLE, undeveloped_upper DOUBLE, undeveloped_observed DOUBLE, estimate_mean DOUBLE, reinstatement_rate DOUBLE, premium DOUBLE, premium_lower DOUBLE, premium_upper DOUBLE, year_variation DOUBLE, trend DOUBLE, estimate_with_trend DOUBLE, after_limits BOOLEAN, next_count_low BIGINT, next_count_high BIGINT, statistic VARCHAR, aggregate_limit DOUBLE, reinstatement_rates DOUBLE[]);
INSERT INTO history.risk_measures VALUES ('2', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '144.7546666666667', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('2', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '649.6162295081491', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('2', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '649.6162295081491', '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('2', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', NULL, '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '0.0', '0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '0.0', '0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '0.0', '0', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', NULL, '0', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '30', 'tail_model', 'ok', 'after policy limits', '10000.0', '7072.988101971855', '10000.0', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', NULL, '0', '0.0', NULL, NULL, NULL, '10000.0', '6504.253928415308', '10000.0', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'after policy limits', '196.6353467743016', '53.218541393824', '426.82863927605183', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', '184.91936666666666', '4', '4.356394151224405', NULL, NULL, NULL, '170.0833773280263', '41.50678535938499', '380.4783056626257', '152.95699999999997', '196.6353467743016', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.6685 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '17631.313097289996', '4940.239118223072', '40092.91190706476', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', '16597.271024588943', '4', '4.356394151224405', NULL, NULL, NULL, '15250.330929465239', '4077.0067971754024', '37038.02901526533', '13728.517622949807', '17631.313097289996', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '15', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.6685 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '17631.313097289996', '4940.239118223072', '40092.91190706476', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', '16597.271024588943', '4', '4.356394151224405', NULL, '0.0', NULL, '15250.330929465239', '4077.0067971754024', '37038.02901526533', '13728.517622949807', '17631.313097289996', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '15', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.6685 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '55398.188206388135', '17624.314856881465', '74448.1084947876', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', NULL, '4', '4.356394151224405', NULL, '0.0', NULL, '50679.01018371136', '14793.55410940057', '69781.85358561529', NULL, '55398.188206388135', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '15', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('7', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '32', 'tail_model', 'ok', NULL, '12136.280187745984', '6409.331481895744', '33004.263671775014', '0.4390323695991386', '[doubtful_input]', NULL, '0', '0.6400000000000006', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '12136.280187745984', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '32', 'tail_model', 'ok', NULL, '152.91024035470755', '39.71076370803673', '333.07429419646354', '0.4390323695991386', '[doubtful_input]', '143.39718749999997', '4', '3.8918110339320844', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '152.91024035470755', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '32', 'tail_model', 'ok', 'from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '14626.963524489958', '3747.161181821525', '34500.4795349168', '0.4390323695991386', '[doubtful_input]', '13728.517622949807', '4', '3.8918110339320844', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '14626.963524489958', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '14', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '32', 'tail_model', 'ok', 'from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '14626.963524489958', '3747.161181821525', '34500.4795349168', '0.4390323695991386', '[doubtful_input]', '13728.517622949807', '4', '3.8918110339320844', NULL, '0.0', NULL, NULL, NULL, NULL, NULL, '14626.963524489958', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '14', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '32', 'tail_model', 'ok', 'from 64 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '48482.2805751595', '14612.855147115726', '66074.7747709654', '0.4390323695991386', '[doubtful_input]', NULL, '4', '3.8918110339320844', NULL, '0.0', NULL, NULL, NULL, NULL, NULL, '48482.2805751595', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '14', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('9', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '144.7546666666667', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('9', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '649.6162295081491', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('9', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', '649.6162295081491', '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('9', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors]', NULL, '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '30', 'tail_model', 'ok', 'after policy limits', '10000.0', '7072.988101971855', '10000.0', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', NULL, '0', '0.0', NULL, NULL, NULL, '10000.0', '6504.253928415308', '10000.0', NULL, '10000.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'after policy limits', '196.6353467743016', '53.218541393824', '426.82863927605183', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', '184.91936666666666', '4', '4.356394151224405', NULL, NULL, NULL, '170.0833773280263', '41.50678535938499', '380.4783056626257', '152.95699999999997', '196.6353467743016', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'true', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.6685 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '17631.313097289996', '4940.239118223072', '40092.91190706476', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', '16597.271024588943', '4', '4.356394151224405', NULL, NULL, NULL, '15250.330929465239', '4077.0067971754024', '37038.02901526533', '13728.517622949807', '17631.313097289996', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '15', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.6685 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '17631.313097289996', '4940.239118223072', '40092.91190706476', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', '16597.271024588943', '4', '4.356394151224405', NULL, '0.0', NULL, '15250.330929465239', '4077.0067971754024', '37038.02901526533', '13728.517622949807', '17631.313097289996', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '15', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('10', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.6685 years of exposure (the data set''s span); after policy limits; no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '55398.188206388135', '17624.314856881465', '74448.1084947876', '0.5494274153876502', '[doubtful_input, no_group, stated_factors, censored]', NULL, '4', '4.356394151224405', NULL, '0.0', NULL, '50679.01018371136', '14793.55410940057', '69781.85358561529', NULL, '55398.188206388135', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'true', '1', '15', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('11', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '31', 'tail_model', 'ok', NULL, '12175.145533765044', '6410.735926365271', '32471.794948351726', '0.42894040942968403', '[doubtful_input]', NULL, '0', '0.6300000000000006', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '12175.145533765044', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('12', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '31', 'tail_model', 'ok', NULL, '155.54722847155045', '39.68314732715231', '344.42491696227864', '0.42894040942968403', '[doubtful_input]', '145.67333333333332', '4', '3.9099993364070142', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '155.54722847155045', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('12', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '31', 'tail_model', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '14646.055912245853', '3798.44728122496', '34283.76965065177', '0.42894040942968403', '[doubtful_input]', '13728.517622949807', '4', '3.9099993364070142', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '14646.055912245853', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '14', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('12', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '31', 'tail_model', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '14646.055912245853', '3798.44728122496', '34283.76965065177', '0.42894040942968403', '[doubtful_input]', '13728.517622949807', '4', '3.9099993364070142', NULL, '0.0', NULL, NULL, NULL, NULL, NULL, '14646.055912245853', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '14', 'predictive', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('12', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '31', 'tail_model', 'ok', 'from 63 claims in 0.6685 years of exposure (the data set''s span); no trend is used, as it takes five mature years to show one; under two years cannot show how years vary, so the count is Poisson', '48463.702730251236', '14469.567505307848', '65746.73006026917', '0.42894040942968403', '[doubtful_input]', NULL, '4', '3.9099993364070142', NULL, '0.0', NULL, NULL, NULL, NULL, NULL, '48463.702730251236', NULL, NULL, NULL, NULL, NULL, '0.0', NULL, 'false', '1', '14', 'predictive', NULL, NULL);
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
INSERT INTO history.runs VALUES ('1', 'completed', 'false', 'false', '2027-01-02 20:37:22.427491', '2027-01-02 20:37:23.082248', '4', '0', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":null,"quantile":[0.99]}],"counts":"negative_binomial","trend":"auto","policy_limits":null},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","event":null,"limit":10000.0,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","movements":null,"fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}},{"name":"whole","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":{"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":[1.0]}],"quantiles":[0.995],"max_loss":null},"amount":["loss"],"series":[],"id":"ref","date":"day","event":null,"limit":null,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":null,"credibility":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":["motor","aviation","cyber","all"],"unit":null,"unit_cap":1,"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":"evi-store","runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1,"max_price_move":0.25},"on_dataset_failure":"stop"}', '4340487de08e08f065ea77f3b174f2567f3db97ab53efcdda5de02e81163a816', 'cc4622b01f1df624a73fc08691edc31a0bb590880e569030ab1dc83b6fd65e8f', '0.4.0', '4', '801e467c-05fc-49d0-91fb-8314eff25e10', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', '2027-01-02 20:37:26.189365');
INSERT INTO history.runs VALUES ('2', 'completed', 'false', 'false', '2027-01-02 20:37:30.305828', '2027-01-02 20:37:31.006781', '3', '0', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":null,"quantile":[0.99]}],"counts":"negative_binomial","trend":"auto","policy_limits":null},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","event":null,"limit":10000.0,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","movements":null,"fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}},{"name":"whole","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":{"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":[1.0]}],"quantiles":[0.995],"max_loss":null},"amount":["loss"],"series":[],"id":"ref","date":"day","event":null,"limit":null,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":null,"credibility":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":["motor","aviation","cyber","all"],"unit":null,"unit_cap":1,"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":"evi-store","runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1,"max_price_move":0.25},"on_dataset_failure":"stop"}', '4340487de08e08f065ea77f3b174f2567f3db97ab53efcdda5de02e81163a816', 'b2bbf721d873ab4271e52b520dcf4b7a5c0b5ab9fd7510e0d113ed6beef19d1f', '0.4.0', '4', '1f111c3f-692c-4a96-ad42-5efa61500d34', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
INSERT INTO history.runs VALUES ('3', 'failed', 'false', 'false', '2027-01-02 20:37:35.543979', '2027-01-02 20:37:35.761746', NULL, NULL, 'Data set ''book'': It failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.
Data set ''whole'': It failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.', '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":null,"quantile":[0.99]}],"counts":"negative_binomial","trend":"auto","policy_limits":null},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","event":null,"limit":10000.0,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","movements":null,"fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":99,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}},{"name":"whole","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":{"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":[1.0]}],"quantiles":[0.995],"max_loss":null},"amount":["loss"],"series":[],"id":"ref","date":"day","event":null,"limit":null,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":null,"credibility":null,"validation":{"min_rows":99,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":["motor","aviation","cyber","all"],"unit":null,"unit_cap":1,"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":"evi-store","runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1,"max_price_move":0.25},"on_dataset_failure":"stop"}', '5d69ca735f2ce3165d771a006d9ffb465465e9141d3a8cbbcdc456948b79d08c', 'b2bbf721d873ab4271e52b520dcf4b7a5c0b5ab9fd7510e0d113ed6beef19d1f', '0.4.0', '4', '39ecc277-06f0-43fa-a09d-ad16ccf9643d', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
INSERT INTO history.runs VALUES ('4', 'completed', 'true', 'false', '2027-01-02 20:37:40.205557', '2027-01-02 20:37:40.584375', '0', '3', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":null,"quantile":[0.99]}],"counts":"negative_binomial","trend":"auto","policy_limits":null},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","event":null,"limit":10000.0,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","movements":null,"fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}},{"name":"whole","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"programme":{"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"aggregate_limit":null,"reinstatement_rate":[1.0]}],"quantiles":[0.995],"max_loss":null},"amount":["loss"],"series":[],"id":"ref","date":"day","event":null,"limit":null,"deductible":null,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"as_of":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":null,"credibility":null,"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":["motor","aviation","cyber","all"],"unit":null,"unit_cap":1,"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":"evi-store","runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1,"max_price_move":0.25},"on_dataset_failure":"stop"}', '4340487de08e08f065ea77f3b174f2567f3db97ab53efcdda5de02e81163a816', 'b2bbf721d873ab4271e52b520dcf4b7a5c0b5ab9fd7510e0d113ed6beef19d1f', '0.4.0', '4', '74d3c174-9241-420d-83cb-ff95005f7b00', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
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
INSERT INTO history.tail_curves VALUES ('6', '[1494.889, 1871.3506, 2342.6174, 2932.5647, 3671.0796, 4595.5767, 5752.892, 7201.657, 9015.269, 11285.606, 14127.688, 17685.498]', '[0.5071045, 0.3646725, 0.25475055, 0.17680645, 0.12166683, 0.08397483, 0.0579019, 0.0386124, 0.025835432, 0.017416436, 0.01174617, 0.007934099]', '[0.383313, 0.25427952, 0.15913118, 0.100702375, 0.064072855, 0.031536475, 0.01660241, 0.008509492, 0.005150473, 0.001855032, 0.00075637724, 0.0002937075]', '[0.62513757, 0.46275312, 0.34488282, 0.2656596, 0.19489856, 0.1372133, 0.1090491, 0.088502645, 0.06412797, 0.05243743, 0.0407452, 0.032578148]');
INSERT INTO history.tail_curves VALUES ('7', '[1358.99, 1720.4987, 2178.1733, 2757.595, 3491.1506, 4419.841, 5595.575, 7084.0693, 8968.522, 11354.264, 14374.643, 18198.48]', '[0.50663376, 0.3654735, 0.2515468, 0.17190868, 0.11697889, 0.07733554, 0.050404016, 0.031187989, 0.0189966, 0.0115419505, 0.0071488097, 0.0045173327]', '[0.38664448, 0.26560587, 0.16388077, 0.100647315, 0.060440138, 0.0310796, 0.014424314, 0.0070445887, 0.0030892803, 0.0009524664, 0.00024389598, 4.2821044e-05]', '[0.6210698, 0.4499131, 0.3316592, 0.25436065, 0.18940105, 0.1366256, 0.09658769, 0.06794413, 0.053194582, 0.038275164, 0.028653476, 0.020114444]');
INSERT INTO history.tail_curves VALUES ('10', '[1494.889, 1871.3506, 2342.6174, 2932.5647, 3671.0796, 4595.5767, 5752.892, 7201.657, 9015.269, 11285.606, 14127.688, 17685.498]', '[0.5071045, 0.3646725, 0.25475055, 0.17680645, 0.12166683, 0.08397483, 0.0579019, 0.0386124, 0.025835432, 0.017416436, 0.01174617, 0.007934099]', '[0.383313, 0.25427952, 0.15913118, 0.100702375, 0.064072855, 0.031536475, 0.01660241, 0.008509492, 0.005150473, 0.001855032, 0.00075637724, 0.0002937075]', '[0.62513757, 0.46275312, 0.34488282, 0.2656596, 0.19489856, 0.1372133, 0.1090491, 0.088502645, 0.06412797, 0.05243743, 0.0407452, 0.032578148]');
INSERT INTO history.tail_curves VALUES ('11', '[1379.67, 1743.5651, 2203.4392, 2784.6077, 3519.062, 4447.233, 5620.2134, 7102.573, 8975.913, 11343.356, 14335.225, 18116.213]', '[0.49893382, 0.36269322, 0.25176185, 0.17324753, 0.11794227, 0.07811905, 0.05095563, 0.031547774, 0.019198919, 0.011648885, 0.0072003645, 0.0045373044]', '[0.3782461, 0.2608822, 0.16350739, 0.09976279, 0.06126259, 0.032044705, 0.014479093, 0.007191132, 0.0031464086, 0.0009342984, 0.00024447308, 4.005489e-05]', '[0.6144495, 0.45147502, 0.33310542, 0.26006067, 0.1938367, 0.13785183, 0.09709858, 0.06817605, 0.05404039, 0.03808941, 0.028496772, 0.019800162]');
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
INSERT INTO history.yearly_experience VALUES ('2', '2025', '0.6684931506849807', '0.6684931506849807', '3', '3.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('4', '2025', '0.6684931506849807', '0.6684931506849807', '1', '1.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('6', '2025', '0.6684931506849807', '0.6684931506849807', '60', '60.0', '30', '30.0', '[]');
INSERT INTO history.yearly_experience VALUES ('8', '2025', '0.6684931506849807', '0.6684931506849807', '64', '64.0', '32', '32.0', '[]');
INSERT INTO history.yearly_experience VALUES ('9', '2025', '0.6684931506849807', '0.6684931506849807', '3', '3.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('10', '2025', '0.6684931506849807', '0.6684931506849807', '60', '60.0', '30', '30.0', '[]');
INSERT INTO history.yearly_experience VALUES ('12', '2025', '0.6684931506849807', '0.6684931506849807', '63', '63.0', '31', '31.0', '[]');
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
        gamma_after - gamma_before AS move,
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
