"""CPLEX LP and MPS files. Their readers fill in a ``Program``, and their writers print one."""
