"""The forms of editions, the city's layers, the public site and the house calculator."""
