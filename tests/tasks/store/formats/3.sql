-- A store of format 3, from freeze_format.py. Never edit it.
CREATE SCHEMA history;
CREATE SCHEMA confidential;
CREATE TABLE confidential.claim_sets(claim_set_id BIGINT NOT NULL, digest VARCHAR NOT NULL);
INSERT INTO confidential.claim_sets VALUES ('1', '1d05be8245a613aeefdb5daf622ee148');
INSERT INTO confidential.claim_sets VALUES ('2', '62de957df9c25c2c56f0b0837a418062');
INSERT INTO confidential.claim_sets VALUES ('3', '1325947e2206a1cd0023cc1641e09a61');
CREATE TABLE confidential.claims(claim_set_id BIGINT NOT NULL, amount DOUBLE NOT NULL, date DATE, claim_id VARCHAR, censored BOOLEAN);
CREATE TABLE confidential.developing_claims(claim_set_id BIGINT NOT NULL, amount DOUBLE NOT NULL, date DATE, claim_id VARCHAR, censored BOOLEAN, open BOOLEAN, claim_limit DOUBLE, valued_on DATE, past_amounts DOUBLE[], past_open BOOLEAN[]);
INSERT INTO confidential.developing_claims VALUES ('1', '1252.98', '2025-01-15', '0', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('1', '1925.26', '2025-02-15', '1', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('1', '4940.24', '2025-03-15', '2', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '7778.48', '2025-04-15', '3', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1108.87', '2025-05-15', '4', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1046.7', '2025-06-15', '5', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1283.91', '2025-07-15', '6', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1170.82', '2025-08-15', '7', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1356.28', '2025-09-15', '8', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1034.14', '2025-01-15', '9', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1107.12', '2025-02-15', '10', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '10000.0', '2025-03-15', '11', 'true', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1079.96', '2025-04-15', '12', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '5456.62', '2025-05-15', '13', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1170.69', '2025-06-15', '14', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2385.99', '2025-07-15', '15', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1076.34', '2025-08-15', '16', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1358.99', '2025-09-15', '17', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1826.62', '2025-01-15', '18', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1538.12', '2025-02-15', '19', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '5942.32', '2025-03-15', '20', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2836.57', '2025-04-15', '21', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1221.13', '2025-05-15', '22', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1243.04', '2025-06-15', '23', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1274.75', '2025-07-15', '24', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1614.42', '2025-08-15', '25', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1001.4', '2025-09-15', '26', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1009.72', '2025-01-15', '27', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1207.77', '2025-02-15', '28', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1239.91', '2025-03-15', '29', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1205.22', '2025-04-15', '30', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1603.5', '2025-05-15', '31', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2720.68', '2025-06-15', '32', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1177.3', '2025-07-15', '33', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1379.67', '2025-08-15', '34', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1795.35', '2025-09-15', '35', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1434.68', '2025-01-15', '36', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1060.3', '2025-02-15', '37', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1034.7', '2025-03-15', '38', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1671.79', '2025-04-15', '39', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1322.76', '2025-05-15', '40', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1762.63', '2025-06-15', '41', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1297.17', '2025-07-15', '42', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1720.28', '2025-08-15', '43', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1597.97', '2025-09-15', '44', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1059.83', '2025-01-15', '45', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2098.15', '2025-02-15', '46', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1266.75', '2025-03-15', '47', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '3450.01', '2025-04-15', '48', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1095.9', '2025-05-15', '49', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1127.16', '2025-06-15', '50', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2043.93', '2025-07-15', '51', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1068.14', '2025-08-15', '52', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '4132.09', '2025-09-15', '53', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1724.86', '2025-01-15', '54', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2579.59', '2025-02-15', '55', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1490.15', '2025-03-15', '56', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1120.61', '2025-04-15', '57', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2082.24', '2025-05-15', '58', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '4384.39', '2025-06-15', '59', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '1572.22', '2025-07-15', '60', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '2244.43', '2025-08-15', '61', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('3', '3319.47', '2025-09-15', '62', 'false', NULL, '10000.0', NULL, NULL, NULL);
INSERT INTO confidential.developing_claims VALUES ('2', '1234.56', '2025-01-15', 'y', 'false', NULL, '10000.0', NULL, NULL, NULL);
CREATE TABLE confidential.ledger_claims(release_id BIGINT NOT NULL, claim_set_id BIGINT);
INSERT INTO confidential.ledger_claims VALUES ('1', '1');
INSERT INTO confidential.ledger_claims VALUES ('2', '2');
INSERT INTO confidential.ledger_claims VALUES ('3', '3');
CREATE TABLE confidential.profiles(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, "rows" BIGINT NOT NULL, scale DOUBLE);
INSERT INTO confidential.profiles VALUES ('1', 'book', '64', '1369.33');
INSERT INTO confidential.profiles VALUES ('2', 'book', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('3', 'book', '63', '1379.67');
INSERT INTO confidential.profiles VALUES ('4', 'book', '63', '1379.67');
CREATE TABLE confidential.readings(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, source_key VARCHAR, "columns" BLOB NOT NULL, details BLOB NOT NULL);
INSERT INTO confidential.readings VALUES ('1', 'book', '4d3db92966bdc007a8d4e0a0c4c94e4baa70be6c03c8651cbcfd450469833a6d', 'x\x01\xEDT\xBDJ\xC3P\x14>\xAD\xB1T\x1B\xA4\xD6\x0EU\x1C\x0A.\x8E*T\x0A]\xDA\xA1[\xFD\xA1Z\x1DCl\x03\x0D4\x8D\xA4Q\xF4=\x1C\x1C\x1D;8\xF8\x04\xE2\xE8\x03\xF8\x0CNN\x22\x22\x22\xC6\xEF\xBBI\x8A\x06|\x01\xF1\x94sO\xEEw\xCF99\xE7;7m\xB4\xDB;\x87\xEB\x22\x9A\x88<\x07AP\x84\xD5$\x85uVr\x92\xC5\xAA\xC9\x1Bp\x1DH\x16?\x9Ef\xB0\xEAp\xB9\x87\xBD\x84\xF6\xA1U(sT\xE1\xBB\x0C\x9B\x87\xD2;5\x85\x05\xB2\x09<\x0D\x9B\x83v\x07\xA6\xED\x18\x03\xDB\xB1}\xE9\x03/\x01\x9B\xF839d\xFC\x19\x04\x8C\xEFZ\xC3\x91\xEBY=b\x17I_\x06B\x1Eb_\x95\xD7V\xBEw\xC9:\x98\x0Cr\x0B\x9C\x96\xB5\xF6L\xDF\xE2\xF3\x13\xB05\xD82\x94)Ys^\x0A\xF0\xC9\xCB\xBC\xEA\x82\xDD\x8B\xBC\xC3/\x8D\xEE3\x11\x07\xA6\xE3\x9E\x0C}\x91G\xE0\xD78\xBF\x82\x9EA\x8F\xA1*O\xA9 K\xF0-\xC9\x22\xB2\xE8\xC8VT\xCC\xF2\xDD/\xD1;C^uxeUL\xB5f\x9E\xDA\xA6o\xBB\xC3J\xAD{~dy\x95\x9A\xE3\xFA\xAE\x87\x10\xC5\x91\xB1\xDB2\x9A\xDB\x9D-\xE3\xA0\xD1\xEA4\xF76\x88S^\x91\x8F\x1C\xA60\xB1\x19X\xE6#\x16\xB6\x9D\xC1N\x93\x0F\xEC5XR<\xB2<\xDB\x1A\x89\x00\x0A\xC6\xCA?\xE4\xA1\x8EgJx\x0F\xD2\xA8zAq\xC1\x0A\x93\xF7\x80}G\xE3\x95}\xC4\xACFq\x22s\xE8ES\x1D3\x13o\xD3w\xE1=\xF8M8\x87X\x18\x17\xE7\x8F1\xF6\x133Dl\x1A\xAAx\xE2\x06\xC2\xFD\x840\x85\xFC\x5C\xD8/\x11\xCE\x80s\xAF\xC3\x96\xA1a\xBF\xB8\xD7\x98{\x1E\xA7\x9CW,\xAA\xFE\xA8\xE8\x9B\x08\xACG6\xC9\xC9\xFF\xB7\x11\xDE\xAF?\xF0m\xAC`\xE4\x0D\xF5\xF7\xF8\x05CI\xF2\x88', 'x\x01\xDDV\xCB\x8E\xE36\x10\xFC\x15\x82\x17\xCF\x02\x1A\x83\xD4\x83\xB6u\xCD/\xEC)\xC6@\xA0\xA5\xA6\xCDD\x12\x1D\x92\xF2\x03\xC6\xFC{\xBA);\xB3\xD9\xCC>\xB2\xC9%1\x0CH\x94\xC8fu\xB1\xBAZ7\xDE\xBAi\x8C\x81\xD77\xEEAw\xBCVU\xC6u\xDB\xC21\x02\x8D\xCA\x8C\x0F6\x04;\xEEy-2nl\x1F\xC1\xD3\x1B\x1Cx\xF8\x05\xDA4Mf\xBC\xED\xB5\x1D0\x8E*_3>\xBA\x08x\xBF\xE5\x1F\x0F\xC0\xA2\xB6=s\x86-\x06\x17\x9D_\xB0A_\xD9\x0E\xD8\xD9\xBBq\x9F\xB1\xE0\x98\x8D\xCC\x06fz\xBD\xDFC\xC7:7\xED\xA2\x99\xFA\xC6\x8E\xC7)\xD6\xCC\xBBs`\xF1\xA0#C\xA8}\xC706-\x27\xB4\xECi\xDEu\xD9\x86\x13\xEB\xED\x08L\xA9\x0FK\xF6\x93\xF3\x1E\x81\xE1\x22\x18\x98\x1D\xE9\x8A\xDBL\xBE\x85%\xCF\xB8$,\xAA\x9A\xE3\xFE%d\x9D\xE2\xEB\x91\xE9\x81\x88aO\x92\x22,z\x17\xC2\x22c\xC6\xFA\x80\x90\xDE\xDD\x15S\xBD2\xED\x81\xF5`\x22sS\x5C\xF2\x97\x8C\xA7$\x9A\x83\x0E\x07^\xF3]\xD5uz\x97\x9B\xB5,r)Ke\xA4\xDC\x88\xB2Z#\xDFbc\x84\x5C+\xBD\x06\x0DE\xAB\xD4\x0A\x8CV\xB2\xAA@\xE6e\xBE\xDA\xAD\x8D4Z#z\xD3;\xE7\xE9\xB8\x90\xE5\xA3\xB7m:\x98\x1B\xD7\x27\xAB\xA3u#\x9D\xE3\x154\xCD\x10K\xA5\xD6\xE5\xA6\x90\x95\xA0\xEBZ\xAC2\x1E\x8E:M\x09Q\xFB\xC8\xEB\x5C\xE4\xD5R\x14\xEB\xA2RR\x95t\xCD8\x8Cx\xB8\xE9\xC5*\xAD\xBB\xAF\xC7\x17\x97\xA3\x0B\x93\x07^\x8FS\xDF\xE3\x19\xC3%6o\x0F\xE5R \xA4A_\x1A\xE2\xEA1\xC9\xDB\xF0\xEB\xE3>\xE1j\xE6\x83@2\xE8T:\x1D5\x0B\x10\x17\x81%h\x19\xEFu\x88M\xE2\xF7\x8E\x02\xA1\xAC\x8A\xCD*WxE1\xF6v\xB0\xB3\x5C\xE7\x03\x22\x95I\x81\xBF\xA5@\xB6\x1F\x22\xDC\x168\x98\xC64\xF9.V\xB8\xB4\x00]\x1A\xBC\x22\xD0\xF6\xBA\x03\xFF\xFFcK\x94Rl\xAA5\xAAJbM~\x27Y\xF2[d\xA5\xC2\xFD\x9C,QT\xD5&\x17x.E\xFE\xDF\x94\xD6g\x02\xFFN\xB6\x14\x09\xED+\xDABq=,\x8C\x1Cp\xE6\x0E\x97\xD8\xD1\x00\xFA\x12V\xD7\x0D\x8B\xACu]*]>E\xF3\xBC\xC6\xC2\xEE`V+\x8A\x12=y\x18\xA8\xD8\x0F\xE8q\xE0\x1Bt@|(\xD3\xA4\xD6\x0E\xBA\xC7\xD1\xD1\xD91\xD2\x13\x1D\xA11\xCE\x0F\x1A\xEB9\x95~\x93L\x0A_E\x17u\x8F\xF5\xC1\xF5\x14\x1D\x8E}\xF2W\x8AF\x0F\x07*t\xC4z\x04o]Ge\x84\xB1\xAEdY\xF3\xAE\xF4d\x8B\x16op%Yk\xDA\xEBJ\x03*\xEF\x17\x9C7`\x0A\xC6RB\x1C\x8BT=\xCB\xFC9/?\xE6E]\xC8\xBAT\xCB\x8DT+Q\xFE\x8C+l\x17\x1A\xDB\xC1\x18\xAD\xB9\xF2:\xFA\x092~\xB6\xF1p\x87\xB2%B\xC3d#Z\xCB\x16\xB9\xB9\x1C\xD1\xBC\xEFnv\x1F5Q\xEFz\xA0\xF9M\xEAWMt\xCD\x0E\xF0\x1F\xCF\x00#n\xD1\xBA~\x1A\xD0\xDAfk\x0Ap\xC2\xAC\x22n\xC6\x0D6\x1F|\x1F&lidK\xF3\xEEn\x17\xC0\x9F\x12tU\xDE\xED\x9C\x19\xEF\x86?\x1A\xC3\x93`\xF7\xBE\x971\x81\xBE?\xB7\xBD\x8CIl<s\xD7\xFB\x80a=\x0C\xD0\xD16x\xAF\xFD~BR\xC9\x9C\xF8\xED\x15\xA9\xFDB*3\xD4\xE6\xA4\xFB\x09\x02%\x82\x0D\x8D\x92!\xE8\x9Fd\xC2g\x7F#\xECo\xD9\x9C\xB5\xA7l\xBF\x9C\x8DH\xCD\xAD\x9C\x9B\xDBA\x9F\x00\xDB\xD9\xBD\x95\xE1\xBA\x7F\x05\xEE\xBB\xBC\xBF\x8B\xF6\x9B\xDC\xFF\x09-\xB5N\xEA\xED\xC6\x8E$\x85\x1FE;\x1C\xB1ow(\x13\x12D\xE2\x17\x01O\xA3\xFDm\xA2\x98\x0F\x9D\xCC\x9D\x02UIl\xBE\xF1\xFB\xF7\x10\x87\x03a\xC6o\x05\xDB1\xD23~(P7\xF3\x16\xBF}~\x14>\xA1\xFED\x1B\xEF\x93ME\xFFO\x80\x13l\x8A\xD1\xD1gJ\xC0\xD2d\xF8\x1D\x22\x9E\x85\xC4?\x8B\x8E=\xCA\xB9 \xCF\xF9\x9Ah^^\x7F\x07A\xF5R\xE2');
INSERT INTO confidential.readings VALUES ('2', 'book', '022ae5ba6fc07edbed6c7b3fb320fa8100931054860d1c8d2f4b84e522fd18fa', 'x\x01\xED\x94\xBDJ\x03Q\x10\x85\x27q\x0DQ\x83\xC4h\x11\x7F\x8A\x94\x96*(\x82MR\xD8\xF9\x87\xBFeXt\xC1\x05\x93\x95d\xF5I,|\x00\x0BK\x9F@,}\x08k++\x11\x11\x11\xD7\xEF\xDCuEba-8a\xEE\xDC=\xF7\xDC\xD9{f\xEE\xA6\xB1\xB9\xB9\xBE7k\xE6\x99\xD9c\x92$cD\xCFr\x8C\x836dEF\xCF^\xC0K E~Z-0\x96\xA0\xDC\x12\xCF\xF1C|\x11W\x8EE\xB8S\xC42.v\xAE\x8F\x01[\x00\xCF\x13\x87\xF0\xFD#?l5\x8F\xC2V\x18\xDB!x\x15\xEC\x8B\xAF\xE4\xD8\xD5{\x92h\xFF~\xD0\xEEF\x9D\xE0@\xD8Y/W\x1B\xB1\xBB\x8C\xEB\xF2\x86\x8E{\xD3{\x0E%\xC3\xAE\xC1\x15u\xD6\x03?\x0E4\x7F\x00\x9B!\xD6p\xA5\xD4\x99\xCBV\x81S\xB6\x11\xA7B\xEA\xCD^\xE1\xE5Q_\xF8\xAC\x81\xDF\x8AN\xDA\xB1\xD9=\xF8\x05\xEB\xE7\xF81\xAEz\xB8<\xD5\x8AM\xC0\xAD\xDA8YJd\x1Bs\x95\xD5\xBB\x9F\xD83ML\xEBZ\x82U\xE4]\xD4o\xC9?\x0D\xFD8\x8C\xDA\xF3K\xAD(\x8E:`\xAAMsc\xA5\xB9\xBC\xB6\xB3\xDA\xDCm\xAC\xEC,o\xCD\x019{&\x8F\xD6stj\x80\xA8<\xC2R\xB9\x05\x9E<{\xE3\xD9#\xAA\xB4\xDD\xA0\x13\x06]3\xA0\xE4\xD2\xF1S\xFDu\xE6\xB2\xB4\xFFy\xCE5\xEAj\xA0\x93\xF5\xF6_z\xD5K\xD96.\x1D\xDAg6\x8CV\xCF)\x15\xA2[\xF4\xDD\xB2=\xDF\xB1l^\xCB&D\xED\xEB\xE5JOV\x19Q\xFB\xF1\xAC>z\xFE\xCD\xA4W\x1C\xD5^\xFD\xAE\x13kx\xAAW}\xA8\xA0W\xD5K{\xCD\x92;\xC7\xCB\xA7\x88+\x01X\xDD\x8D\xF6\xA3&\xFF\xDFDz\xBF\xFE\xF071\xC9\x9Dk\xB8\xBF\xC3\x0F\x97t\xEC\x03', 'x\x01\xD5U\xDB\x8E\xDB6\x10\xFD\x15\x82/\xDE\x00Z\x83\xBA\xDA\xD6k\x7F!O5\x16\x02-\x0Em6\x92\xE8\xF2\xE2\x0B\x8C\xFD\xF7\xCEPv7M6i\x9B\xF4\xA5\x0B/$R\xE4\xF0\xCC\x993\x877\xDE\xDB8\x05\xCF\xDB\x1Bw \x15o\x9B*\xE3\xB2\xEF\xE1\x18\x80Fe\xC6G\xE3\xBD\x99\xF6\xBC\x15\x19\xD7f\x08\xE0\xE8\x0B\x0E\x1C\xFC\x06}Z\x96g\xBC\x1F\xA4\x191NS\xBEf|\xB2\x01\xF0}\xCB?\x1E\x80\x05i\x06f5[\x8C6X\xB7`\xA3\xBC\xB2\x1D\xB0\xB3\xB3\xD3>c\xDE2\x13\x98\xF1L\x0Fr\xBF\x07\xC5\x94\x8D\xBB\xA0\xE3\xD0\x99\xE9\x18C\xCB\x9C={\x16\x0E20\x84:(\x86\xB1i;\xA1eO\xF3\xA9\xCB\xDE\x9F\xD8`&`M\xFDa\xC9~\xB1\xCE!0\xDC\x04#3\x13=\xF1\x98\xE8zX\xF2\x8C\xE7\x84\xA5\xA9\xE6\xB8_\x85lS|919\x121\xEC)\xA7\x08\x8B\xC1z\xBF\xC8\x986\xCE#\xA4wO\xC5T\xAFL:`\x03\xE8\xC0l\x0CK\xFE\x92\xF1\x94Dw\x90\xFE\xC0[\x0E\xEB\xBA)\xB4\x96R\x96M%\x0B\xD1\xF4\x95\xAA\x01\xFF\xAB\xCD\xAE\xD7z\xA7w\x95\x14*_m\xD6\x9B\x95\x5C\xF7\xAA\xDF\xC9J\xC8z\xA5z\x05\xA2X\x17\x88^\x0F\xD6:*\x17\xB2|t\xA6O\x85\xB9qy22\x18;Q\x1D\xAF i\x85X6\xCD\xBA\xDA\x94y-\xE8\xB9\x16\xAB\x8C\xFB\xA3LK|\x90.\xF0\xB6\x10E\xBD\x14\xE5\xBA\xAC\x9B\xBC\xA9\xE8\x99q\x98\xB0\xB8\xE9\xC3*\xED\xBB\xEF\xC7\x0F\x97\xA3\xF5\xD1\x01o\xA78\x0CXc\xB8\x84\xEEm2_\x0A\x844\xCAKG\x5C=\x169\xE3?=\xDE\x13\xAEn.\x04\x92AUQ2H\xE6!,<K\xD02>H\x1F\xBA\xC4\xEF\x1D\x05BY\x95\x9BU\xD1\xE0\x13\xA59\x98\xD1\xCCr\x9D\x0BD*\xCB\x05\xFE-\x05\xB2\xFD\x10\xE1\xB6\xC4A\x9C\xD2\xE2\xBBX\xE1\xD2\x03\xA84x%\xA0\xA4\xC5/\xD9\x12e]o\xB0,\xA2(\x8B\xFF\x27[_\xD4\xEC\x1F\xB2\xD5\x10w\xDF\xA1\x0B\xF9zt%5\xF5\xCC\x1Dn1\x93\x06l5\x14\xCC\x0Du\xD3[\x95\xD4\xC8c\xD0\xCFk\xD4\xAA\x82\xB9\x00\xC83\xDA\xCC8J\x9C;`\xDB\x82\xEB\xB0\xA9q2O\x8Bz3\xCA\x01GGk\xA6@32@\xA7\xAD\x1B%J4\xA9\xB9K}\x87\x9F\x82\x0Dr\xC0\x92s\x19\x83\xC5\xB1K\x96A\xD1hr$\xED\x22\xD6#8c\x15)\x03c]\xA9\x0B\xE7Sif\x8B\xAE\xA5q\x27\xB9E:\xEBJ\x03R\xEC\x0B\xAE\x1B1\x05m(!\x8E\xBAk\x9E\xF3\xE2\xB9\xA8>\x16e[\xE6m\xBDZVb\xB3\xAA\xCA_q\x87Q\xBE3\x0A\xA6`\xF4\x95\xB7\xC1E\xC8\xF8\xD9\x84\xC3\x1D\xCA\x96\x08\xF5\xD1\x04\xEC\x96-rs9\xA2\x1F\xDD\x1B\xF4>\xEA\x82\xDC\x0D@\xEB\xBBd\xC1]\xB0\xDD\x0E\xF0\x17\xCE\x00\x13\x1E\xD1\xDB!\x8E\xD8\xADs\xB7y8aV\x01\x0F\xE3\x1A\xFD\x14\xBF\xFB\x88.M\x9D6\x9Fnw\x1E\xDC)Ao\xCA\xBBC1\xED\xEC\xF8\xA7\xD7=\x09v\xB7\xF2\x8C\x09\xB4\xB2\xD9\xC93\x96\xA3\x97\xCEF\xFE\x01\xC3:\x18A\xD11\xF8.\xDD>\x22\xA9\xD4o\xFC\xF6\x8A\xD4~#\x95\x19jw\x92C\x04O\x89\xA0GS2\x04\xFD\xB3L\xF8\xDC\xB2\x84\xFD-\x9B\xB3t\x94\xED\xB7\xB3\x11\xC9\xAF\xCB\xD9\xAF\x0F\xF2\x04\xE8\xD0ww\xC6}\xFF\x09\xDCwy\x7F\x17\xED\xDFr\xFF\x17\xB4t\x1B\xD0u\xA5\xCDDR\xF8Q\xB4\xE3\x11\xAF\x22\x852!A$~\x11p\x9C\xCC\xEF\x91b>t2\x9B\x1F\xAA\x92\xD8|\xE3\xF7\xDF!\xF6\x07\xC2\x8C\xD7\x9FQ\x8C\xF4\x8Cw\x1F\x19\xB43x\x9D\xFF(|B\xFD\x996\xDE\x27\x9B\x9A\xFEg\x80\x13l\x8A\xA1\xE8\xE6\xF5\xD8\x9A,\xDF\x08\xF1,r\xFC\xB1`\xD9\xA3\x9DK\xF2\x9C\xEF\x89\xE6\xE5\xF5\x0FV3\xF8\xB0');
INSERT INTO confidential.readings VALUES ('4', 'book', '022ae5ba6fc07edbed6c7b3fb320fa8100931054860d1c8d2f4b84e522fd18fa', 'x\x01\xED\x94\xBDJ\x03Q\x10\x85\x27q\x0DQ\x83\xC4h\x11\x7F\x8A\x94\x96*(\x82MR\xD8\xF9\x87\xBFeXt\xC1\x05\x93\x95d\xF5I,|\x00\x0BK\x9F@,}\x08k++\x11\x11\x11\xD7\xEF\xDCuEba-8a\xEE\xDC=\xF7\xDC\xD9{f\xEE\xA6\xB1\xB9\xB9\xBE7k\xE6\x99\xD9c\x92$cD\xCFr\x8C\x836dEF\xCF^\xC0K E~Z-0\x96\xA0\xDC\x12\xCF\xF1C|\x11W\x8EE\xB8S\xC42.v\xAE\x8F\x01[\x00\xCF\x13\x87\xF0\xFD#?l5\x8F\xC2V\x18\xDB!x\x15\xEC\x8B\xAF\xE4\xD8\xD5{\x92h\xFF~\xD0\xEEF\x9D\xE0@\xD8Y/W\x1B\xB1\xBB\x8C\xEB\xF2\x86\x8E{\xD3{\x0E%\xC3\xAE\xC1\x15u\xD6\x03?\x0E4\x7F\x00\x9B!\xD6p\xA5\xD4\x99\xCBV\x81S\xB6\x11\xA7B\xEA\xCD^\xE1\xE5Q_\xF8\xAC\x81\xDF\x8AN\xDA\xB1\xD9=\xF8\x05\xEB\xE7\xF81\xAEz\xB8<\xD5\x8AM\xC0\xAD\xDA8YJd\x1Bs\x95\xD5\xBB\x9F\xD83ML\xEBZ\x82U\xE4]\xD4o\xC9?\x0D\xFD8\x8C\xDA\xF3K\xAD(\x8E:`\xAAMsc\xA5\xB9\xBC\xB6\xB3\xDA\xDCm\xAC\xEC,o\xCD\x019{&\x8F\xD6stj\x80\xA8<\xC2R\xB9\x05\x9E<{\xE3\xD9#\xAA\xB4\xDD\xA0\x13\x06]3\xA0\xE4\xD2\xF1S\xFDu\xE6\xB2\xB4\xFFy\xCE5\xEAj\xA0\x93\xF5\xF6_z\xD5K\xD96.\x1D\xDAg6\x8CV\xCF)\x15\xA2[\xF4\xDD\xB2=\xDF\xB1l^\xCB&D\xED\xEB\xE5JOV\x19Q\xFB\xF1\xAC>z\xFE\xCD\xA4W\x1C\xD5^\xFD\xAE\x13kx\xAAW}\xA8\xA0W\xD5K{\xCD\x92;\xC7\xCB\xA7\x88+\x01X\xDD\x8D\xF6\xA3&\xFF\xDFDz\xBF\xFE\xF071\xC9\x9Dk\xB8\xBF\xC3\x0F\x97t\xEC\x03', 'x\x01\xD5U\xDB\x8E\xDB6\x10\xFD\x15\x82/\xDE\x00Z\x83\xBA\xDA\xD6k\x7F!O5\x16\x02-\x0Em6\x94\xE8\x92\x94/0\xF6\xDF;C\xD9\xDD4\xD9\xA4m\xD2\x97.\xBC\x90H\x91\xC33g\xCE\x1C\xDEx\xEF\xA61\x06\xDE\xDE\xB8\x07\xA9x\xDBT\x19\x97}\x0F\xC7\x084*3>\x98\x10\xCC\xB8\xE7\xAD\xC8\xB866\x82\xA7/8\xF0\xF0\x1B\xF4iY\x9E\xF1\xDEJ3`\x9C\xA6|\xCD\xF8\xE8\x22\xE0\xFB\x96\x7F<\x00\x8B\xD2X\xE64[\x0C.:\xBF`\x83\xBC\xB2\x1D\xB0\xB3w\xE3>c\xC11\x13\x99\x09L[\xB9\xDF\x83b\xCAM\xBB\xA8\x27\xDB\x99\xF18\xC5\x96yw\x0E,\x1Edd\x08\xD5*\x86\xB1i;\xA1eO\xF3\xA9\xCB>\x9C\x985#\xB0\xA6\xFE\xB0d\xBF8\xEF\x11\x18n\x82\x81\x99\x91\x9Ex\xCC\xE4{X\xF2\x8C\xE7\x84\xA5\xA9\xE6\xB8_\x85lS|929\x101\xEC)\xA7\x08\x0B\xEBBXdL\x1B\x1F\x10\xD2\xBB\xA7b\xAAW&=0\x0B:27\xC5%\x7F\xC9xJ\xA2;\xC8p\xE0-\x87u\xDD\x14ZK)\xCB\xA6\x92\x85h\xFAJ\xD5\x80\xFF\xD5f\xD7k\xBD\xD3\xBBJ\x0A\x95\xAF6\xEB\xCDJ\xAE{\xD5\xEFd%d\xBDR\xBD\x02Q\xAC\x0BD\xAF\xADs\x9E\xCA\x85,\x1F\xBD\xE9San\x5C\x9E\x8C\x8C\xC6\x8DT\xC7+HZ!\x96M\xB3\xAE6e^\x0Bz\xAE\xC5*\xE3\xE1(\xD3\x92\x10\xA5\x8F\xBC-DQ/E\xB9.\xEB&o*zf\x1CF,n\xFA\xB0J\xFB\xEE\xFB\xF1\xC3\xE5\xE8\xC2\xE4\x81\xB7\xE3d-\xD6\x18.\xB1{\x9B\xCC\x97\x02!\x0D\xF2\xD2\x11W\x8FE\xDE\x84O\x8F\xF7\x84\xAB\x9B\x0B\x81dPU\x94\x8C\x92\x05\x88\x8B\xC0\x12\xB4\x8C[\x19b\x97\xF8\xBD\xA3@(\xABr\xB3*\x1A|\xA24\xAD\x19\xCC,\xD7\xB9@\xA4\xB2\x5C\xE0\xDFR \xDB\x0F\x11nK\x1CLcZ|\x17+\x5Cz\x00\x95\x06\xAF\x04\x94\xB4\xF8%[\xA2\xAC\xEB\x0D\x96E\x14e\xF1\xFFd\xEB\x8B\x9A\xFDC\xB6\x1A\xE2\xEE;t!_\x8F\xAE\xA4\xA6\x9E\xB9\xC3-f\xD4\x80\xAD\x86\x82\xB9\xA1nz\xA7\x92\x1A\xF9\x14\xF5\xF3\x1A\xB5\xAA`.\x00\xF2\x8C63\x0C\x12\xE7\x0E\xD8\xB6\xE0;lj\x9C\xCC\xD3\xA2\xDE\x0C\xD2\xE2\xE8\xE8\xCC\x18iFF\xE8\xB4\xF3\x83D\x89&5w\xA9\xEF\xF0StQZ,9\x97St8\xF6\xC92(\x1AM\x0E\xA4]\xC4z\x04o\x9C\x22e`\xAC+u\xE1|*\xCDl\xD1\xB54\xEE$\xB7Hg]i@\x8A}\xC1u\x03\xA6\xA0\x0D%\xC4Qw\xCDs^<\x17\xD5\xC7\xA2l\xCB\xA2\xCD\xCBe^\xD4M]\xFC\x8A;\x8C\x0A\x9DQ0F\xA3\xAF\xBC\x8D~\x82\x8C\x9FM<\xDC\xA1l\x89\xD00\x99\x88\xDD\xB2En.G\xF4\xA3{\x83\xDEG]\x94;\x0B\xB4\xBEK\x16\xDCE\xD7\xED\x00\x7F\xF1\x0C0\xE2\x11\xBD\xB3\xD3\x80\xDD:w[\x80\x13f\x15\xF10\xAE\xD1O\xF1{\x98\xD0\xA5\xA9\xD3\xE6\xD3\xDD.\x80?%\xE8Myw(\xA6\xBD\x1B\xFE\xF4\xBA\x27\xC1\xEEV\x9E1\x81V6;y\xC6r\xF4\xD2\xD9\xC8?`X\x0F\x03(:\x06\xDF\xA5\xDFOH*\xF5\x1B\xBF\xBD\x22\xB5\xDFHe\x86\xDA\x9D\xA4\x9D P\x22\xE8\xD1\x94\x0CA\xFF,\x13>\xB7,a\x7F\xCB\xE6,=e\xFB\xEDlD\xF2\xEBr\xF6\xEB\x83<\x01:\xF4\xDD\x9Dq\xDF\x7F\x02\xF7]\xDE\xDFE\xFB\xB7\xDC\xFF\x05-\xDD\x06t]i3\x92\x14~\x14\xEDp\xC4\xABH\xA1LH\x10\x89_\x04<\x8D\xE6\xF7\x89b>t2\x9B\x1F\xAA\x92\xD8|\xE3\xF7\xDF!\x0E\x07\xC2\x8C\xD7\x9FQ\x8C\xF4\x8Cw\x1F\x19\xB47x\x9D\xFF(|B\xFD\x996\xDE\x27\x9B\x9A\xFEg\x80\x13l\x8A\xA1\xE8\xE6\x0D\xD8\x9A,\xDF\x08\xF1,r\xFC\xB1\xE8\xD8\xA3\x9DK\xF2\x9C\xEF\x89\xE6\xE5\xF5\x0F#\x80\xF8\xA3');
CREATE TABLE confidential.rejected_rows(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, file VARCHAR, line BIGINT, reason VARCHAR, column_name VARCHAR, "value" VARCHAR);
INSERT INTO confidential.rejected_rows VALUES ('1', 'book', 'claims.csv', '66', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('2', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('3', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
INSERT INTO confidential.rejected_rows VALUES ('4', 'book', 'claims.csv', '65', 'not an amount', 'loss', 'tbc');
CREATE TABLE history.changes(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR, change VARCHAR NOT NULL, detail VARCHAR, since_run INTEGER, cause VARCHAR);
INSERT INTO history.changes VALUES ('2', 'book', 'cyber', 'vanished', NULL, '1', 'claims');
CREATE TABLE history.credibility(result_id BIGINT NOT NULL, group_name VARCHAR NOT NULL, prior_source VARCHAR NOT NULL, members BIGINT, centre DOUBLE, spread DOUBLE, p_same DOUBLE);
INSERT INTO history.credibility VALUES ('4', 'all', 'none', '1', NULL, NULL, NULL);
INSERT INTO history.credibility VALUES ('5', 'all', 'none', '1', NULL, NULL, NULL);
INSERT INTO history.credibility VALUES ('6', 'all', 'none', '1', NULL, NULL, NULL);
INSERT INTO history.credibility VALUES ('7', 'all', 'none', '1', NULL, NULL, NULL);
INSERT INTO history.credibility VALUES ('8', 'all', 'none', '1', NULL, NULL, NULL);
CREATE TABLE history.dataset_failures(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, status VARCHAR NOT NULL, "error" VARCHAR NOT NULL);
INSERT INTO history.dataset_failures VALUES ('3', 'book', 'failed', 'Data set ''book'': It failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.');
CREATE TABLE history.developed_years(result_id BIGINT NOT NULL, "year" INTEGER NOT NULL, reported_count BIGINT NOT NULL, open_count BIGINT NOT NULL, reported_cost DOUBLE NOT NULL, developed_count DOUBLE NOT NULL, developed_cost DOUBLE NOT NULL, developed_cost_lower DOUBLE, developed_cost_upper DOUBLE);
INSERT INTO history.developed_years VALUES ('4', '2025', '3', '3', '8118.48', '3.0', '8930.328', NULL, NULL);
INSERT INTO history.developed_years VALUES ('5', '2025', '1', '1', '1234.56', '1.0', '1358.016', NULL, NULL);
INSERT INTO history.developed_years VALUES ('6', '2025', '60', '60', '121014.6', '60.0', '132116.06000000003', NULL, NULL);
INSERT INTO history.developed_years VALUES ('7', '2025', '3', '3', '8118.48', '3.0', '8930.328', NULL, NULL);
INSERT INTO history.developed_years VALUES ('8', '2025', '60', '60', '121014.6', '60.0', '132116.06000000003', NULL, NULL);
CREATE TABLE history.exceedances(release_id BIGINT NOT NULL, exceedance DOUBLE NOT NULL);
INSERT INTO history.exceedances VALUES ('1', '155.9423911836079');
INSERT INTO history.exceedances VALUES ('1', '562.7038780112395');
INSERT INTO history.exceedances VALUES ('1', '1365.2253011187709');
INSERT INTO history.exceedances VALUES ('1', '2699.801199292875');
INSERT INTO history.exceedances VALUES ('1', '3050.4391124565545');
INSERT INTO history.exceedances VALUES ('2', '8.283099564195489');
INSERT INTO history.exceedances VALUES ('2', '216.686201214737');
INSERT INTO history.exceedances VALUES ('2', '269.6050352018129');
INSERT INTO history.exceedances VALUES ('2', '859.6655003564356');
INSERT INTO history.exceedances VALUES ('2', '3480.7824295426867');
INSERT INTO history.exceedances VALUES ('3', '48.26845432065269');
INSERT INTO history.exceedances VALUES ('3', '1944.3839864572499');
INSERT INTO history.exceedances VALUES ('3', '2182.1072045521755');
INSERT INTO history.exceedances VALUES ('3', '2980.3035410210036');
INSERT INTO history.exceedances VALUES ('3', '7815.142221430346');
CREATE TABLE history.formats(format INTEGER NOT NULL, applied_at TIMESTAMP NOT NULL);
INSERT INTO history.formats VALUES ('1', '2026-12-24 23:31:51.449006');
INSERT INTO history.formats VALUES ('2', '2026-12-24 23:31:51.48324');
INSERT INTO history.formats VALUES ('3', '2026-12-24 23:31:51.502795');
CREATE TABLE history.inputs(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, input_hash VARCHAR NOT NULL, rows_read BIGINT NOT NULL, rows_accepted BIGINT NOT NULL, rows_missing BIGINT NOT NULL, rows_filtered BIGINT NOT NULL, rows_rejected BIGINT NOT NULL, claims BIGINT NOT NULL, notes VARCHAR[] NOT NULL, source_changed_at TIMESTAMP, delta_versions VARCHAR, settings_hash VARCHAR);
INSERT INTO history.inputs VALUES ('1', 'book', 'b5ddab2f81321146f1190458acc09f0186a8eae3c667efa6155e12427b8f1faa', '65', '64', '0', '0', '1', '64', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 66). Correct them in the source.'', ''1 of 65 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 66). They are left out.'']', '2026-12-24 23:31:46.916704', NULL, '64c4fa6ce4905bce');
INSERT INTO history.inputs VALUES ('2', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'']', '2026-12-24 23:31:57.409743', NULL, '64c4fa6ce4905bce');
INSERT INTO history.inputs VALUES ('3', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'']', '2026-12-24 23:32:04.484389', NULL, '64c4fa6ce4905bce');
INSERT INTO history.inputs VALUES ('4', 'book', 'e8562ffaaa364a206c4d5e4d549bcffbfb4a0d179897a8cdcba40a57dcde0282', '64', '63', '0', '0', '1', '63', '[''The tail of \''motor\'' may be wrong, so it is flagged doubtful_input: rows that could not be read (claims.csv line 65). Correct them in the source.'', ''1 of 64 rows could not be read: not an amount (1 in \''loss\'', first: claims.csv line 65). They are left out.'']', '2026-12-24 23:32:13.125652', NULL, '64c4fa6ce4905bce');
CREATE TABLE history.intervals(result_id BIGINT NOT NULL, k BIGINT NOT NULL, threshold DOUBLE, origin VARCHAR, recommended BOOLEAN NOT NULL, headline BOOLEAN NOT NULL, "method" VARCHAR NOT NULL, "level" DOUBLE NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, gamma DOUBLE, gamma_lower DOUBLE, gamma_upper DOUBLE, hill DOUBLE, weight DOUBLE, rgpd_gamma DOUBLE, rgpd_delta DOUBLE, rgpd_tau DOUBLE, rho DOUBLE, w2_gpd DOUBLE, w2_rgpd DOUBLE, engine VARCHAR, draws BIGINT, n_censored BIGINT, gamma0 DOUBLE, p_two_sided DOUBLE, p_less DOUBLE, flags VARCHAR[], gpd_threshold DOUBLE, gpd_gamma DOUBLE, gpd_scale DOUBLE, gpd_p DOUBLE, group_gamma DOUBLE, credibility_weight DOUBLE);
INSERT INTO history.intervals VALUES ('3', '11', '2624.589', 'c0=3', 'true', 'false', 'censored', '0.95', 'ok', NULL, '0.6497933576852469', '0.36629872908704664', '1.2638331556492879', '0.6497933576852469', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'closed_form', NULL, '1', '1.0', '0.18246270997519587', '0.09123135498759793', '[doubtful_input, stated_factors, censored]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('3', '11', '2624.589', 'c0=3', 'false', 'false', 'robust', '0.95', 'ok', NULL, '0.5745413795264848', '-0.48704521908378196', '2.1919847322879593', '0.6497933576852469', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.3224314224530853', '0.16121571122654266', '[doubtful_input, stated_factors, censored]', '2624.589', '0.1924232063769994', '2401.741370084787', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('3', '30', '1494.8890000000001', 'free_scale', 'false', 'false', 'censored', '0.95', 'ok', NULL, '0.6023961828805616', '0.42547591715816907', '0.8809213480743532', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'closed_form', NULL, '1', '1.0', '0.01066035756498897', '0.005330178782494485', '[doubtful_input, stated_factors, censored, low_threshold]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('3', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.6304249866454275', '0.1502976668669096', '1.4611268988425337', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.27029675918694274', '0.13514837959347137', '[doubtful_input, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('6', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.6304249866454275', '0.1502976668669096', '1.4611268988425337', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.27029675918694274', '0.13514837959347137', '[doubtful_input, no_group, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
INSERT INTO history.intervals VALUES ('8', '30', '1494.8890000000001', 'free_scale', 'true', 'true', 'robust', '0.95', 'ok', NULL, '0.6304249866454275', '0.1502976668669096', '1.4611268988425337', '0.6023961828805616', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'analytic', NULL, '1', '1.0', '0.27029675918694274', '0.13514837959347137', '[doubtful_input, no_group, stated_factors, censored]', '1494.8890000000001', '0.5434243622992504', '950.2593062679053', NULL, NULL, NULL);
CREATE TABLE history.layer_experience(result_id BIGINT NOT NULL, attachment DOUBLE NOT NULL, layer_limit DOUBLE, "year" INTEGER NOT NULL, "cost" DOUBLE NOT NULL, expected_cost FLOAT NOT NULL, low_cost FLOAT NOT NULL, high_cost FLOAT NOT NULL);
INSERT INTO history.layer_experience VALUES ('6', '5000.0', '5000.0', '2025', '11095.162', '12486.046', '634.3196', '28548.014');
INSERT INTO history.layer_experience VALUES ('8', '5000.0', '5000.0', '2025', '11095.162', '12486.046', '634.3196', '28548.014');
CREATE TABLE history.ledger(release_id BIGINT NOT NULL, run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, account VARCHAR NOT NULL, epsilon DOUBLE NOT NULL, spent_on DATE NOT NULL, exports_recorded BOOLEAN);
INSERT INTO history.ledger VALUES ('1', '1', 'book', 'aviation', '["book", "aviation"]', '1.0', '2026-12-24', 'true');
INSERT INTO history.ledger VALUES ('2', '1', 'book', 'cyber', '["book", "cyber"]', '1.0', '2026-12-24', 'true');
INSERT INTO history.ledger VALUES ('3', '1', 'book', 'motor', '["book", "motor"]', '1.0', '2026-12-24', 'true');
CREATE TABLE history.ledger_charges(release_id BIGINT NOT NULL, definition_id VARCHAR NOT NULL);
INSERT INTO history.ledger_charges VALUES ('1', 'a1f45112008bd06c');
INSERT INTO history.ledger_charges VALUES ('2', 'a1f45112008bd06c');
INSERT INTO history.ledger_charges VALUES ('3', 'a1f45112008bd06c');
CREATE TABLE history.ledger_configs(spent_in_run INTEGER NOT NULL, dataset VARCHAR NOT NULL, config VARCHAR NOT NULL, assumed BOOLEAN NOT NULL);
CREATE TABLE history.ledger_counts(recount INTEGER NOT NULL, definition_id VARCHAR NOT NULL, total DOUBLE NOT NULL);
INSERT INTO history.ledger_counts VALUES ('1', 'a1f45112008bd06c', '1.0');
CREATE TABLE history.ledger_definitions(definition_id VARCHAR NOT NULL, definition VARCHAR NOT NULL);
INSERT INTO history.ledger_definitions VALUES ('a1f45112008bd06c', '{"dataset":"book","source":"claims.csv","series_columns":["line"],"wide_columns":[],"id_column":"ref","conditions":[],"measured":{"amount":"2ea71c18131a7f03","limit":"e9bae7bed3d484c7","filters":"e3b0c44298fc1c14","decimal":"251fecd592e56e6c","date_format":"135e77abf3c90fb4","currency":null,"release.threshold":"fcc9071baa27ca67","release.gamma":"d2cbad71ff333de6","release.k":"ef2d127de37b942b"},"inferred":["date_format","decimal","delimiter","encoding","header_row","ragged_rows","totals"],"assumed":false,"enabled":true,"calibration":"public","unit":null,"listed":null,"declared_new":false,"sender":null,"currency":null,"index_date":null,"exposure_years":null,"extract":"dc632fe2e41a1f75"}');
CREATE TABLE history.ledger_exports(exported_release BIGINT NOT NULL, exported_at TIMESTAMP NOT NULL, folder VARCHAR NOT NULL);
INSERT INTO history.ledger_exports VALUES ('1', '2026-12-24 23:31:55.892448', 'evi-export');
INSERT INTO history.ledger_exports VALUES ('3', '2026-12-24 23:31:55.892448', 'evi-export');
CREATE TABLE history.ledger_links(kind VARCHAR NOT NULL, "name" VARCHAR NOT NULL, other VARCHAR NOT NULL);
CREATE TABLE history.ledger_totals(account VARCHAR NOT NULL, claim_total DOUBLE NOT NULL);
CREATE TABLE history.ledger_withdrawals(withdrawn_release BIGINT NOT NULL, withdrawn_at TIMESTAMP NOT NULL, redraw_after BIGINT NOT NULL, erased BOOLEAN);
INSERT INTO history.ledger_withdrawals VALUES ('2', '2026-12-24 23:31:54.397676', '0', 'false');
CREATE TABLE history.release_configs(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, definition_id VARCHAR NOT NULL, file_digest VARCHAR, notes VARCHAR[] NOT NULL);
INSERT INTO history.release_configs VALUES ('1', 'book', 'a1f45112008bd06c', 'a7608dfe9466285cf62d645c2ff577fd9a38acbb18b1d9c12e8827ca823a6f34', '[''A new privacy ledger starts in evi-store. It knows nothing of releases that were drawn from these claims in any other store. Set `store` in the config, so that every run uses it.'']');
INSERT INTO history.release_configs VALUES ('2', 'book', 'a1f45112008bd06c', 'a7608dfe9466285cf62d645c2ff577fd9a38acbb18b1d9c12e8827ca823a6f34', '[]');
CREATE TABLE history.releases(release_id BIGINT NOT NULL, period VARCHAR NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, calibration VARCHAR NOT NULL, model VARCHAR NOT NULL, epsilon_split VARCHAR NOT NULL, protects VARCHAR NOT NULL, holdout_share DOUBLE, threshold DOUBLE, size BIGINT, noisy_n BIGINT, gamma DOUBLE, gamma_lower DOUBLE, gamma_upper DOUBLE, "level" DOUBLE, rgpd_delta DOUBLE, rgpd_tau DOUBLE, "statistics" VARCHAR, unit VARCHAR, unit_cap INTEGER, export_id BIGINT);
INSERT INTO history.releases VALUES ('1', '2026', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '808903476111076');
INSERT INTO history.releases VALUES ('2', '2026', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '242200166509898');
INSERT INTO history.releases VALUES ('3', '2026', 'released', NULL, 'public', 'gpd', '{"sample": 1.0}', 'every claim', NULL, '3000.0', '5', NULL, '0.5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '141841837934931');
CREATE TABLE history.results(result_id BIGINT NOT NULL, fingerprint VARCHAR NOT NULL, claim_set_id BIGINT NOT NULL, computed_in_run INTEGER NOT NULL, dataset VARCHAR NOT NULL, series VARCHAR NOT NULL, status VARCHAR NOT NULL, reason VARCHAR, n BIGINT NOT NULL, k_reason VARCHAR, flags VARCHAR[] NOT NULL, robust_gamma DOUBLE, robust_lower DOUBLE, robust_upper DOUBLE, own_result_id BIGINT, development VARCHAR, undeveloped_gamma DOUBLE, undeveloped_lower DOUBLE, undeveloped_upper DOUBLE);
INSERT INTO history.results VALUES ('1', 'e7a6e8a182e2694542096dab417a6cac', '1', '1', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[stated_factors, heavy_tail_unconfirmed]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('2', '36be7f0230765f03108f2d0bd463d001', '2', '1', 'book', 'cyber', 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', '1', NULL, '[stated_factors, heavy_tail_unconfirmed]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('3', '2197ac0162188c9afa9cec08e22bb0f4', '3', '1', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, stated_factors]', '0.6304249866454275', '0.1502976668669096', '1.4611268988425337', NULL, NULL, NULL, NULL, NULL);
INSERT INTO history.results VALUES ('4', '32dbdb09cc39b08c03fdaddb463727f6', '1', '1', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', NULL, NULL, NULL, '1', 'stated factors, which carry no uncertainty', NULL, NULL, NULL);
INSERT INTO history.results VALUES ('5', '4d84233e60d2b2d37fb6f8529dd5fcc1', '2', '1', 'book', 'cyber', 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', '1', NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', NULL, NULL, NULL, '2', 'stated factors, which carry no uncertainty', NULL, NULL, NULL);
INSERT INTO history.results VALUES ('6', '8218a9e9efa2e1b9d3ffd6c878f1175f', '3', '1', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, no_group, stated_factors]', NULL, NULL, NULL, '3', 'stated factors, which carry no uncertainty', '0.6464881404023348', '0.1806541300250724', '1.4927284895728277');
INSERT INTO history.results VALUES ('7', '26d23246408d762c5458a18e2e98503f', '1', '2', 'book', 'aviation', 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', '3', NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', NULL, NULL, NULL, '1', 'stated factors, which carry no uncertainty', NULL, NULL, NULL);
INSERT INTO history.results VALUES ('8', 'e2f8952aa984386d2a5ab9248782f267', '3', '2', 'book', 'motor', 'ok', NULL, '60', '4.25 sqrt(n), at most half of the claims: the default for a free scale', '[doubtful_input, no_group, stated_factors]', NULL, NULL, NULL, '3', 'stated factors, which carry no uncertainty', '0.6464881404023348', '0.1806541300250724', '1.4927284895728277');
CREATE TABLE history.risk_measures(result_id BIGINT NOT NULL, measure VARCHAR NOT NULL, probability DOUBLE, return_period DOUBLE, attachment DOUBLE, layer_limit DOUBLE, "level" DOUBLE, "method" VARCHAR, k BIGINT, basis VARCHAR, status VARCHAR NOT NULL, reason VARCHAR, estimate DOUBLE, estimate_lower DOUBLE, estimate_upper DOUBLE, gamma DOUBLE, flags VARCHAR[], observed DOUBLE, observed_count BIGINT, expected_count DOUBLE, reinstatements BIGINT, aggregate_deductible DOUBLE, max_loss DOUBLE, undeveloped_estimate DOUBLE, undeveloped_lower DOUBLE, undeveloped_upper DOUBLE, undeveloped_observed DOUBLE, estimate_mean DOUBLE, reinstatement_rate DOUBLE, premium DOUBLE, premium_lower DOUBLE, premium_upper DOUBLE, year_variation DOUBLE, trend DOUBLE, estimate_with_trend DOUBLE, after_limits BOOLEAN, next_count_low BIGINT, next_count_high BIGINT);
INSERT INTO history.risk_measures VALUES ('6', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '30', 'tail_model', 'ok', 'the estimate is before the claims'' caps, and observed and both counts are after them: to price after policy limits, set `risk.policy_limits: true`', '17196.6628304075', '7347.953893440029', '170320.48312980565', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored, before_limits]', NULL, '0', '0.0', NULL, NULL, NULL, '16233.483326312582', '6867.919056920754', '170217.69629985784', NULL, '41958.95110911527', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', NULL, '206.01249919111024', '59.13683215119707', '517.9542351002913', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored]', '184.91936666666666', '4', '4.3633243147031', NULL, NULL, NULL, '182.38992881935184', '47.76893362916076', '485.5326297249752', '152.95699999999997', '227.57555833707505', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('6', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure (the data set''s span); under two years cannot show how years vary, so the count is Poisson', '18690.690324547028', '5256.649526573516', '47369.71572940861', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored]', '16608.639018442624', '4', '4.3633243147031', NULL, NULL, NULL, '16461.54897547905', '4240.647525592541', '44397.89755037197', '13737.920717213114', '20518.68433148987', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '1', '16');
INSERT INTO history.risk_measures VALUES ('6', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure (the data set''s span); under two years cannot show how years vary, so the count is Poisson', '18690.690324547028', '5256.649526573516', '47369.71572940861', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored]', '16608.639018442624', '4', '4.3633243147031', NULL, '0.0', NULL, '16461.54897547905', '4240.647525592541', '44397.89755037197', '13737.920717213114', '20518.68433148987', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '1', '16');
INSERT INTO history.risk_measures VALUES ('6', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure (the data set''s span); under two years cannot show how years vary, so the count is Poisson', '41903.656541798075', '17895.943649996734', '84612.33279592733', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored]', NULL, '4', '4.3633243147031', NULL, '0.0', NULL, '38700.778583818465', '15852.918370641577', '80530.57236189934', NULL, '44245.30885108315', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '1', '16');
INSERT INTO history.risk_measures VALUES ('4', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '144.7546666666667', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '649.6162295081491', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '649.6162295081491', '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('4', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', NULL, '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('5', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '0.0', '0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('5', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '0.0', '0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('5', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '0.0', '0', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('5', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 1 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', NULL, '0', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'quantile', '0.99', NULL, NULL, NULL, '0.95', 'robust', '30', 'tail_model', 'ok', 'the estimate is before the claims'' caps, and observed and both counts are after them: to price after policy limits, set `risk.policy_limits: true`', '17196.6628304075', '7347.953893440029', '170320.48312980565', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored, before_limits]', NULL, '0', '0.0', NULL, NULL, NULL, '16233.483326312582', '6867.919056920754', '170217.69629985784', NULL, '41958.95110911527', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', NULL, '206.01249919111024', '59.13683215119707', '517.9542351002913', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored]', '184.91936666666666', '4', '4.3633243147031', NULL, NULL, NULL, '182.38992881935184', '47.76893362916076', '485.5326297249752', '152.95699999999997', '227.57555833707505', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('8', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure (the data set''s span); under two years cannot show how years vary, so the count is Poisson', '18690.690324547028', '5256.649526573516', '47369.71572940861', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored]', '16608.639018442624', '4', '4.3633243147031', NULL, NULL, NULL, '16461.54897547905', '4240.647525592541', '44397.89755037197', '13737.920717213114', '20518.68433148987', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '1', '16');
INSERT INTO history.risk_measures VALUES ('8', 'annual_loss', NULL, NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure (the data set''s span); under two years cannot show how years vary, so the count is Poisson', '18690.690324547028', '5256.649526573516', '47369.71572940861', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored]', '16608.639018442624', '4', '4.3633243147031', NULL, '0.0', NULL, '16461.54897547905', '4240.647525592541', '44397.89755037197', '13737.920717213114', '20518.68433148987', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '1', '16');
INSERT INTO history.risk_measures VALUES ('8', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', '0.95', 'robust', '30', 'tail_model', 'ok', 'from 60 claims in 0.668 years of exposure (the data set''s span); under two years cannot show how years vary, so the count is Poisson', '41903.656541798075', '17895.943649996734', '84612.33279592733', '0.6304249866454275', '[doubtful_input, no_group, stated_factors, censored]', NULL, '4', '4.3633243147031', NULL, '0.0', NULL, '38700.778583818465', '15852.918370641577', '80530.57236189934', NULL, '44245.30885108315', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '1', '16');
INSERT INTO history.risk_measures VALUES ('7', 'layer_per_claim', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '144.7546666666667', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('7', 'layer_per_year', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '649.6162295081491', '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('7', 'annual_loss', NULL, NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', '649.6162295081491', '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
INSERT INTO history.risk_measures VALUES ('7', 'annual_loss_quantile', '0.99', NULL, '5000.0', '5000.0', NULL, NULL, NULL, NULL, 'too_few', 'too few claims: 3 positive amounts, and choosing a threshold needs at least 30', NULL, NULL, NULL, NULL, '[no_group, stated_factors, heavy_tail_unconfirmed]', NULL, '1', NULL, NULL, '0.0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL);
CREATE TABLE history.run_results(run_id INTEGER NOT NULL, result_id BIGINT NOT NULL, release_status VARCHAR NOT NULL, release_id BIGINT, stale_since INTEGER);
INSERT INTO history.run_results VALUES ('1', '4', 'released', '1', NULL);
INSERT INTO history.run_results VALUES ('1', '5', 'released', '2', NULL);
INSERT INTO history.run_results VALUES ('1', '6', 'released', '3', NULL);
INSERT INTO history.run_results VALUES ('2', '7', 'current', '1', NULL);
INSERT INTO history.run_results VALUES ('2', '8', 'current', '3', NULL);
INSERT INTO history.run_results VALUES ('4', '7', 'current', '1', NULL);
INSERT INTO history.run_results VALUES ('4', '8', 'current', '3', NULL);
CREATE TABLE history.runs(run_id INTEGER NOT NULL, status VARCHAR NOT NULL, adhoc BOOLEAN NOT NULL, subset BOOLEAN NOT NULL, started_at TIMESTAMP NOT NULL, finished_at TIMESTAMP, series_computed INTEGER, series_reused INTEGER, "error" VARCHAR, config VARCHAR NOT NULL, config_hash VARCHAR NOT NULL, input_hash VARCHAR, "version" VARCHAR NOT NULL, method_version INTEGER NOT NULL, flow_run_id VARCHAR, budget DOUBLE NOT NULL, config_file VARCHAR, narrowed BOOLEAN DEFAULT(false), accepted_changes BOOLEAN DEFAULT(false), libraries VARCHAR, pinned_at TIMESTAMP);
INSERT INTO history.runs VALUES ('1', 'completed', 'false', 'false', '2026-12-24 23:31:51.820934', '2026-12-24 23:31:52.483592', '3', '0', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"quantile":[0.99],"reinstatement_rate":null}],"counts":"negative_binomial","trend":0.0,"policy_limits":false},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","limit":10000.0,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1},"on_dataset_failure":"stop"}', '15c71dd06df9bd8b93a1824a3e157a3c40a5911af6e4e0ffc236660b2c0afbb1', 'ce035806ae035f2e487cc8fd2d38acb8a75c41001d2aeb54840b7b94119c1db9', '0.3.0', '3', 'a7c1d485-a36c-4706-a63b-a964bf19fa81', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', '2026-12-24 23:31:56.982591');
INSERT INTO history.runs VALUES ('2', 'completed', 'false', 'false', '2026-12-24 23:32:02.911399', '2026-12-24 23:32:03.51715', '2', '0', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"quantile":[0.99],"reinstatement_rate":null}],"counts":"negative_binomial","trend":0.0,"policy_limits":false},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","limit":10000.0,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1},"on_dataset_failure":"stop"}', '15c71dd06df9bd8b93a1824a3e157a3c40a5911af6e4e0ffc236660b2c0afbb1', '3f07e4830b0aef9d356c3c04b16e6063b266d436fd3e33fc999b869d5f8ac12a', '0.3.0', '3', '40802b76-c679-403f-b43d-698f939a4910', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
INSERT INTO history.runs VALUES ('3', 'failed', 'false', 'false', '2026-12-24 23:32:09.047262', '2026-12-24 23:32:11.661693', NULL, NULL, 'Data set ''book'': It failed validation:
  expect_table_row_count_to_be_between: 63 claims from 64 rows (0 missing, 0 filtered, 1 rejected). `validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.', '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"quantile":[0.99],"reinstatement_rate":null}],"counts":"negative_binomial","trend":0.0,"policy_limits":false},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","limit":10000.0,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":99,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1},"on_dataset_failure":"stop"}', '0b426c0d2a24a4f9cf1129f0c8c236701af54fa497ba0b01a58a5198b43195ed', '3f07e4830b0aef9d356c3c04b16e6063b266d436fd3e33fc999b869d5f8ac12a', '0.3.0', '3', '0da1dd3f-ed7e-4c6f-b94d-06d404d31169', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
INSERT INTO history.runs VALUES ('4', 'completed', 'true', 'false', '2026-12-24 23:32:17.496642', '2026-12-24 23:32:17.704533', '0', '2', NULL, '{"thresholds":{"c0":[3.0],"ladder":0,"k":[],"amounts":[],"recommend_k":null,"recommend_amount":null},"intervals":{"methods":["ptb","rptb"],"levels":[0.95],"engine":"auto","draws":2000,"seed":0,"c1":2.5,"rho":null,"fit":"linear","gamma0":1.0},"risk":{"quantiles":[0.99],"shortfalls":[],"return_periods":[],"layers":[{"attachment":5000.0,"limit":5000.0,"reinstatements":null,"aggregate_deductible":0.0,"quantile":[0.99],"reinstatement_rate":null}],"counts":"negative_binomial","trend":0.0,"policy_limits":false},"headline":"robust","datasets":[{"name":"book","path":["claims.csv"],"sheet":null,"table":null,"query":null,"url":null,"s3":null,"exposure_years":null,"exposure":null,"next_exposure":null,"max_loss":null,"risk":null,"amount":["loss"],"series":["line"],"id":"ref","date":"day","limit":10000.0,"censored":null,"censored_values":null,"currency":null,"encoding":null,"delimiter":null,"quotes":null,"header_row":null,"column_names":null,"decimal":null,"date_format":null,"timezone":null,"missing":[],"suffixes":null,"totals":"auto","ragged_rows":"mend","max_rejected":0.02,"filters":[],"date_from":null,"date_to":null,"rates":{},"default_currency":null,"flip_sign":false,"combine":null,"latest_by":null,"max_collapse":0.8,"inflation":null,"floor":null,"development":{"valuation":null,"open":null,"as_of":"2025-12-31","fade":0.7,"amounts":[1.1],"counts":[]},"credibility":{"within":null,"prior":null},"validation":{"min_rows":1,"max_missing":0.5,"earliest_date":"1900-01-01","latest_date":null,"duplicate_ids":"fail","max_row_change":2.0,"on_row_change":"warn","max_claims_lost":0.2,"max_age_hours":null,"max_scale_change":10.0,"on_scale_change":"fail","expectations":[],"max_claims_repeated":0.2}}],"release":{"enabled":true,"calibration":"public","model":"gpd","epsilon":1.0,"budget":4.0,"refresh":"yearly","level":0.95,"holdout_share":0.5,"threshold":3000.0,"gamma":0.5,"k":5,"delta":null,"tau":null,"series":null,"unit":null,"unit_cap":1,"same_claims":{},"new_claims":[],"sender":null,"currency":null,"index_date":null},"store":null,"runner":"threads","workers":null,"dask":{"address":null},"batch_size":"auto","retries":2,"lock_wait_seconds":600.0,"schedule":null,"retention":null,"timeout_minutes":null,"notify":{"urls":[],"max_move":0.1},"on_dataset_failure":"stop"}', '15c71dd06df9bd8b93a1824a3e157a3c40a5911af6e4e0ffc236660b2c0afbb1', '3f07e4830b0aef9d356c3c04b16e6063b266d436fd3e33fc999b869d5f8ac12a', '0.3.0', '3', '12377a83-2d91-47bc-82c7-e451b15058d7', '4.0', 'book.yaml', 'false', 'false', '{"python": "3.11.7", "apprise": "2.4.0", "boto3": "1.45.5", "charset-normalizer": "3.5.3", "click": "8.5.1", "deltalake": "1.7.0", "duckdb": "2.0.1", "fastexcel": "0.21.0", "filelock": "4.7.0", "great-expectations": "1.25.0", "httpx": "0.29.0", "jinja2": "3.1.6", "matplotlib": "3.11.2", "numpy": "2.4.6", "opendp": "0.16.0", "polars": "2.2.0", "prefect": "3.9.8", "prefect-dask": "0.3.7", "psycopg": "3.3.10", "pyarrow": "26.0.1", "pydantic": "2.14.4", "pymysql": "1.2.4", "pyreadstat": "1.3.8", "pyyaml": "6.0.5", "rich": "15.0.0", "scipy": "1.17.1", "sqlalchemy": "2.1.10", "typing-extensions": "4.16.0", "uvicorn": "0.58.0", "xlrd": "2.0.2"}', NULL);
CREATE TABLE history.second_opinions(result_id BIGINT NOT NULL, law VARCHAR NOT NULL, k BIGINT NOT NULL, threshold DOUBLE NOT NULL, gamma DOUBLE, aic DOUBLE, probability DOUBLE, quantile DOUBLE);
INSERT INTO history.second_opinions VALUES ('3', 'pareto', '30', '1494.8890000000001', '0.6023961828805615', '485.7100155336217', '0.99', '15778.364755799346');
INSERT INTO history.second_opinions VALUES ('3', 'gpd', '30', '1494.8890000000001', '0.5434243622992504', '487.6716367979909', '0.99', '14400.526315999152');
INSERT INTO history.second_opinions VALUES ('3', 'lognormal', '30', '1494.8890000000001', '0.0', '487.6595415437248', '0.99', '13921.124710322258');
INSERT INTO history.second_opinions VALUES ('3', 'weibull', '30', '1494.8890000000001', '0.0', '487.6574970227539', '0.99', '13827.099295281478');
CREATE TABLE history.validations(run_id INTEGER NOT NULL, dataset VARCHAR NOT NULL, expectation VARCHAR NOT NULL, column_name VARCHAR, severity VARCHAR NOT NULL, success BOOLEAN NOT NULL, observed VARCHAR, remedy VARCHAR, arguments VARCHAR);
INSERT INTO history.validations VALUES ('1', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '64 claims from 65 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 64 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 64 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 64 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 64 rows are dated outside 1900-01-01 to 2026-12-31', '', '{}');
INSERT INTO history.validations VALUES ('1', 'book', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2026-12-31', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 64 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'hold', 'true', '63 claims, against 64 in the last good run: 1.6% are gone', '', '{}');
INSERT INTO history.validations VALUES ('2', 'book', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'false', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '`validation.min_rows` asks for 99. Check the export, `amount`, `filters` and the date window.', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2026-12-31', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 63 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'hold', 'true', '63 claims, against 63 in the last good run: 0.0% are gone', '', '{}');
INSERT INTO history.validations VALUES ('3', 'book', 'expect_column_values_to_be_between', 'claims_repeated', 'hold', 'true', 'no series'' claims were loaded twice', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_table_row_count_to_be_between', NULL, 'fail', 'true', '63 claims from 64 rows (0 missing, 0 filtered, 1 rejected)', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_not_be_null', 'amount', 'warn', 'true', '0 of 63 rows have no amount', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'amount', 'fail', 'true', '0 of 63 rows are not finite', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_compound_columns_to_be_unique', 'claim_id', 'fail', 'true', '0 of 63 rows share an id within a series', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'date', 'fail', 'true', '0 of 63 rows are dated outside 1900-01-01 to 2026-12-31', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'row_count_change', 'warn', 'true', '63 claims, against 63 in the previous run', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'scale_change', 'fail', 'true', 'the median amount is 1 times the previous run''s', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'claims_lost', 'warn', 'true', '63 claims, against 63 in the last good run: 0.0% are gone', '', '{}');
INSERT INTO history.validations VALUES ('4', 'book', 'expect_column_values_to_be_between', 'claims_repeated', 'warn', 'true', 'no series'' claims were loaded twice', '', '{}');
CREATE TABLE history.yearly_experience(result_id BIGINT NOT NULL, "year" INTEGER NOT NULL, share_of_year DOUBLE NOT NULL, exposure DOUBLE NOT NULL, claims BIGINT NOT NULL, expected_claims DOUBLE NOT NULL, exceedances BIGINT, expected_exceedances DOUBLE, flags VARCHAR[] NOT NULL);
INSERT INTO history.yearly_experience VALUES ('4', '2025', '0.6684931506849807', '0.6684931506849807', '3', '3.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('5', '2025', '0.6684931506849807', '0.6684931506849807', '1', '1.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('6', '2025', '0.6684931506849807', '0.6684931506849807', '60', '59.99999999999999', '30', '29.999999999999996', '[]');
INSERT INTO history.yearly_experience VALUES ('7', '2025', '0.6684931506849807', '0.6684931506849807', '3', '3.0', NULL, NULL, '[]');
INSERT INTO history.yearly_experience VALUES ('8', '2025', '0.6684931506849807', '0.6684931506849807', '60', '59.99999999999999', '30', '29.999999999999996', '[]');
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

CREATE OR REPLACE VIEW tail_index_history AS
SELECT
    r.dataset, r.series, r.status, r.reason, r.n, i.k, i.threshold, i.method, i.level,
    i.gamma, i.gamma_lower, i.gamma_upper, i.hill,
    CASE WHEN m.stale_since IS NULL THEN coalesce(i.flags, r.flags)
        ELSE list_append(coalesce(i.flags, r.flags), 'stale') END AS flags,
    r.k_reason, i.engine, i.gamma0, i.p_two_sided, i.p_less,
    m.run_id, r.computed_in_run, m.release_status, m.release_id,
    own.robust_gamma, own.robust_lower, own.robust_upper,
    c.group_name AS credibility_group, i.group_gamma,
    CASE WHEN c.prior_source = 'none' AND r.status = 'ok' THEN 1 ELSE i.credibility_weight END
        AS credibility_weight,
    r.development, r.undeveloped_gamma, r.undeveloped_lower, r.undeveloped_upper, m.stale_since
FROM history.run_results m
JOIN history.results r ON r.result_id = m.result_id
JOIN history.results own ON own.result_id = coalesce(r.own_result_id, r.result_id)
LEFT JOIN history.credibility c ON c.result_id = m.result_id
LEFT JOIN (SELECT * FROM history.intervals WHERE headline) i ON i.result_id = m.result_id;

CREATE OR REPLACE VIEW tail_index AS
SELECT * FROM tail_index_history
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series;

-- Under credibility the recommended rows of `robust` come with the prior, and the rest are the
-- series' own.
CREATE OR REPLACE VIEW intervals AS
SELECT m.run_id, r.dataset, r.series, r.n, i.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.intervals i USING (result_id)
WHERE r.own_result_id IS NULL OR i.recommended
UNION ALL
SELECT m.run_id, r.dataset, r.series, r.n, i.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r ON r.result_id = m.result_id
JOIN history.intervals i ON i.result_id = r.own_result_id
WHERE NOT (i.recommended AND i.method = 'robust');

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

CREATE OR REPLACE VIEW risk_measures AS
SELECT
    m.run_id, r.dataset, r.series,
    x.* EXCLUDE (result_id) REPLACE (
        if(m.stale_since IS NULL, x.flags, list_append(coalesce(x.flags, []), 'stale')) AS flags
    )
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

CREATE OR REPLACE VIEW layer_experience AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.layer_experience x USING (result_id);

CREATE OR REPLACE VIEW latest_layer_experience AS
SELECT * FROM layer_experience
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, attachment, layer_limit, year;

CREATE OR REPLACE MACRO tail_index_origins() AS TABLE
SELECT t.*, {
    claims: r.claim_set_id, source: i.input_hash, settings: i.settings_hash, method: u.method_version
} AS origin
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN tail_index_history t ON t.run_id = m.run_id AND t.dataset = r.dataset AND t.series = r.series
LEFT JOIN history.inputs i ON i.run_id = coalesce(m.stale_since, m.run_id) AND i.dataset = r.dataset
LEFT JOIN history.runs u ON u.run_id = i.run_id;

-- That of a series which the run does not have.
CREATE OR REPLACE MACRO dataset_origin(run, name) AS (
    SELECT {
        claims: NULL::BIGINT, source: any_value(i.input_hash),
        settings: coalesce(any_value(i.settings_hash), CASE WHEN count(i.run_id) = 0 THEN '' END),
        method: any_value(u.method_version)
    }
    FROM history.runs u LEFT JOIN history.inputs i ON i.run_id = u.run_id AND i.dataset = name
    WHERE u.run_id = run
);

-- Where the source is the same, it is a setting or the reader that made other claims of it.
CREATE OR REPLACE MACRO change_cause(a, b) AS coalesce(
    nullif(
        concat_ws(
            ', ',
            CASE WHEN a.claims IS DISTINCT FROM b.claims AND (
                a.source <> b.source OR (a.settings = b.settings AND a.method = b.method)
            ) IS NOT false THEN 'claims' END,
            CASE WHEN a.settings <> b.settings THEN 'settings' END,
            CASE WHEN a.method <> b.method THEN 'method' END
        ),
        ''
    ),
    'other_series'
);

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
        a.gamma_upper AS upper_before, b.gamma_upper AS upper_after,
        change_cause(
            coalesce(a.origin, dataset_origin(earlier, dataset)),
            coalesce(b.origin, dataset_origin(later, dataset))
        ) AS cause
    FROM (SELECT * FROM tail_index_origins() WHERE run_id = earlier) a
    FULL JOIN (SELECT * FROM tail_index_origins() WHERE run_id = later) b USING (dataset, series)
)
WHERE change IS NOT NULL
    AND NOT (change = 'appeared' AND earlier IN (SELECT run_id FROM runs WHERE subset))
    AND NOT (change = 'vanished' AND later IN (SELECT run_id FROM runs WHERE subset))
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
SELECT dataset, series, release_id, epsilon, spent_on, run_id FROM history.ledger
WHERE release_id IN (SELECT release_id FROM history.releases);

CREATE OR REPLACE VIEW releases AS
WITH counts AS (
    SELECT definition_id, arg_max(total, recount) AS total FROM history.ledger_counts GROUP BY 1
),
-- What a store of an earlier format had counted. It is shown until the store's next run.
earlier AS (
    SELECT account, max(claim_total) AS claim_total
    FROM (
        SELECT account, round(sum(epsilon), 12) AS claim_total FROM history.ledger GROUP BY account
        UNION ALL
        SELECT account, claim_total FROM history.ledger_totals
    )
    GROUP BY account
),
exports AS (
    SELECT exported_release AS release_id, min(exported_at) AS exported_at
    FROM history.ledger_exports GROUP BY 1
),
withdrawals AS (
    SELECT withdrawn_release AS release_id, min(withdrawn_at) AS withdrawn_at
    FROM history.ledger_withdrawals GROUP BY 1
)
SELECT
    l.release_id, l.dataset, l.series, l.epsilon,
    r.* EXCLUDE (release_id, export_id, statistics, unit, unit_cap)
        REPLACE (CASE WHEN w.withdrawn_at IS NULL THEN r.status ELSE 'withdrawn' END AS status),
    coalesce(c.total, t.claim_total) AS total_epsilon,
    coalesce(l.release_id = max(CASE WHEN r.status = 'released' THEN l.release_id END)
        OVER (PARTITION BY l.account), false) AND w.withdrawn_at IS NULL AS latest,
    r.export_id, w.withdrawn_at, r.unit, r.unit_cap, r.statistics, x.exported_at,
    coalesce(l.exports_recorded, false) AND x.exported_at IS NULL AS refundable
FROM history.ledger l
JOIN history.releases r USING (release_id)
JOIN earlier t USING (account)
LEFT JOIN history.ledger_charges h USING (release_id)
LEFT JOIN counts c USING (definition_id)
LEFT JOIN exports x USING (release_id)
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

-- Only the warehouse has these.
CREATE OR REPLACE VIEW confidential.all_claims AS
FROM confidential.claims UNION ALL BY NAME FROM confidential.developing_claims;

CREATE OR REPLACE VIEW claims_history AS
SELECT m.run_id, r.dataset, r.series, c.amount, c.date, c.claim_id, c.censored
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN confidential.all_claims c USING (claim_set_id);

CREATE OR REPLACE VIEW claims AS
SELECT * EXCLUDE (run_id) FROM claims_history WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE VIEW rejected_rows AS SELECT * FROM confidential.rejected_rows;
