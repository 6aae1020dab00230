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
    reread,
    scenarios,
    site_response,
    soils,
)

_engineering_patterns = [
    path("", comparisons.engineering_index, name="engineering"),
    path("scenarios/", scenarios.scenario_list, name="scenarios"),
    path("scenarios/new/", scenarios.edit_scenario, name="scenario_new"),
    path("scenarios/<int:pk>/", scenarios.edit_scenario, name="scenario"),
    path("scenarios/<int:pk>/delete/", scenarios.delete_scenario, name="scenario_delete"),
    path("sources/", earthquake_sources.source_set_list, name="sources"),
    path("sources/<int:pk>/", earthquake_sources.source_set_detail, name="source_set"),
    path("sources/<int:pk>/shapes.geojson", earthquake_sources.source_shapes, name="source_shapes"),
    path("sources/<int:pk>/originals.zip", earthquake_sources.download_originals, name="source_originals"),
    path("sources/<int:pk>/use/", earthquake_sources.use_source_set, name="source_use"),
    path("records/", motion_records.record_list, name="records"),
    path("records/<int:pk>/", motion_records.record_detail, name="record"),
    path("records/<int:pk>/station/", motion_records.station_trend, name="record_trend"),
    path("records/<int:pk>/originals.zip", motion_records.download_originals, name="record_originals"),
    path("records/<int:pk>/delete/", motion_records.delete_record, name="record_delete"),
    path("models/", site_response.model_list, name="ground_models"),
    path("models/<int:pk>/", site_response.model_detail, name="ground_model"),
    path("models/<int:pk>/edit/", site_response.edit_model, name="ground_edit"),
    path("responses/<int:pk>/", site_response.run_detail, name="response_run"),
    path("responses/<int:pk>/adopt/", site_response.adopt_run, name="response_adopt"),
    path("comparison/", comparisons.compare_scenarios, name="comparison"),
    path("sensitivity/", comparisons.strength_sensitivity, name="sensitivity"),
    path("volcanic/", comparisons.volcanic_soils, name="volcanic"),
]

staff_patterns: list[URLPattern | URLResolver] = [
    path("uploads/<int:pk>/withdraw/", corrections.withdraw_upload, name="upload_withdraw"),
    path("uploads/reread/", reread.report_detail, name="reread"),
    path("uploads/reread/dismiss/", reread.dismiss_notice, name="reread_dismiss"),
    path("boreholes/", boreholes.borehole_list, name="boreholes"),
    path("boreholes/<int:pk>/", boreholes.borehole_detail, name="borehole"),
    path("boreholes/<int:pk>/correct/", corrections.correct_borehole, name="borehole_correct"),
    path("boreholes/<int:pk>/revert/", corrections.revert_borehole, name="borehole_revert"),
    path("boreholes/<int:pk>/status/", corrections.set_borehole_status, name="borehole_status"),
    path("boreholes/<int:pk>/accept/", corrections.accept_doubt, name="borehole_accept"),
    path("boreholes/<int:pk>/strata/<int:position>/", adjustments.adjust_stratum, name="borehole_adjust"),
    path("boreholes/<int:pk>/model/", site_response.model_from_borehole, name="borehole_model"),
    path("boreholes/<int:pk>/sheet/", calc_sheets.sheet_detail, name="borehole_sheet"),
    path("boreholes/sheets/", calc_sheets.order_bundle, name="borehole_sheets_order"),
    path("boreholes/sheets/<int:pk>/", calc_sheets.bundle_detail, name="borehole_sheets"),
    path("boreholes/sheets/files/<int:pk>/", calc_sheets.download_file, name="borehole_sheets_file"),
    path("review/", corrections.doubt_list, name="review"),
    path("soils/", soils.soil_book_detail, name="soils"),
    path("soils/book.json", soils.download_soil_book, name="soil_book"),
    path("soils/names/", soils.map_soil_name, name="soil_name"),
    path("soils/defaults/<slug:name>/", soils.edit_soil_defaults, name="soil_defaults"),
    path("engineering/", include(_engineering_patterns)),
]

router = SimpleRouter()
router.register("uploads", UploadViewSet)
router.register("soil-names", SoilNameViewSet)
router.register("soil-defaults", SoilDefaultViewSet)
router.register("boreholes", BoreholeViewSet)
router.register("scenarios", ScenarioViewSet)

api_patterns = router.urls
