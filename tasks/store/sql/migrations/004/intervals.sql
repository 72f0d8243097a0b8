-- The paper's weighted pivotal interval at the paper's k, beside any headline.
ALTER TABLE history.results ADD COLUMN rptb_gamma DOUBLE;
ALTER TABLE history.results ADD COLUMN rptb_lower DOUBLE;
ALTER TABLE history.results ADD COLUMN rptb_upper DOUBLE;
