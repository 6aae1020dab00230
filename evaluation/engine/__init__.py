"""The guidance's judgement, in numpy over many boreholes at once. docs/methods.md gives every rule.

Units: m, kN/m³, kN/m², gal, per cent.
"""

# Stored with every result. Raise it with any change that can alter a result, soil names included:
# stored results of another version are then judged again.
ENGINE_VERSION = 6
