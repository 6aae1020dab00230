"""The forms of editions, the city's layers, the public site, cross-sections and the house calculator."""
