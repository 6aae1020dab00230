"""What this app adds to `ekijoka manage`."""
