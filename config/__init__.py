"""The project: settings, routes, accounts, the `ekijoka` command, and what runs the service."""
