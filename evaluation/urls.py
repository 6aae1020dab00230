"""The routes of judged boreholes, soils and the engineers' pages. config/urls.py mounts them."""

from django.urls import URLPattern, URLResolver, include, path
from rest_framework.routers import SimpleRouter

from evaluation.api.boreholes import BoreholeViewSet
from evaluation.api.scenarios import ScenarioViewSet
from evaluation.api.soils import SoilDefaultViewSet, SoilNameViewSet
from evaluation.api.uploads import UploadViewSet
from evaluation.views import (
    adjustments,
    boreholes,
    calc_sheets,
    comparisons,
    corrections,
    earthquake_sources,
    motion_records,
    scenarios,
    site_response,
    soils,
)

_engineering_patterns = [
    path("", comparisons.overview, name="engineering"),
    path("scenarios/", scenarios.scenario_list, name="scenarios"),
    path("scenarios/new/", scenarios.edit, name="scenario_new"),
    path("scenarios/<int:pk>/", scenarios.edit, name="scenario"),
    path("scenarios/<int:pk>/delete/", scenarios.delete, name="scenario_delete"),
    path("sources/", earthquake_sources.overview, name="sources"),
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
]

staff_patterns: list[URLPattern | URLResolver] = [
    path("uploads/<int:pk>/withdraw/", corrections.withdraw, name="upload_withdraw"),
    path("boreholes/", boreholes.borehole_list, name="boreholes"),
    path("boreholes/<int:pk>/", boreholes.borehole_detail, name="borehole"),
    path("boreholes/<int:pk>/correct/", corrections.correct, name="borehole_correct"),
    path("boreholes/<int:pk>/revert/", corrections.revert, name="borehole_revert"),
    path("boreholes/<int:pk>/status/", corrections.set_status, name="borehole_status"),
    path("boreholes/<int:pk>/accept/", corrections.accept, name="borehole_accept"),
    path("boreholes/<int:pk>/strata/<int:position>/", adjustments.adjust, name="borehole_adjust"),
    path("boreholes/<int:pk>/model/", site_response.from_borehole, name="borehole_model"),
    path("boreholes/<int:pk>/sheet/", calc_sheets.sheet, name="borehole_sheet"),
    path("boreholes/sheets/", calc_sheets.order, name="borehole_sheets_order"),
    path("boreholes/sheets/<int:pk>/", calc_sheets.ordered, name="borehole_sheets"),
    path("boreholes/sheets/files/<int:pk>/", calc_sheets.download, name="borehole_sheets_file"),
    path("review/", corrections.review_queue, name="review"),
    path("soils/", soils.overview, name="soils"),
    path("soils/book.json", soils.book_file, name="soil_book"),
    path("soils/names/", soils.map_name, name="soil_name"),
    path("soils/defaults/<slug:name>/", soils.edit_defaults, name="soil_defaults"),
    path("engineering/", include(_engineering_patterns)),
]

router = SimpleRouter()
router.register("uploads", UploadViewSet)
router.register("soil-names", SoilNameViewSet)
router.register("soil-defaults", SoilDefaultViewSet)
router.register("boreholes", BoreholeViewSet)
router.register("scenarios", ScenarioViewSet)

api_patterns = router.urls
