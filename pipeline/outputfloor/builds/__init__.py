"""A build: its steps as plain functions, and the folder that they write."""
