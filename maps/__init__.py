"""What is shown: editions and the public map."""
