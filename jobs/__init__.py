"""Background work as database rows: progress, retry and sweeping."""
