"""The error with which the service and its commands refuse to start."""

import click


class StartError(click.ClickException):
    """A fault that the user can put right. click prints its message without a traceback."""

    exit_code = 2
