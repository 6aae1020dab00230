"""The two groups and their permissions, set again after every migration."""

from typing import Any

from django.contrib.auth.models import Group, Permission, User
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _


class Role(TextChoices):
    STAFF = "staff", _("Staff")
    ADMIN = "admin", _("Admin")


_STAFF = [
    "boreholes.view_borehole",
    "boreholes.view_upload",
    "boreholes.add_upload",
    "boreholes.delete_upload",
    "boreholes.view_sourcefile",
    "boreholes.change_borehole",
    "boreholes.view_change",
    "boreholes.view_soilname",
    "boreholes.add_soilname",
    "boreholes.delete_soilname",
    "boreholes.view_soildefault",
    "evaluation.view_savedscenario",
    "evaluation.view_sourceset",
    "evaluation.add_responserun",
    "jobs.view_job",
    "maps.view_edition",
    "maps.view_citylayer",
    "maps.add_citylayer",
]
_ADMIN = [
    *_STAFF,
    "boreholes.change_soildefault",
    "evaluation.add_savedscenario",
    "evaluation.change_savedscenario",
    "evaluation.delete_savedscenario",
    "evaluation.add_sourceset",
    "evaluation.adopt_response",
    "maps.change_landformclass",
    "maps.change_cityprofile",
    "maps.add_edition",
    "maps.publish_edition",
    "maps.remove_demo",
    "auth.view_user",
    "auth.add_user",
    "auth.change_user",
]


def grant_permissions(**kwargs: Any) -> None:
    by_name = {
        f"{permission.content_type.app_label}.{permission.codename}": permission
        for permission in Permission.objects.select_related("content_type")
    }
    for role, names in ((Role.STAFF, _STAFF), (Role.ADMIN, _ADMIN)):
        group, _created = Group.objects.get_or_create(name=role.value)
        group.permissions.set(by_name[name] for name in names if name in by_name)


def set_role(user: User, role: Role) -> None:
    user.groups.set([Group.objects.get(name=role.value)])


def role_of(user: User) -> Role | None:
    names = {group.name for group in user.groups.all()}
    return next((role for role in reversed(Role) if role.value in names), None)
