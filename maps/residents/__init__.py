"""What a resident asks for: an address, the risk at a place, and the answer in words."""
