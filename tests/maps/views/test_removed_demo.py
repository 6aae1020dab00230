"""The addresses of a layer that is gone, in a process that still has the layer in memory."""

import pytest

from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.services import earthquake_sources
from maps.demo import loading
from maps.models import HazardMaps
from maps.services import downloads
from tests.support import workflow
from tests.support.samples import table_csv

SOURCES = b"name,kind,mw,lat,lon,depth_km,annual_rate\nunder,interface,7,35,137,30,0.02\n"
XYZ = "14/14427/6489"


@pytest.fixture
def key(db):
    """The key of a published demo layer that has every kind of map."""
    workflow.upload({"t.csv": table_csv(("loose", 35.001, 137.001, 2, 20))}, is_demo=True)
    earthquake_sources.import_files([("s.csv", SOURCES)], UpperMagnitudes(), None, is_demo=True)
    edition = workflow.publish(hazard=HazardMaps(earthquake_sources.standard_question(), public=True))
    assert edition.is_demo
    return edition.main_layer.key


def public_addresses(key):
    addresses = [f"/tiles/{key}/frame.js", f"/tiles/{key}/towns.json", f"/tiles/{key}/points/{XYZ}.json"]
    addresses += [f"/tiles/{key}/{kind}/{XYZ}.png" for kind in ("risk", "tendency", "outline", "settlement", "period")]
    addresses += [f"/data/{key}/{name}" for name in downloads.FILES]
    addresses.append(f"/tiles/risk/{XYZ}.png")
    return addresses


def staff_addresses(key):
    addresses = [f"/tiles/{key}/critical/{XYZ}.png", f"/staff/differences/{key}/{key}/{XYZ}.png"]
    addresses += [f"/data/{key}/{name}.geojson" for name in ("settlement", "period", "critical")]
    return public_addresses(key) + addresses


def statuses(client, addresses):
    return {address: client.get(address).status_code for address in addresses}


def test_every_address_of_the_removed_demo_gives_404_though_the_caches_are_warm(key, stranger, staff):
    visits = [(stranger, public_addresses(key)), (staff, staff_addresses(key))]
    for client, addresses in visits:
        assert statuses(client, addresses) == dict.fromkeys(addresses, 200)

    loading.remove()  # It deletes rows and clears no cache, which is all that another process would see of it.

    for client, addresses in visits:
        assert statuses(client, addresses) == dict.fromkeys(addresses, 404)
    never_drawn = f"/tiles/{key}/risk/13/7213/3244.png"
    assert stranger.get(never_drawn).status_code == 404
