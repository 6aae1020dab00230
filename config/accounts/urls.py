"""The routes of signing in and of accounts. config/urls.py mounts them."""

from django.contrib.auth import views as auth
from django.urls import path

from config.accounts import views

staff_patterns = [
    path("login/", auth.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("account/", views.own_account, name="own_account"),
    path("account/token/", views.own_token, name="own_token"),
    path("accounts/", views.account_list, name="accounts"),
    path("accounts/<int:pk>/", views.account_detail, name="account"),
]
