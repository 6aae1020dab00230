"""`python -m config` is the same as `ekijoka`."""

from config.cli import main

main(prog_name="ekijoka")
