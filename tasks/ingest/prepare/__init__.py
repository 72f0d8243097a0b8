"""From accepted rows to the claims that are fitted.

preparation  the steps, in order
meaning      checks of the signs, statuses, events and limits
claim_rows   one claim from its transactions, or from its history
inflation    amounts in the money of one date
pricing      each series' years of exposure, and what else its prices rest on
"""
