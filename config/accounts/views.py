"""The pages of one's own account, and the admin's pages of all accounts."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from rest_framework.authtoken.models import Token

from boreholes.http import signed_in_user
from config.accounts import services
from config.accounts.forms import AccessForm, NewAccountForm
from config.accounts.roles import role_of


def own_account(request: HttpRequest) -> HttpResponse:
    """Show the signed-in user's account, and change its password."""
    user = signed_in_user(request)
    form = PasswordChangeForm(user, request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, gettext("The password has been changed."))
        return redirect("own_account")
    token = Token.objects.filter(user=user).first()
    return render(request, "accounts/own.html", {"form": form, "token": token})


@never_cache
@require_POST
def own_token(request: HttpRequest) -> HttpResponse:
    """Issue the signed-in user a new API token and show it once, or revoke the token."""
    user = signed_in_user(request)
    if "revoke" in request.POST:
        services.revoke_token(user, by=user)
        messages.success(request, gettext("The token no longer works."))
        return redirect("own_account")
    return render(request, "accounts/token.html", {"token": services.issue_token(user)})


@permission_required(["auth.view_user", "auth.add_user"], raise_exception=True)
def account_list(request: HttpRequest) -> HttpResponse:
    """List the accounts, and add one."""
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        services.add_account(form.save(commit=False), form.cleaned_data["role"], by=signed_in_user(request))
        messages.success(request, gettext("The account has been added."))
        return redirect("accounts")
    return render(request, "accounts/list.html", {"form": form, "accounts": services.accounts_with_roles()})


@permission_required("auth.change_user", raise_exception=True)
def account_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show someone else's account, and change its access, its password or its token."""
    admin = signed_in_user(request)
    if pk == admin.pk:  # nobody changes their own role, so the last admin cannot lock the city out
        return redirect("own_account")
    account = get_object_or_404(User, pk=pk)

    # The page has several forms. Each is bound only where its own fields were sent.
    access_data = request.POST if "role" in request.POST else None
    access_form = AccessForm(access_data, initial={"role": role_of(account), "is_active": account.is_active})
    password_data = request.POST if "new_password1" in request.POST else None
    password_form = SetPasswordForm(account, password_data)

    if "revoke" in request.POST:
        services.revoke_token(account, by=admin)
    elif access_form.is_valid():
        access = access_form.cleaned_data
        services.set_access(account, access["role"], access["is_active"], by=admin)
    elif password_form.is_valid():
        services.reset_password(account, password_form.cleaned_data["new_password1"], by=admin)
    else:
        context = {"account": account, "access": access_form, "password": password_form}
        return render(request, "accounts/detail.html", context)
    messages.success(request, gettext("The account has been changed."))
    return redirect("accounts")
