"""The rules that no scenario changes, read from data/rules with their sources."""
