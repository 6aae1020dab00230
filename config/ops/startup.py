"""What every start of the web service does first. Import it only once the settings are in place."""

import secrets
from typing import NamedTuple

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, transaction

from config.accounts.roles import Role, set_role
from config.ops.data_folder import DataFolder
from evaluation.services import results
from jobs import locks
from jobs.locks import Lock
from maps.demo import loading

FIRST_ADMIN = "admin"
_UNMISTAKABLE = "abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789"


class Prepared(NamedTuple):
    password: str | None  # of the first admin, until it is changed
    demo: bool


def prepare(folder: DataFolder, demo: bool) -> Prepared:
    with locks.held(Lock.START_UP, wait=True):
        call_command("migrate", interactive=False, verbosity=0)
        prepared = Prepared(_first_password(folder), demo and loading.load())
        results.start_judging_again(None)  # after an upgrade of the engine, or a change of settings
    connection.close()
    return prepared


@transaction.atomic
def _first_password(folder: DataFolder) -> str | None:
    """Kept in the data folder while it is valid, so that closing the terminal locks nobody out."""
    if not User.objects.exists():
        password = "".join(secrets.choice(_UNMISTAKABLE) for _ in range(16))
        folder.write_private(folder.first_password, password)
        set_role(User.objects.create_user(FIRST_ADMIN, password=password), Role.ADMIN)
        return password
    if folder.first_password.exists():
        password = folder.first_password.read_text()
        admin = User.objects.filter(username=FIRST_ADMIN).first()
        if admin and admin.check_password(password):
            return password
        folder.first_password.unlink()
    return None
