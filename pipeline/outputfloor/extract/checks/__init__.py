"""Whether a table's figures agree with each other, whatever format it came from."""
