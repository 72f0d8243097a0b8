"""From accepted rows to the claims that are fitted.

preparation  the steps, in order
context      what they share
statuses     which claims are closed
development  one claim from its history
capping      claims at their limit
combine      one claim from its transactions
signs        claims that are booked as negative amounts
inflation    amounts in the money of one date
exposure     each series' years of exposure
pricing      what else a series' prices rest on
"""
