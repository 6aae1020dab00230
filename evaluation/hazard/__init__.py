"""The probability of settlement by liquefaction. docs/hazard.md gives every formula.

The modules follow the chain of the calculation:

1. `reading` reads files into the structs of `sources` and `occurrence`, through `source_table` and `jshis`.
2. `rupture_blocks` and `ruptures` list every rupture that those sources can make.
3. `ground_motion` gives each rupture's PGA, and `integrator` and `bedrock` sum the ruptures into a hazard on bedrock.
4. `settlement` turns a PGA into a settlement, and `site` joins that to the hazard on bedrock.
5. `curves` is the entry point: it gives each borehole its hazard curve.

Sources are measured in km, accelerations in gal, settlements in cm and times in years.

In this package a "hazard" is −ln(1 − P), where P is a probability within some years. Unlike probabilities, the hazards
of independent sources add up.
"""

# Raise this with any change that can alter a curve. A new edition then reuses no curve of an earlier one.
HAZARD_VERSION = 1
