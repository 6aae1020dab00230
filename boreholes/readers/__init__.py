"""The readers, which turn files into Logs. They do not use Django.

Every file takes the same path:

1. `walk` finds the files in paths, folders and zips, and `file_types` tells what each one is.
2. `reading` hands each file to the reader of its format: `boring_xml`, `lab_xml`, `sounding_xml` or the
   `table` package. The XML readers share `xml_document` and `xml_position`, and `ages` serves `boring_xml`.
3. `deliveries` joins lab results to the borings of the same delivery.
4. `repeats` recognises a boring that several files hold, and chooses the record to keep.

A reader raises `InputError` for what it cannot read with certainty, and warns through its `Report` where it
makes an assumption or leaves something out. docs/formats.md describes what is accepted.
"""
