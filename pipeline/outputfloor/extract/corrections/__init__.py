"""corrections.csv: what the user says of a table, over what was read."""
