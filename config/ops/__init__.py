"""Running the service: the private PostgreSQL and Redis, start-up and backups."""
