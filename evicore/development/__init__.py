"""Open and late claims: from a listing as it stands to the claims that it will end with.

api          `develop` and `develop_by_factors`
listing      each claim's amount and status, now and at each anniversary before
pattern      the movements and late reports that a listing's history shows
completion   many ways in which a listing may end, after Murphy and McLennan (2006)
plans        the ways to develop a listing: from a history, by stated factors, or by status
developed    their result, which the intervals and the prices take in place of the amounts
"""
