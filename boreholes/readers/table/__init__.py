"""Our table, as offices save and type it."""
