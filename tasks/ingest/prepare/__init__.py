"""From accepted rows to the claims that are fitted.

preparation  the steps, in order
combine      one claim from its transactions
signs        claims that are booked as negative amounts
inflation    amounts in the money of one date
exposure     each series' years of exposure
pricing      what else a series' prices rest on
by_series    config keys with a value for each series
"""
