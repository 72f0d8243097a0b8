"""The privacy ledger. For any one claim, the ε of all exported draws that may hold it is in budget.

rule          what a claim may have cost, from configs alone
definition    what a data set's draws measure
entries       the draws, which of them exports have paid for, and which are withdrawn
"""
