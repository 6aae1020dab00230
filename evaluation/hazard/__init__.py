"""The probability of settlement by liquefaction. docs/hazard.md gives every formula.

Units: km for sources, gal, cm for settlement, years.
"""

# Raise it with any change that can alter a curve: an edition then reuses none from an earlier one.
HAZARD_VERSION = 1
