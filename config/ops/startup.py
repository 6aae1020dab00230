"""What every start of the web service does first. Import it only once Django is set up."""

import secrets
from typing import NamedTuple

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, transaction

from config.accounts.roles import Role, set_role
from config.ops.data_folder import DataFolder
from evaluation.services import reread_job, results
from jobs import locks
from jobs.locks import Lock
from maps.demo import loading

_FIRST_ADMIN = "admin"
_PASSWORD_LENGTH = 16
_PASSWORD_CHARACTERS = "abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789"  # none looks like another


class Prepared(NamedTuple):
    """What the welcome message tells of the database."""

    first_password: str | None  # of the first admin, until it is changed
    has_demo: bool


def prepare(folder: DataFolder, demo: bool) -> Prepared:
    """Migrate the database, create the first admin, load the demo if asked, and renew what is outdated."""
    with locks.hold(Lock.START_UP, wait=True):
        call_command("migrate", interactive=False, verbosity=0)
        first_password = _create_first_admin(folder) or _valid_first_password(folder)
        has_demo = False
        if demo:
            has_demo = loading.load()
        results.start_judging_again(None)  # the engine or the settings may have changed
        reread_job.start_if_due()
    connection.close()
    return Prepared(first_password, has_demo)


@transaction.atomic
def _create_first_admin(folder: DataFolder) -> str | None:
    """Create an admin and return the password, or return None if there is an account already.

    The password is also kept in the folder, so that closing the terminal locks nobody out.
    """
    if User.objects.exists():
        return None
    password = "".join(secrets.choice(_PASSWORD_CHARACTERS) for _ in range(_PASSWORD_LENGTH))
    folder.write_private(folder.first_password_file, password)
    admin = User.objects.create_user(_FIRST_ADMIN, password=password)
    set_role(admin, Role.ADMIN)
    return password


def _valid_first_password(folder: DataFolder) -> str | None:
    """Return the kept password while it still signs the first admin in, and delete it once it does not."""
    if not folder.first_password_file.exists():
        return None
    password = folder.first_password_file.read_text()
    admin = User.objects.filter(username=_FIRST_ADMIN).first()
    if admin and admin.check_password(password):
        return password
    folder.first_password_file.unlink()
    return None
