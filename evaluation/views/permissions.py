"""The permission checks that several modules of views share. A user who fails one gets 403."""

from django.contrib.auth.decorators import permission_required

may_view_boreholes = permission_required("boreholes.view_borehole", raise_exception=True)
may_change_boreholes = permission_required("boreholes.change_borehole", raise_exception=True)
may_analyse_site_response = permission_required("evaluation.add_responserun", raise_exception=True)
