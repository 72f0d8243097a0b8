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
