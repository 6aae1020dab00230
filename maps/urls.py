"""The routes of the public site, editions and the city's layers. config/urls.py mounts them."""

from django.urls import URLPattern, URLResolver, include, path
from rest_framework.routers import SimpleRouter

from maps.api.editions import EditionViewSet
from maps.api.house import HouseView
from maps.api.risk import RiskView
from maps.views import (
    city,
    downloads,
    editions,
    elevation,
    engineering,
    house,
    prints,
    public,
    public_site,
    staff,
    tiles,
)

_XYZ = "<int:zoom>/<int:x>/<int:y>"

public_patterns = [
    path("", public.published_map, name="map"),
    path("answer/", public.answer_page, name="answer"),
    path("towns/", public.town_list, name="town_list"),
    path("learn/", public.learn, name="learn"),
    path("about/", public.about_page, name="about"),
    path("house/", house.calculator, name="house"),
    path("house/sounding.csv", house.sounding_example, name="sounding_example"),
    path("print.pdf", prints.sheet_pdf, name="printed"),
    path("atlas.pdf", prints.atlas_pdf, name="atlas"),
    path("data/", public.open_data, name="open_data"),
    # These hold a layer's key. maps/middleware.py serves most of the PNG tiles before they reach their view.
    path("data/<uuid:key>/<str:name>", downloads.download, name="download"),
    path("tiles/<uuid:key>/frame.js", tiles.frame, name="frame"),
    path("tiles/<uuid:key>/towns.json", tiles.towns, name="towns"),
    path("tiles/<uuid:key>/overlays/<slug:name>.json", tiles.overlay, name="overlay"),
    path(f"tiles/<uuid:key>/points/{_XYZ}.json", tiles.points, name="points"),
    path(f"tiles/<uuid:key>/<slug:kind>/{_XYZ}.png", tiles.png, name="png"),
    # This has no key, and follows whichever edition is published.
    path(f"tiles/<slug:kind>/{_XYZ}.png", tiles.published_png, name="published_png"),
]

_engineering_patterns = [
    path("frame.js", engineering.frame, name="engineering_frame"),
    path(f"points/{_XYZ}.json", engineering.points, name="engineering_points"),
    path("sources/example.csv", engineering.source_example, name="source_example"),
    path("section/", engineering.section, name="section"),
    path("surveys/", engineering.surveys, name="surveys"),
]

staff_patterns: list[URLPattern | URLResolver] = [
    path("", staff.home, name="staff"),
    path("boreholes/<int:pk>/frame.js", staff.borehole_frame, name="borehole_frame"),
    path("boreholes/<int:pk>/sheet/published/", engineering.published_sheet, name="borehole_published"),
    path("demo/remove/", staff.remove_demo, name="remove_demo"),
    path("engineering/", include(_engineering_patterns)),
    # The city's own layers
    path("city/", city.overview, name="city"),
    path("city/upload/", city.upload, name="city_receive"),
    path("city/retire/", city.retire, name="city_retire"),
    path("city/classes/", city.class_table, name="city_classes"),
    path("city/<int:pk>/", city.layer_detail, name="city_layer"),
    path("city/<int:pk>/original/", city.original, name="city_original"),
    path("city/elevation/load/", elevation.load, name="elevation_load"),
    path("city/elevation/retire/", elevation.retire, name="elevation_retire"),
    path("city/elevation/<int:pk>/", elevation.detail, name="elevation"),
    # Editions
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
    # The printed map
    path("editions/<int:pk>/print/", prints.overview, name="edition_prints"),
    path("editions/<int:pk>/print/make/", prints.make, name="print_make"),
    path("editions/<int:pk>/print/base-map/", prints.change_base_map, name="print_base_map"),
    path("prints/<int:pk>.pdf", prints.download, name="print_download"),
    # The texts and the export of the public site
    path("site/", public_site.overview, name="site_settings"),
    path("site/lessons/<slug:slug>/", public_site.edit_lesson, name="site_lesson"),
    path("site/export/", public_site.export, name="site_export"),
    path("site/export.zip", public_site.download, name="site_download"),
]

router = SimpleRouter()
router.register("editions", EditionViewSet)

api_patterns = [
    path("risk/", RiskView.as_view(), name="risk"),
    path("house/", HouseView.as_view(), name="house"),
    *router.urls,
]
