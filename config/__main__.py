"""`python -m config` is the same as `ekijoka`."""

from config.cli import main

if __name__ == "__main__":
    main(prog_name="ekijoka")
