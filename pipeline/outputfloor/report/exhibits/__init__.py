"""Tables and charts that several chapters show, or that are too large to sit in one."""
