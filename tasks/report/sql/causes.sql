-- What raised a flag stands among a price's notes, after the flag's name. One for each series.
SELECT place, flag, price, substr(note, length(flag) + 3) AS cause
FROM priced, unnest(flags) f(flag), unnest(string_split(reason, '; ')) n(note)
WHERE starts_with(note, replace(flag, '_', ' ') || ': ')
QUALIFY row_number() OVER (PARTITION BY place, flag ORDER BY role <> 'quoted', position) = 1;
