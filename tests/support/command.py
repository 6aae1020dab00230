"""Running the `ekijoka` command, in a process of its own or in the test's."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import chdir, suppress
from pathlib import Path

import psutil
from click.testing import CliRunner

from config.cli import main
from tests.support.browser import sign_in

EKIJOKA = [str(Path(sys.executable).with_name("ekijoka"))]


def environment(**extra):
    """Without the tests' own database, broker and settings."""
    ours = ("DATABASE_URL", "REDIS_URL", "SECRET_KEY", "DJANGO_SETTINGS_MODULE", "LC_ALL", "LC_MESSAGES", "PYTHONPATH")
    return {name: value for name, value in os.environ.items() if name not in ours} | {"LANG": "C.UTF-8", **extra}


def ekijoka(*arguments, cwd=None, program=EKIJOKA, **extra):
    command = [*program, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=environment(**extra), capture_output=True, text=True, timeout=300)


def run_in_process(*arguments, cwd=None, **extra):
    """Like `ekijoka`, for the commands that need no database. It saves the seconds that their imports take."""
    variables = {"LC_ALL": None, "LC_MESSAGES": None, "LANG": "C.UTF-8", **extra}
    variables["DJANGO_SETTINGS_MODULE"] = os.environ["DJANGO_SETTINGS_MODULE"]  # so that it is put back afterwards
    with chdir(cwd or "."):
        result = CliRunner().invoke(main, list(map(str, arguments)), env=variables, catch_exceptions=False)
    return subprocess.CompletedProcess(arguments, result.exit_code, result.stdout, result.stderr)


def eventually(condition, timeout_s=120):
    deadline = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never came about"
        time.sleep(0.2)
    return result


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def kill_all(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):  # it may have ended with one that was killed before it
            process.kill()


class Service:
    """`ekijoka serve`, with its own PostgreSQL, Redis and worker."""

    def __init__(self, data, *options, program=EKIJOKA, subcommand=("serve",), **extra):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        self.data, self.url = data, f"http://127.0.0.1:{port}"
        self.process = subprocess.Popen(
            [*program, *subcommand, "--data", data, "--port", str(port), *options],
            cwd="/",
            env=environment(**extra),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.output = ""
        while "Ctrl-C" not in self.output:
            line = self.process.stdout.readline()
            assert line, self.output
            self.output += line

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.send_signal(signal.SIGINT)
        self.process.communicate(timeout=120)

    @property
    def password(self):
        return re.search(r"Password: +(\S+)", self.output)[1]

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def server(self, name):
        """The process of "postgres" or "redis". It is a child of the service, and does not come and go as theirs do."""
        return next(child for child in psutil.Process(self.process.pid).children() if name in child.name())

    def content(self, path):
        with urllib.request.urlopen(self.url + path, timeout=60) as response:
            return response.read()

    def get(self, path):
        return self.content(path).decode()

    def json(self, path):
        return json.loads(self.get(path))

    def sign_in(self, page):
        page.goto(f"{self.url}/staff/")
        sign_in(page, self.password)
