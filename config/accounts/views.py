from typing import Any, cast

from axes.utils import reset as lift_lockouts
from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm, UserCreationForm
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from rest_framework.authtoken.models import Token

from boreholes.logs.differences import Difference
from boreholes.services import change_log
from config.accounts.roles import Role, role_of, set_role
from ekijoka.text import NO_TEXT, Text

_ROLES: dict[Role | None, Text] = {Role.STAFF: Text("職員", "Staff"), Role.ADMIN: Text("管理者", "Admin")}


def _role_field() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        choices=Role.choices,
        coerce=Role,
        label=gettext_lazy("Role"),
        help_text=gettext_lazy("Staff upload and check data. Admins also publish the map and manage accounts."),
    )


class NewAccountForm(UserCreationForm[User]):
    role = _role_field()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus", None)


class AccessForm(forms.Form):
    role = _role_field()
    is_active = forms.BooleanField(required=False, label=gettext_lazy("May sign in"))


def _standing(account: User) -> dict[Text, Text]:
    def yes_or_no(answer: bool) -> Text:
        return Text("あり", "Yes") if answer else Text("なし", "No")

    return {
        Text("権限", "Role"): _ROLES.get(role_of(account), NO_TEXT),
        Text("ログインの許可", "May sign in"): yes_or_no(account.is_active),
        Text("API トークン", "API token"): yes_or_no(Token.objects.filter(user=account).exists()),
    }


def _record(request: HttpRequest, account: User, before: dict[Text, Text], *more: Difference) -> None:
    found = [Difference(what, before.get(what, NO_TEXT), now) for what, now in _standing(account).items()]
    change_log.record(
        cast(User, request.user), Text("アカウントの変更", "Account changed"), account.username, [*found, *more]
    )


def own_account(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form = PasswordChangeForm(user, request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, gettext("The password has been changed."))
        return redirect("own_account")
    return render(request, "accounts/own.html", {"form": form, "token": Token.objects.filter(user=user).first()})


@never_cache
@require_POST
@transaction.atomic
def own_token(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    before = _standing(user)
    Token.objects.filter(user=user).delete()
    token = None if "revoke" in request.POST else Token.objects.create(user=user)
    _record(request, user, before)
    if token is None:
        messages.success(request, gettext("The token no longer works."))
        return redirect("own_account")
    return render(request, "accounts/token.html", {"token": token})


@permission_required(["auth.view_user", "auth.add_user"], raise_exception=True)
@transaction.atomic
def account_list(request: HttpRequest) -> HttpResponse:
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        set_role(account := form.save(), form.cleaned_data["role"])
        _record(request, account, {})
        messages.success(request, gettext("The account has been added."))
        return redirect("accounts")
    users = User.objects.select_related("auth_token").prefetch_related("groups").order_by("username")
    accounts = [(user, role_of(user)) for user in users]
    return render(request, "accounts/list.html", {"form": form, "accounts": accounts})


@permission_required("auth.change_user", raise_exception=True)
@transaction.atomic
def account_detail(request: HttpRequest, pk: int) -> HttpResponse:
    # Nobody changes their own role, so the last admin cannot lock the city out.
    if pk == request.user.pk:
        return redirect("own_account")
    account = get_object_or_404(User, pk=pk)
    initial = {"role": role_of(account), "is_active": account.is_active}
    access = AccessForm(request.POST if "role" in request.POST else None, initial=initial)
    password = SetPasswordForm(account, request.POST if "new_password1" in request.POST else None)
    before, more = _standing(account), []
    if "revoke" in request.POST:
        Token.objects.filter(user=account).delete()
    elif access.is_valid():
        set_role(account, access.cleaned_data["role"])
        account.is_active = access.cleaned_data["is_active"]
        account.save()
    elif password.is_valid():
        password.save()
        lift_lockouts(username=account.username)
        more.append(Difference(Text("パスワード", "Password"), NO_TEXT, Text("再設定", "Reset")))
    else:
        return render(request, "accounts/detail.html", {"account": account, "access": access, "password": password})
    _record(request, account, before, *more)
    messages.success(request, gettext("The account has been changed."))
    return redirect("accounts")
