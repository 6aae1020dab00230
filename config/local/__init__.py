"""A private PostgreSQL and Redis in a data folder, and the processes around them."""
