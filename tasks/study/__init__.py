"""Coverage studies: simulate, summarise, and write the tables and plots."""
