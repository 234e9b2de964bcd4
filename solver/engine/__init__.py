"""One problem for the first plan and every recovery, and the search that solves it. Pyomo stays in here."""
