"""Every route. One that is not marked `login_not_required` sends a stranger to the sign-in page."""

from django.contrib.auth import views as auth
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

import boreholes.api
import boreholes.views
import evaluation.api.boreholes
import evaluation.api.soils
import evaluation.api.uploads
import evaluation.views.boreholes
import jobs.api
import jobs.views
import maps.api
from evaluation.views import curating, soils
from maps.views import public, staff

from .accounts import views as accounts
from .health import healthz

router = SimpleRouter()
router.register("uploads", evaluation.api.uploads.UploadViewSet)
router.register("files", boreholes.api.FileViewSet)
router.register("changes", boreholes.api.ChangeViewSet)
router.register("soil-names", evaluation.api.soils.SoilNameViewSet)
router.register("soil-defaults", evaluation.api.soils.SoilDefaultViewSet)
router.register("boreholes", evaluation.api.boreholes.BoreholeViewSet)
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
    path("uploads/<int:pk>/withdraw/", curating.withdraw, name="upload_withdraw"),
    path("uploads/template.xlsx", boreholes.views.table_template, name="table_template"),
    path("files/<int:pk>/", boreholes.views.original, name="original"),
    path("boreholes/", evaluation.views.boreholes.borehole_list, name="boreholes"),
    path("boreholes/<int:pk>/", evaluation.views.boreholes.borehole_detail, name="borehole"),
    path("boreholes/<int:pk>/correct/", curating.correct, name="borehole_correct"),
    path("boreholes/<int:pk>/revert/", curating.revert, name="borehole_revert"),
    path("boreholes/<int:pk>/status/", curating.set_status, name="borehole_status"),
    path("boreholes/<int:pk>/accept/", curating.accept, name="borehole_accept"),
    path("boreholes/<int:pk>/frame.js", staff.borehole_frame, name="borehole_frame"),
    path("review/", curating.review_queue, name="review"),
    path("changes/", boreholes.views.change_list, name="changes"),
    path("soils/", soils.overview, name="soils"),
    path("soils/book.json", soils.book_file, name="soil_book"),
    path("soils/names/", soils.map_name, name="soil_name"),
    path("soils/defaults/<slug:name>/", soils.edit_defaults, name="soil_defaults"),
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
