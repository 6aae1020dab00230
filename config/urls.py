"""Every route. One that is not marked `login_not_required` sends a stranger to the sign-in page."""

from django.contrib.auth import views as auth
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

import boreholes.api
import boreholes.views
import evaluation.api
import evaluation.views
import jobs.api
import jobs.views
import maps.api
from maps.views import public, staff

from .accounts import views as accounts
from .health import healthz

router = SimpleRouter()
router.register("uploads", boreholes.api.UploadViewSet)
router.register("boreholes", evaluation.api.BoreholeViewSet)
router.register("jobs", jobs.api.JobViewSet)
router.register("editions", maps.api.EditionViewSet)

api = [
    path("risk/", maps.api.RiskView.as_view(), name="risk"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    *router.urls,
]

staff_pages = [
    path("", staff.home, name="staff"),
    path("login/", auth.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("account/", accounts.own_account, name="own_account"),
    path("account/token/", accounts.own_token, name="own_token"),
    path("accounts/", accounts.account_list, name="accounts"),
    path("accounts/<int:pk>/", accounts.account_detail, name="account"),
    path("uploads/", boreholes.views.upload_list, name="uploads"),
    path("uploads/<int:pk>/", boreholes.views.upload_detail, name="upload"),
    path("boreholes/", evaluation.views.borehole_list, name="boreholes"),
    path("boreholes/<int:pk>/", evaluation.views.borehole_detail, name="borehole"),
    path("jobs/<int:pk>/progress/", jobs.views.progress, name="job_progress"),
    path("jobs/<int:pk>/retry/", jobs.views.retry, name="job_retry"),
    path("editions/", staff.edition_list, name="editions"),
    path("editions/generate/", staff.generate, name="generate"),
    path("editions/<int:pk>/", staff.edition_detail, name="edition"),
    path("editions/<int:pk>/preview/", staff.preview, name="preview"),
    path("editions/<int:pk>/publish/", staff.publish, name="publish"),
    path("demo/remove/", staff.remove_demo, name="remove_demo"),
]

urlpatterns = [
    path("", public.published_map, name="map"),
    path("tiles/<uuid:key>/frame.js", public.frame, name="frame"),
    path("tiles/<uuid:key>/points/<int:zoom>/<int:x>/<int:y>.json", public.points, name="points"),
    path("healthz", healthz, name="healthz"),
    path("staff/", include(staff_pages)),
    path("api/v1/", include((api, "api"))),
]
