"""The liquefaction judgement of a borehole, calculated with numpy for many boreholes at once.

"The guidance" is MLIT's 液状化ハザードマップ作成の手引き, 詳細資料編2. "Ours" marks a choice that no source fixes, and
"unconfirmed" a figure known only second hand. docs/methods.md gives every rule.

The data passes through these modules in order:

1. `profiles` packs logs into flat arrays, for which `ragged` has the operations.
2. `spans` divides each stratum between its tests, and gives each piece an N and soil values.
3. `slices` cuts the spans at the water table, and calculates their stresses.
4. `judgement` calculates FL by a design code (`jra2017`, `jra1996` or `aij2019`), then H1, PL, Dcy and the rank.
5. `verdicts` turns the arrays into one result for each log. Most callers need only this module and `scenario`.

Lengths are in m, unit weights in kN/m³, stresses in kN/m², accelerations in gal, grain sizes in mm, and the contents
of fines and clay in per cent.
"""

# Stored with every result. Raise it with any change that can alter a result, soil names included:
# stored results of another version are then judged again.
ENGINE_VERSION = 7
