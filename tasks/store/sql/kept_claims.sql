-- The rows of {table} that are in a kept set. A removal after the last such set is undone.
WITH bases AS (SELECT base, list(id) AS ids, max(id) AS last FROM kept_sets GROUP BY base)
SELECT c.* REPLACE (CASE WHEN removed_in <= last THEN removed_in END AS removed_in)
FROM {table} c JOIN bases ON base = claim_set_id
WHERE CASE
    WHEN removed_in IS NULL THEN coalesce(added_in, 0) <= last
    ELSE len(list_filter(ids, lambda id: coalesce(added_in, 0) <= id AND id < removed_in)) > 0
END
