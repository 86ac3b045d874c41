"""The annual refresh: starting an edition, taking in its documents, and what changed since the last one."""
