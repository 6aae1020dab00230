"""Strong-motion records, and the response of a soil column. docs/response.md gives every formula.

- Records: `records` reads a file into `channels`, through `knet` or `motion_table`. `vertical_array` puts the channels
  of one earthquake together, and `spectra` has the signal processing.
- Input: `ground_model` has the layers, which `from_log` can draft from a borehole. `input_motion` takes the motion
  from a record.
- Analysis: `column` is the entry point. It runs `time_stepping` over the `springs`. `element_tests` fits their
  pore pressure model, and `transfer` solves the linear column in the frequency domain.
- Output: `results` has what is stored, `safety_factor` turns it into FL, and `csv_tables` writes it.

The units are m, s, t/m³, kN/m² and gal. Here g is 9.81 m/s², and water weighs 1 t/m³.

`springs` and `time_stepping` are compiled by numba, through `compiling`. `column` and `element_tests` import them, so
code that the web server loads imports those two lazily.
"""
