"""Every route. One that is not marked `login_not_required` sends a stranger to the sign-in page."""

from django.contrib.auth import views as auth
from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

import boreholes.api
import boreholes.views
import evaluation.api.boreholes
import evaluation.api.scenarios
import evaluation.api.soils
import evaluation.api.uploads
import evaluation.views.boreholes
import jobs.api
import jobs.views
import maps.api.editions
import maps.api.house
from config.accounts import views as accounts
from config.views import healthz
from evaluation.views import (
    adjustments,
    calc_sheets,
    comparisons,
    corrections,
    earthquake_sources,
    motion_records,
    scenarios,
    site_response,
    soils,
)
from maps.views import city, editions, engineering, house, public, public_site, staff, tiles

_XYZ = "<int:zoom>/<int:x>/<int:y>"

router = SimpleRouter()
router.register("uploads", evaluation.api.uploads.UploadViewSet)
router.register("files", boreholes.api.FileViewSet)
router.register("changes", boreholes.api.ChangeViewSet)
router.register("soil-names", evaluation.api.soils.SoilNameViewSet)
router.register("soil-defaults", evaluation.api.soils.SoilDefaultViewSet)
router.register("boreholes", evaluation.api.boreholes.BoreholeViewSet)
router.register("scenarios", evaluation.api.scenarios.ScenarioViewSet)
router.register("jobs", jobs.api.JobViewSet)
router.register("editions", maps.api.editions.EditionViewSet)

