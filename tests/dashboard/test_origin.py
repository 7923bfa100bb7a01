"""The real server on loopback, asked as a browser would ask on behalf of one site or another."""

import http.client
import re
import subprocess
import sys

import pytest

PROGRAM = """
from abm.dashboard import server
server._warm_up = lambda scenario: None
server.serve("gordon", 0, lambda line: print(line, flush=True))
"""
SOCKET = "/jupyter/api/kernels/1/channels?session_id=1"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
    "Cookie": "solara-session-id=1",
}

pytestmark = pytest.mark.xdist_group("origin")


@pytest.fixture(scope="module")
def port(dashboard_extra):
    with subprocess.Popen([sys.executable, "-c", PROGRAM], stdout=subprocess.PIPE) as server:
        try:
            found = (re.search(rb"127\.0\.0\.1:(\d+)", line) for line in server.stdout)
            yield int(next(filter(None, found))[1])
        finally:
            server.kill()


def statuses(port, headers):
    """Of a WebSocket, and of the request that closes a page's session."""
    found = []
    for method, path, more in (
        ("GET", SOCKET, UPGRADE),
        ("POST", "/_solara/api/close/2?session_id=2", {}),
    ):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request(method, path, headers=headers | more)
        found.append(connection.getresponse().status)
        connection.close()
    return found


@pytest.mark.parametrize(
    "origin",
    ["https://site.example", "null", "http://127.0.0.1:1", "http://127.0.0.1:{port}.site.example"],
)
def test_another_sites_page_is_refused(port, origin):
    assert statuses(port, {"Origin": origin.format(port=port)}) == [403, 403]


@pytest.mark.parametrize("host", ["127.0.0.1:{port}", "localhost:9000"])  # a forwarded port
def test_its_own_page_is_let_in(port, host):
    host = host.format(port=port)
    assert statuses(port, {"Host": host, "Origin": f"http://{host}"}) == [101, 200]


def test_a_site_whose_name_leads_to_this_computer_is_refused(port):
    assert min(statuses(port, {"Host": "site.example", "Origin": "http://site.example"})) >= 400
