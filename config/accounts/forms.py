"""The forms with which an admin adds an account and sets what it may do."""

from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from config.accounts.roles import Role


def _role_field() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        choices=Role.choices,
        coerce=Role,
        label=_("Role"),
        help_text=_("Staff upload and check data. Admins also publish the map and manage accounts."),
    )


class NewAccountForm(UserCreationForm[User]):
    """A user name, a password and a role."""

    role = _role_field()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The form stands under the list of accounts, and the page must not open scrolled down to it.
        self.fields["username"].widget.attrs.pop("autofocus", None)


class AccessForm(forms.Form):
    """An account's role, and whether it may sign in."""

    role = _role_field()
    is_active = forms.BooleanField(required=False, label=_("May sign in"))
