"""What the notebooks stand on: the printed numbers, second routes, plots and the report."""
