"""From accepted rows to the claims that are fitted.

preparation  the steps, in order
context      what they share
meaning      checks of the signs, statuses and events
development  one claim from its history
capping      claims at their limit
combine      one claim from its transactions
inflation    amounts in the money of one date
pricing      each series' years of exposure, and what else its prices rest on
"""