api = [
    path("risk/", maps.api.editions.RiskView.as_view(), name="risk"),
    path("house/", maps.api.house.HouseView.as_view(), name="house"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    *router.urls,
]

engineering_pages = [
    path("", comparisons.overview, name="engineering"),
    path("frame.js", engineering.frame, name="engineering_frame"),
    path(f"points/{_XYZ}.json", engineering.points, name="engineering_points"),
    path("scenarios/", scenarios.scenario_list, name="scenarios"),
    path("scenarios/new/", scenarios.edit, name="scenario_new"),
    path("scenarios/<int:pk>/", scenarios.edit, name="scenario"),
    path("scenarios/<int:pk>/delete/", scenarios.delete, name="scenario_delete"),
    path("sources/", earthquake_sources.overview, name="sources"),
    path("sources/example.csv", engineering.source_example, name="source_example"),
    path("sources/<int:pk>/", earthquake_sources.detail, name="source_set"),
    path("sources/<int:pk>/shapes.geojson", earthquake_sources.shapes, name="source_shapes"),
    path("sources/<int:pk>/originals.zip", earthquake_sources.originals, name="source_originals"),
    path("sources/<int:pk>/use/", earthquake_sources.use, name="source_use"),
    path("records/", motion_records.overview, name="records"),
    path("records/<int:pk>/", motion_records.detail, name="record"),
    path("records/<int:pk>/station/", motion_records.trend, name="record_trend"),
    path("records/<int:pk>/originals.zip", motion_records.originals, name="record_originals"),
    path("records/<int:pk>/delete/", motion_records.delete, name="record_delete"),
    path("models/", site_response.overview, name="ground_models"),
    path("models/<int:pk>/", site_response.model_page, name="ground_model"),
    path("models/<int:pk>/edit/", site_response.edit, name="ground_edit"),
    path("responses/<int:pk>/", site_response.run_page, name="response_run"),
    path("responses/<int:pk>/adopt/", site_response.adopt, name="response_adopt"),
    path("comparison/", comparisons.comparison, name="comparison"),
    path("sensitivity/", comparisons.sensitivity, name="sensitivity"),
    path("volcanic/", comparisons.volcanic, name="volcanic"),
    path("section/", engineering.section, name="section"),
    path("surveys/", engineering.surveys, name="surveys"),
]

staff_pages: list[URLPattern | URLResolver] = [
    path("", staff.home, name="staff"),
    path("login/", auth.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("account/", accounts.own_account, name="own_account"),
    path("account/token/", accounts.own_token, name="own_token"),
    path("accounts/", accounts.account_list, name="accounts"),
    path("accounts/<int:pk>/", accounts.account_detail, name="account"),
    path("uploads/", boreholes.views.upload_list, name="uploads"),
    path("uploads/<int:pk>/", boreholes.views.upload_detail, name="upload"),
    path("uploads/<int:pk>/withdraw/", corrections.withdraw, name="upload_withdraw"),
    path("uploads/template.xlsx", boreholes.views.table_template, name="table_template"),
    path("files/<int:pk>/", boreholes.views.original, name="original"),
    path("boreholes/", evaluation.views.boreholes.borehole_list, name="boreholes"),
    path("boreholes/<int:pk>/", evaluation.views.boreholes.borehole_detail, name="borehole"),
    path("boreholes/<int:pk>/correct/", corrections.correct, name="borehole_correct"),
    path("boreholes/<int:pk>/revert/", corrections.revert, name="borehole_revert"),
    path("boreholes/<int:pk>/status/", corrections.set_status, name="borehole_status"),
    path("boreholes/<int:pk>/accept/", corrections.accept, name="borehole_accept"),
    path("boreholes/<int:pk>/frame.js", staff.borehole_frame, name="borehole_frame"),
    path("boreholes/<int:pk>/strata/<int:position>/", adjustments.adjust, name="borehole_adjust"),
    path("boreholes/<int:pk>/model/", site_response.from_borehole, name="borehole_model"),
    path("boreholes/<int:pk>/sheet/", calc_sheets.sheet, name="borehole_sheet"),
    path("boreholes/<int:pk>/sheet/published/", engineering.published_sheet, name="borehole_published"),
    path("boreholes/sheets/", calc_sheets.order, name="borehole_sheets_order"),
    path("boreholes/sheets/<int:pk>/", calc_sheets.ordered, name="borehole_sheets"),
    path("boreholes/sheets/files/<int:pk>/", calc_sheets.download, name="borehole_sheets_file"),
    path("engineering/", include(engineering_pages)),
    path("review/", corrections.review_queue, name="review"),
    path("changes/", boreholes.views.change_list, name="changes"),
    path("soils/", soils.overview, name="soils"),
    path("soils/book.json", soils.book_file, name="soil_book"),
    path("soils/names/", soils.map_name, name="soil_name"),
    path("soils/defaults/<slug:name>/", soils.edit_defaults, name="soil_defaults"),
    path("jobs/<int:pk>/progress/", jobs.views.progress, name="job_progress"),
    path("jobs/<int:pk>/retry/", jobs.views.retry, name="job_retry"),
    path("city/", city.overview, name="city"),
    path("city/upload/", city.receive, name="city_receive"),
    path("city/retire/", city.retire, name="city_retire"),
    path("city/classes/", city.landform_classes, name="city_classes"),
    path("city/<int:pk>/", city.layer_detail, name="city_layer"),
    path("city/<int:pk>/original/", city.original, name="city_original"),
    path("editions/", editions.edition_list, name="editions"),
    path("editions/generate/", editions.generate, name="generate"),
    path("editions/<int:pk>/", editions.edition_detail, name="edition"),
    path("editions/<int:pk>/regenerate/", editions.regenerate, name="regenerate"),
    path("editions/<int:pk>/preview/", editions.preview, name="preview"),
    path("editions/<int:pk>/compare/", editions.compare, name="edition_compare"),
    path("editions/<int:pk>/pl10/", editions.pl10_review, name="edition_pl10"),
    path("editions/<int:pk>/priorities/", editions.priority_list, name="edition_priorities"),
    path("editions/<int:pk>/sheets/<int:borehole>/", engineering.edition_sheet, name="edition_sheet"),
    path("editions/<int:pk>/publish/", editions.publish, name="publish"),
    path(f"differences/<uuid:before>/<uuid:after>/{_XYZ}.png", tiles.difference_png, name="difference_png"),
    path("site/", public_site.overview, name="site_settings"),
    path("site/lessons/<slug:slug>/", public_site.edit_lesson, name="site_lesson"),
    path("site/export/", public_site.export, name="site_export"),
    path("site/export.zip", public_site.download, name="site_download"),
    path("demo/remove/", staff.remove_demo, name="remove_demo"),
]

urlpatterns = [
    path("", public.published_map, name="map"),
    path("answer/", public.answer_page, name="answer"),
    path("towns/", public.town_list, name="town_list"),
    path("learn/", public.learn, name="learn"),
    path("house/", house.calculator, name="house"),
    path("house/sounding.csv", house.sounding_example, name="sounding_example"),
    path("print.pdf", public.printed, name="printed"),
    path("data/", public.open_data, name="open_data"),
    path("data/<uuid:key>/<str:name>", tiles.download, name="download"),
    path("tiles/<uuid:key>/frame.js", tiles.frame, name="frame"),
    path("tiles/<uuid:key>/towns.json", tiles.towns, name="towns"),
    path(f"tiles/<uuid:key>/points/{_XYZ}.json", tiles.points, name="points"),
    path(f"tiles/<uuid:key>/<slug:kind>/{_XYZ}.png", tiles.png, name="png"),
    path(f"tiles/<slug:kind>/{_XYZ}.png", tiles.published_png, name="published_png"),
    path("healthz", healthz, name="healthz"),
    path("staff/", include(staff_pages)),
    path("api/v1/", include((api, "api"))),
]
