"""The version of the readers, which each upload records."""

# Raise this whenever a file would now be read otherwise than by the last release. The next start then reads the stored
# originals again; see "Reading the originals again" in docs/deployment.md.
READER_VERSION = 2
