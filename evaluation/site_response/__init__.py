"""Strong-motion records, and the response of a soil column. docs/response.md gives every formula.

Units: m, s, t/m³, kN/m², gal. Here g is 9.81 m/s², and water weighs 1 t/m³. Only `springs` and `stepping` import numba.
"""
