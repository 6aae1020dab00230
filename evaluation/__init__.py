"""What a survey means: FL, the indices and the rank."""
