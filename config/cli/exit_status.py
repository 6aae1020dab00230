"""The exit statuses of the commands that read files."""

from enum import IntEnum


class ExitStatus(IntEnum):
    """What a command tells the shell. docs/reference.md promises these numbers."""

    DONE = 0
    PARTLY_DONE = 1  # some input was refused, or an analysis did not converge
    NOTHING_DONE = 2


def exit_status(has_results: bool, has_errors: bool) -> ExitStatus:
    """Return the status of a command that goes on past the input that it refuses."""
    if not has_results:
        return ExitStatus.NOTHING_DONE
    if has_errors:
        return ExitStatus.PARTLY_DONE
    return ExitStatus.DONE
