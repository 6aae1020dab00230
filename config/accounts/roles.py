"""The two groups and their permissions, set again after every migration."""

from typing import Any

from django.contrib.auth.models import Group, Permission, User
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _


class Role(TextChoices):
    """What an account may do. Each role is a Django group of the same name."""

    STAFF = "staff", _("Staff")
    ADMIN = "admin", _("Admin")


_STAFF_PERMISSIONS = [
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
_ADMIN_PERMISSIONS = [
    *_STAFF_PERMISSIONS,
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
_PERMISSIONS = {Role.STAFF: _STAFF_PERMISSIONS, Role.ADMIN: _ADMIN_PERMISSIONS}


def grant_permissions(**signal_arguments: Any) -> None:
    """Create the two groups, and give each exactly its permissions."""
    existing = {}
    for permission in Permission.objects.select_related("content_type"):
        existing[f"{permission.content_type.app_label}.{permission.codename}"] = permission
    for role, names in _PERMISSIONS.items():
        group, _created = Group.objects.get_or_create(name=role.value)
        # After a migration to an earlier state, some do not exist yet.
        group.permissions.set(existing[name] for name in names if name in existing)


def set_role(user: User, role: Role) -> None:
    """Give the user this role and no other."""
    user.groups.set([Group.objects.get(name=role.value)])


def role_of(user: User) -> Role | None:
    """Return the user's highest role, or None for an account that has none."""
    group_names = {group.name for group in user.groups.all()}
    if Role.ADMIN.value in group_names:
        return Role.ADMIN
    if Role.STAFF.value in group_names:
        return Role.STAFF
    return None
