"""What was surveyed."""
