import click


class StartError(click.ClickException):
    """Something that the user can put right, said without a traceback."""

    exit_code = 2
