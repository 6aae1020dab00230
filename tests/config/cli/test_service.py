import json
import signal
import socket
import subprocess
from contextlib import ExitStack

import pytest
import yaml

from config.ops.network import accepts_connections
from tests.support.browser import sign_in
from tests.support.command import EKIJOKA, Service, ekijoka, environment, eventually, is_alive, kill_all
from tests.support.samples import boring_xml
from tests.support.shared_data import ROOT

pytestmark = pytest.mark.service

DEMO_SHORE = "/api/v1/risk/?lat=34.2535&lon=137.7315"


def test_starts_stops_and_keeps_its_data_through_a_crash(tmp_path):
    # Closed to other accounts, like root's home folder, and too long a path for a socket.
    tmp_path.chmod(0o700)
    data = tmp_path / ("データ " + "x" * 110)
    with Service(data, "--demo") as first:
        answer = first.json(DEMO_SHORE)
        assert (answer["level"], answer["is_demo"]) == ("C", True)
        assert first.json("/healthz") == {"status": "ok"}
        assert "already running" in ekijoka("serve", "--data", data).stderr
        assert "Generated token" in ekijoka("manage", "drf_create_token", "admin", EKIJOKA_DATA=str(data)).stdout

        first.server("redis").kill()
        assert "Redis had stopped, and was started again" in first.process.stdout.readline()
        processes = first.descendants()
    assert first.process.returncode == 0
    eventually(lambda: not any(map(is_alive, processes)), 10)

    with Service(data, "--demo") as second:
        assert (second.json(DEMO_SHORE), second.password) == (answer, first.password)
        processes = second.descendants()
        second.process.send_signal(signal.SIGSTOP)
        kill_all(processes)
        second.process.kill()
    with Service(data, "--demo") as third:
        assert third.json(DEMO_SHORE) == answer
        processes = third.descendants()
        third.process.kill()  # and its children must go with it
    eventually(lambda: not any(map(is_alive, processes)), 30)

    count = "from boreholes.models import Upload; print('uploads', Upload.objects.count())"
    assert "uploads 1" in ekijoka("manage", "--data", data, "shell", "-c", count).stdout


def test_a_busy_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        refused = ekijoka("serve", "--data", tmp_path, "--port", port)
    assert refused.returncode == 2
    assert f"port {port}: Address already in use" in refused.stderr


def test_a_worker_alone_says_what_it_needs(tmp_path):
    assert "Set DATABASE_URL and REDIS_URL" in ekijoka("worker", "--data", tmp_path).stderr


def test_the_commands_of_the_compose_file_work_together_without_a_shared_folder(tmp_path, page):
    """They start in a folder whose packages have the names of ours, and must not import those."""
    working_directory = tmp_path / "elsewhere"
    for package in ("config", "maps", "jobs"):
        (working_directory / package).mkdir(parents=True)
        (working_directory / package / "__init__.py").write_text("raise SystemExit('the wrong package')")
    compose = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    # A background job inherits SIGINT as ignored, and Python leaves it so.
    hold = "from signal import *; signal(SIGINT, default_int_handler); print('ready', flush=True); pause()"
    processes = []
    with ExitStack() as stack:

        def start(*arguments, **extra):
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
            process = subprocess.Popen([*EKIJOKA, *arguments], cwd=working_directory, env=environment(**extra), **pipes)
            stack.enter_context(process)
            stack.callback(process.wait, 60)
            stack.callback(process.send_signal, signal.SIGINT)
            processes.append(process)
            return process

        start("manage", "--data", tmp_path, "shell", "-v0", "-c", hold).stdout.readline()
        addresses = json.loads((tmp_path / "services.json").read_text())
        for name in ("web", "worker", "scheduler"):
            on_loopback = compose[name]["command"].replace("0.0.0.0", f"127.0.0.1 --port {port}")
            start(*on_loopback.split(), EKIJOKA_DATA=str(tmp_path / name), EKIJOKA_SWEEP_S="1", **addresses)
        eventually(lambda: accepts_connections("127.0.0.1", port))

        page.goto(f"http://127.0.0.1:{port}/staff/uploads/")
        sign_in(page, (tmp_path / "web" / "admin-password").read_text())
        page.set_input_files("#files", {"name": "b.xml", "mimeType": "text/xml", "buffer": boring_xml()})
        page.get_by_role("button", name="取り込む").click()
        assert page.inner_text("#created") == "1"
        assert [process.poll() for process in processes] == [None] * 4
