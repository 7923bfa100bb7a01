"""A running dashboard, and its visitors."""

import re
import signal
import subprocess
import sys

import pytest

LAPTOP = {"width": 1366, "height": 650}  # what a browser leaves of a 1366 × 768 screen


@pytest.fixture(scope="module")
def address(chromium):
    """The command itself, which must say nothing more after its address, and stop on Ctrl-C."""
    quicker = "import abm.batch.advising.advice as advice; advice._FEWEST_TURNS = 8"
    program = f"{quicker}; from abm.cli.main import main; main()"
    arguments = [sys.executable, "-c", program, "dashboard", "--port", "0"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as server:
        try:
            said = ""
            while not (found := re.search(r"http://127\.0\.0\.1:\d+", said)):
                line = server.stderr.readline()
                assert line, said
                said += line
            yield found[0]
            server.send_signal(signal.SIGINT)
            lines = server.communicate(timeout=30)[1].strip().splitlines()
            assert [line for line in lines if not line.startswith("Compil")] == []
        finally:
            server.kill()


@pytest.fixture
def visit(chromium, address):
    yield from _visits(chromium, address)


@pytest.fixture(scope="module")
def stay(chromium, address):
    """For a page that several tests share."""
    yield from _visits(chromium, address)


def _visits(chromium, address):
    """Open the page as a new visitor. No visit may fail a request or try to leave the server."""
    visitors, faults = [], []

    def stop_outside(route):
        faults.append(route.request.url)
        route.abort()

    def open_page():
        visitors.append(visitor := chromium.new_context(viewport=LAPTOP))
        visitor.route(re.compile(rf"^(?!{re.escape(address)}/)"), stop_outside)
        page = visitor.new_page()
        page.on("response", lambda reply: reply.status >= 400 and faults.append(reply.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(address)
        page.wait_for_selector("#map")
        return page

    yield open_page
    for visitor in visitors:
        visitor.close()
    assert faults == []
