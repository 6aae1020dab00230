"""The real service, with its processes killed in the middle of their work. A resident reloads the map throughout."""

import copy
import json
import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import count

import psutil
import psycopg
import pytest
import redis
import requests
from celery import Celery

from tests.support.command import EKIJOKA, Service, ekijoka, environment, eventually, is_alive, kill_all
from tests.support.samples import boring_xml, zipped

pytestmark = pytest.mark.service

ACCOUNTS = """
from django.conf import settings
from django.test import Client
from rest_framework.authtoken.models import Token
from config.accounts.roles import *
for name in ('one', 'two'):
    set_role(user := User.objects.create_user(name), Role.ADMIN)
    print(Token.objects.create(user=user).key)
(client := Client()).force_login(user, settings.AUTHENTICATION_BACKENDS[-1])
print(client.session.session_key)
"""
RISK = "/api/v1/risk/?lat=34.5&lon=137.5"
_numbers = count()


def borings(number):
    """A zip of new ones. The very first lies where the resident lives."""
    places = (next(_numbers) for _ in range(number))
    return zipped(
        {f"{at}.xml": boring_xml(f"B{at}", lat=("34", "30", at % 50), lon=("137", "30", at // 50)) for at in places}
    )


class City(Service):
    def __init__(self, data):
        super().__init__(data, EKIJOKA_SWEEP_S="0.5")
        self.addresses = json.loads((data / "services.json").read_text())
        *self.tokens, self.session = ekijoka("manage", "--data", data, "shell", "-v0", "-c", ACCOUNTS).stdout.split()

    def api(self, method, path, user=0, **options):
        headers = {"Authorization": f"Token {self.tokens[user]}"}
        reply = requests.request(method, f"{self.url}/api/v1/{path}", headers=headers, timeout=60, **options)
        assert reply.ok, reply.text
        return reply.json()

    def upload(self, content, user=0):
        return self.api("POST", "uploads/", user, files={"files": ("borings.zip", content)})

    def generate(self):
        return self.api("POST", "editions/", json={})

    def finish(self, started):
        job = f"jobs/{started['job']}/"
        eventually(lambda: self.api("GET", job)["state"] in ("done", "failed"))
        assert self.api("GET", job)["state"] == "done", self.api("GET", job)
        return started["id"]

    def sql(self, query, *values):
        with psycopg.connect(self.addresses["DATABASE_URL"]) as connection:
            return connection.execute(query, values).fetchall()

    def waiting(self):
        return [
            name for (name,) in self.sql("SELECT application_name FROM pg_stat_activity WHERE wait_event_type = 'Lock'")
        ]

    @contextmanager
    def stalled_at(self, table, start):
        """Yields what `start` returns, once a worker has done part of its work and waits to write to this table."""
        connection = psycopg.connect(self.addresses["DATABASE_URL"])
        try:
            connection.execute(f"LOCK {table} IN SHARE MODE")
            started = start()
            eventually(self.waiting)
            yield started
        finally:
            connection.close()

    def processes(self, word):
        """The living processes with this word in their command line, parents first."""
        matching = []
        for process in self.descendants():
            with suppress(psutil.NoSuchProcess):  # PostgreSQL's processes come and go with their connections
                if process.status() != psutil.STATUS_ZOMBIE and word in process.cmdline():
                    matching.append(process)
        return matching

    def assert_imported(self, started, number):
        records = "SELECT count(*), count(DISTINCT borehole_id) FROM boreholes_record WHERE upload_id = %s"
        assert self.sql(records, self.finish(started)) == [(number, number)]
        ((boreholes, names, results),) = self.sql(
            "SELECT count(*), count(DISTINCT name), (SELECT count(*) FROM evaluation_result) FROM boreholes_borehole"
        )
        assert (names, results) == (boreholes, 3 * boreholes)

    def assert_whole(self, started):
        layer = "layer_id = (SELECT id FROM maps_layer WHERE edition_id = %s)"
        edition = self.finish(started)
        zones = self.sql(f"SELECT level, support FROM maps_zone WHERE {layer} ORDER BY id", edition)
        assert zones == [("C", "near"), ("C", "far")]
        points = self.sql(f"SELECT count(*) FROM maps_rankedpoint WHERE {layer}", edition)
        assert points == self.sql("SELECT count(*) FROM boreholes_borehole")
        return edition


@pytest.fixture(scope="module")
def running(copy_data_folder):
    with City(copy_data_folder()) as city:
        city.finish(city.upload(borings(3)))
        city.api("POST", f"editions/{city.finish(city.generate())}/publish/")
        yield city


@pytest.fixture
def city(running):
    over, seen = threading.Event(), set()

    def reload():
        while not over.wait(0.1) or not seen:
            page, tile = running.get("/?lat=34.5&lon=137.5"), running.content("/tiles/risk/14/14449/6517.png")
            seen.add((running.json(RISK)["level"], "verdict level-C" in page, tile[:4]))

    with ThreadPoolExecutor(1) as pool:
        resident = pool.submit(reload)
        yield running
        over.set()
        resident.result()
    assert seen == {("C", True, b"\x89PNG")}


def test_a_worker_is_killed_during_an_import(city):
    with city.stalled_at("boreholes_record", lambda: city.upload(borings(120))) as started:
        kill_all(city.processes("worker"))
    city.assert_imported(started, 120)


def test_a_workers_process_is_killed_during_a_regeneration(city):
    with city.stalled_at("maps_zone", city.generate) as started:
        kill_all(city.processes("worker")[0].children())
    city.assert_whole(started)


def test_redis_is_down_and_then_restarted(city):
    city.process.send_signal(signal.SIGSTOP)  # or it would start Redis again at once
    try:
        city.server("redis").kill()
        started = city.upload(borings(2))
        staff = {"cookies": {"sessionid": city.session}, "timeout": 60}
        eventually(lambda: 'id="no-worker"' in requests.get(f"{city.url}/staff/", **staff).text)
    finally:
        city.process.send_signal(signal.SIGCONT)
    city.assert_imported(started, 2)
    # With these quick sweeps a heartbeat lasts 2 s, which a busy machine can miss.
    eventually(lambda: 'id="no-worker"' not in requests.get(f"{city.url}/staff/", **staff).text)


def test_redis_is_emptied_while_no_worker_answers(city):
    workers, staff = city.processes("worker"), {"cookies": {"sessionid": city.session}, "timeout": 60}
    broker = redis.Redis(unix_socket_path=city.addresses["REDIS_URL"].removeprefix("redis+socket://"))
    for process in workers:
        process.suspend()
    try:
        eventually(lambda: 'id="no-worker"' in requests.get(f"{city.url}/staff/uploads/", **staff).text)
        started = city.upload(borings(2))
        assert broker.llen("celery")
        broker.flushall()
    finally:
        for process in workers:
            process.resume()
    city.assert_imported(started, 2)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGQUIT])  # in order, and as in a crash
def test_postgresql_is_restarted_during_a_regeneration(city, ending):
    with city.stalled_at("maps_zone", city.generate) as started:
        server = city.server("postgres")
        server.send_signal(ending)
        eventually(lambda: not is_alive(server))
        with ThreadPoolExecutor(2) as pool:
            staff = pool.submit(requests.get, f"{city.url}/staff/", cookies={"sessionid": city.session}, timeout=60)
            assert ("password" in city.get("/staff/login/"), staff.result().status_code) == (True, 200)
    city.assert_whole(started)


def test_every_task_is_delivered_twice_or_more(city):
    with Celery(broker=city.addresses["REDIS_URL"], set_as_current=False) as sender:
        with city.stalled_at("boreholes_record", lambda: city.upload(borings(2))) as started:
            for (part,) in city.sql("SELECT id FROM jobs_part") * 3:
                sender.send_task("jobs.run_part", (part,))
        city.assert_imported(started, 2)


def test_two_staff_upload_one_file_at_once(city):
    content = borings(5)
    with (
        ThreadPoolExecutor(2) as pool,
        city.stalled_at("boreholes_record", lambda: list(pool.map(city.upload, [content] * 2, (0, 1)))) as both,
    ):
        eventually(lambda: len(city.waiting()) == 2)
    outcomes = "SELECT outcome, count(*) FROM boreholes_record WHERE upload_id IN (%s, %s) GROUP BY 1 ORDER BY 1"
    assert city.sql(outcomes, *map(city.finish, both)) == [("created", 5), ("repeated", 5)]
    city.assert_imported(both[0], 5)


def test_two_admins_publish_at_once(city):
    editions = [city.finish(each) for each in (city.generate(), city.generate())]
    with ThreadPoolExecutor(2) as pool:

        def both_publish():
            return [pool.submit(city.api, "POST", f"editions/{each}/publish/", at) for at, each in enumerate(editions)]

        with city.stalled_at("maps_publication", both_publish) as replies:
            eventually(lambda: len(city.waiting()) == 2)
    assert [each.result()["id"] for each in replies] == editions
    last, before = city.sql("SELECT edition_id FROM maps_publication ORDER BY id DESC LIMIT 2")
    assert (sorted(last + before), city.json(RISK)["edition"]) == (editions, last[0])


def test_two_workers_with_no_shared_folder_finish_one_job(city, tmp_path):
    own = {"EKIJOKA_DATA": str(tmp_path), "TMPDIR": str(tmp_path), "PGAPPNAME": "second", "EKIJOKA_SWEEP_S": "0.5"}
    with subprocess.Popen(
        [*EKIJOKA, "worker", "--processes", "1"], env=environment(**own, **city.addresses), start_new_session=True
    ) as second:
        try:
            with city.stalled_at("boreholes_record", lambda: city.upload(borings(300))) as started:
                eventually(lambda: set(city.waiting()) == {"", "second"})
            city.assert_imported(started, 300)
        finally:
            os.killpg(second.pid, signal.SIGKILL)


def test_a_backup_is_taken_in_the_middle_of_an_import(city, tmp_path):
    with city.stalled_at("boreholes_record", lambda: city.upload(borings(2))) as started:
        assert ekijoka("backup", tmp_path / "b.zip", "--data", city.data).returncode == 0
    assert ekijoka("restore", tmp_path / "b.zip", "--data", tmp_path / "new").returncode == 0
    with Service(tmp_path / "new", EKIJOKA_SWEEP_S="0.5") as service:
        restored = copy.copy(city)
        restored.url, restored.addresses = service.url, json.loads((tmp_path / "new/services.json").read_text())
        restored.assert_imported(started, 2)
        assert restored.json(RISK) == city.json(RISK)
        assert restored.api("GET", "editions/") == city.api("GET", "editions/")


def test_an_open_map_follows_a_new_edition(city, page):
    page.goto(f"{city.url}/?lat=34.5&lon=137.5")
    edition = city.api("POST", f"editions/{city.finish(city.generate())}/publish/")
    page.click("[data-tiles]")
    page.wait_for_selector(f"[data-tiles='/tiles/{edition['layers'][0]['key']}']")
