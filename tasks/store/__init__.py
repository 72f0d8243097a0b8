"""The store: the warehouse, its published snapshot, and the privacy ledger."""
