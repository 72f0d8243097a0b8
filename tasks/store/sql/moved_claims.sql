-- Pairs of groups, where marks (ids or amounts) that have left the second have come to the first.
-- A mark that many groups have says nothing, and would make the join explode.
WITH today AS NOT MATERIALIZED (
    SELECT number, {mark} AS mark FROM confidential.claims JOIN today_sets USING (claim_set_id)
    WHERE {mark} IS NOT NULL
),
earlier AS NOT MATERIALIZED (
    SELECT number, {mark} AS mark FROM confidential.claims JOIN earlier_sets USING (claim_set_id)
    WHERE {mark} IS NOT NULL
),
gone AS (SELECT DISTINCT * FROM earlier ANTI JOIN today USING (number, mark)),
arrived AS (
    SELECT DISTINCT * FROM today SEMI JOIN gone USING (mark) ANTI JOIN earlier USING (number, mark)
),
sizes AS (SELECT number, count(*) AS size FROM today GROUP BY 1),
losses AS (SELECT number, count(*) AS size FROM gone GROUP BY 1)
SELECT a.number AS ours, g.number AS theirs
FROM (SELECT * FROM arrived QUALIFY count(*) OVER (PARTITION BY mark) <= 8) a
JOIN (SELECT * FROM gone QUALIFY count(*) OVER (PARTITION BY mark) <= 8) g USING (mark)
JOIN sizes s ON s.number = a.number
JOIN losses l ON l.number = g.number
GROUP BY a.number, g.number, s.size, l.size
HAVING count(*) >= least({enough}, s.size / 2, l.size / 2)
