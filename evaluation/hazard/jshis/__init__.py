"""Reading J-SHIS's parameter files of earthquake sources. docs/formats.md says which files are read.

An earthquake's probability and its shape come in separate files, which are joined by its code.

- `files` splits a file into lines and fields, and tells its type.
- `file_names` reads what only a file's name says, and chooses among the versions of one file.
- `activity`, `shapes`, `grids` and `attenuation` each read one type of file.
- `reader` is the entry point: it hands each file to its module, and joins activities to shapes.

To read a new type of file, add it to `files.FileType`, write its module, and call that from `reader`.
"""
