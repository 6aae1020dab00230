"""The API of editions, the risk at a position and the house calculator."""
