-- Stores `new_claims` in {table} as what differs from their series' last set. `new_sets` has each
-- set's `id` and `base`. One that has no claim in common with the last loses its base.
CREATE OR REPLACE TEMP TABLE hashed AS
SELECT -1 AS sign, rowid AS place, claim_set_id AS base,
    hash(*COLUMNS(* EXCLUDE (added_in, removed_in))) AS key
FROM {table} WHERE removed_in IS NULL AND claim_set_id IN (SELECT base FROM new_sets)
UNION ALL
SELECT 1, rowid, claim_set_id, hash(*COLUMNS(* EXCLUDE (added_in, removed_in))) FROM new_claims;

-- Claims may be equal, so they are counted: a third copy of one is new.
CREATE OR REPLACE TEMP TABLE surpluses AS
SELECT base, key, sum(sign)::BIGINT AS surplus FROM hashed GROUP BY base, key HAVING surplus <> 0;

UPDATE new_sets SET base = NULL WHERE base NOT IN (
    SELECT base FROM (SELECT claim_set_id AS base, count(*) AS claims FROM new_claims GROUP BY 1)
    LEFT JOIN (SELECT base, sum(surplus) AS added FROM surpluses WHERE surplus > 0 GROUP BY base)
        USING (base)
    WHERE claims > coalesce(added, 0)
);

CREATE OR REPLACE TEMP TABLE differences AS
SELECT sign, place, id FROM hashed JOIN surpluses USING (base, key) JOIN new_sets USING (base)
WHERE sign * surplus > 0
QUALIFY row_number() OVER (PARTITION BY base, key) <= abs(surplus);

UPDATE {table} t SET removed_in = id FROM differences WHERE sign < 0 AND t.rowid = place;
INSERT INTO {table}
SELECT n.* REPLACE (id AS added_in) FROM new_claims n JOIN differences ON n.rowid = place
WHERE sign > 0 ORDER BY place;

DROP TABLE hashed;
DROP TABLE surpluses;
DROP TABLE new_claims;
