"""Changing accounts and their API tokens. Every change goes into the change log."""

from collections.abc import Iterator
from contextlib import contextmanager

from axes.utils import reset as lift_lockouts
from django.contrib.auth.models import User
from django.db import transaction
from rest_framework.authtoken.models import Token

from boreholes.logs.differences import Difference
from boreholes.services import change_log
from config.accounts.roles import Role, role_of, set_role
from ekijoka.text import NO_TEXT, Text

_ROLE_NAMES: dict[Role | None, Text] = {
    Role.STAFF: Text("職員", "Staff"),
    Role.ADMIN: Text("管理者", "Admin"),
    None: NO_TEXT,
}


def accounts_with_roles() -> list[tuple[User, Role | None]]:
    """Return every account with its role, by user name."""
    accounts = User.objects.select_related("auth_token").prefetch_related("groups").order_by("username")
    return [(account, role_of(account)) for account in accounts]


@transaction.atomic
def add_account(account: User, role: Role, by: User) -> None:
    """Save a new account, whose password is already set, with its role."""
    account.save()
    set_role(account, role)
    _log_differences(account, {}, by)


def set_access(account: User, role: Role, is_active: bool, by: User) -> None:
    """Set an account's role, and whether it may sign in."""
    with _logged(account, by):
        set_role(account, role)
        account.is_active = is_active
        account.save()


@transaction.atomic
def reset_password(account: User, password: str, by: User) -> None:
    """Give someone else's account a new password, and lift any lockout after failed sign-ins."""
    account.set_password(password)
    account.save()
    lift_lockouts(username=account.username)
    _log(account, [Difference(Text("パスワード", "Password"), NO_TEXT, Text("再設定", "Reset"))], by)


def issue_token(account: User) -> Token:
    """Return a new API token for the user's own account. The earlier one stops working."""
    with _logged(account, by=account):
        Token.objects.filter(user=account).delete()
        return Token.objects.create(user=account)


def revoke_token(account: User, by: User) -> None:
    """Delete an account's API token, if it has one."""
    with _logged(account, by):
        Token.objects.filter(user=account).delete()


@contextmanager
def _logged(account: User, by: User) -> Iterator[None]:
    """Run the block in a transaction, and log what it changed in the account's access."""
    with transaction.atomic():
        before = _describe_access(account)
        yield
        _log_differences(account, before, by)


def _describe_access(account: User) -> dict[Text, Text]:
    """Return what the change log says of an account, as labels and their values."""
    return {
        Text("権限", "Role"): _ROLE_NAMES[role_of(account)],
        Text("ログインの許可", "May sign in"): _yes_or_no(account.is_active),
        Text("API トークン", "API token"): _yes_or_no(Token.objects.filter(user=account).exists()),
    }


def _yes_or_no(answer: bool) -> Text:
    if answer:
        return Text("あり", "Yes")
    return Text("なし", "No")


def _log_differences(account: User, before: dict[Text, Text], by: User) -> None:
    differences = []
    for label, value in _describe_access(account).items():
        differences.append(Difference(label, before.get(label, NO_TEXT), value))
    _log(account, differences, by)


def _log(account: User, differences: list[Difference], by: User) -> None:
    change_log.record(by, Text("アカウントの変更", "Account changed"), account.username, differences)
