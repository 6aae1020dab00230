"""Accounts, their two roles and their API tokens."""
