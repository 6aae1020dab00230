"""What a resident asks for: an address, the risk at a place, the answer in words, and how a house would sink."""
