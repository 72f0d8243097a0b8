-- Earlier runs that share a data set with this one. Any other, such as the demo, is no yardstick.
SELECT DISTINCT run_id FROM inputs
WHERE run_id < $1 AND dataset IN (SELECT dataset FROM inputs WHERE run_id = $1)
