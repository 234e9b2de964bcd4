"""The real dashboard on a loopback port, and a real Chromium to drive it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.planner import Planner

APP = Path(__file__).resolve().parents[2] / "dashboard" / "app.py"
expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        own = playwright.chromium.executable_path
        installed = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
        try:
            chromium = playwright.chromium.launch(executable_path=None if Path(own).exists() else installed)
        except Error as error:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up(f"No Chromium; run `python -m playwright install chromium`. {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def address(browser, tmp_path_factory):
    """The dashboard's URL. It is started from a folder of its own, as a user might start it."""
    folder = tmp_path_factory.mktemp("dashboard")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", int(os.environ.get("BERTHWISE_TEST_PORT", 0))))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "streamlit", "run", APP, f"--server.port={port}", "--server.headless=true"]
    server = subprocess.Popen(command, cwd=folder, env=os.environ | {"BERTHWISE_HOME": str(folder)})
    try:
        _wait_for(server, port)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


@pytest.fixture
def new_planner(browser, address):
    """Opens the dashboard in a browser of its own each time that it is called."""
    planners = []

    def open_dashboard():
        planners.append(Planner(browser, address))
        return planners[-1]

    yield open_dashboard
    for planner in planners:
        planner.page.context.close()
    assert [url for planner in planners for url in planner.outside_requests] == []


@pytest.fixture
def planner(new_planner):
    return new_planner()


def _wait_for(server, port):
    for _ in range(600):
        assert server.poll() is None, "the dashboard ended as it started"
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.1)
    pytest.fail("the dashboard did not start")
