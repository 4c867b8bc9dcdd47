"""The real `seriwidget app` on loopback, spoken to without a browser."""

import json
import re
import struct
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import psutil
import pytest
import websocket
from jupyter_client.session import Session
from jupyter_server.services.kernels.connection.base import (
    deserialize_binary_message,
    serialize_binary_message,
    serialize_msg_to_ws_v1,
)

import seriwidget as sw
from seriwidget.app.hosts import is_allowed
from seriwidget.app.websocket import is_well_formed
from tests.browser.served_app import ServedApp, kernel_of
from tests.browser.tab import PATIENCE

pytestmark = pytest.mark.xdist_group("server")

V1 = "v1.kernel.websocket.jupyter.org"
TOKEN = "open-sesame"
AUTHORIZED = {"Authorization": f"token {TOKEN}"}
#: What Python, Voilà or nbconvert would take from the current folder.
STRAYS = ["random.py", "tornado.py", "voila.py", "seriwidget/index.html.j2", "index.html.j2"]


class AppAmongStrays(ServedApp):
    def _arguments(self):
        (self.notebooks / "seriwidget").mkdir()
        for name in STRAYS:
            mark = self.notebooks / f"{Path(name).stem}.ran"
            (self.notebooks / name).write_text(f"open({str(mark)!r}, 'w')  # stray")
        (self.notebooks / "data.csv").write_text("0,1,2\n1,0,3\n2,3,0\n")
        return super()._arguments()


@pytest.fixture(scope="module")
def server():
    flags = f"--token={TOKEN} --allow-host=https://Plots.example/ --max-kernels=1 --idle=600"
    with AppAmongStrays("data.csv", *flags.split()) as server:
        yield server


@pytest.fixture(scope="module")
def owner(server):
    """The headers of one visitor, who has logged in."""
    with server.request(f"/x?token={TOKEN}") as reply:
        return {"Cookie": reply.headers["Set-Cookie"].partition(";")[0]}


def connect(server, kernel, protocols=None, session="test", **options):
    path = f"/api/kernels/{kernel}/channels?session_id={session}"
    address = server.address.replace("http", "ws") + path
    options = {"header": AUTHORIZED, "http_no_proxy": ["127.0.0.1"], **options}
    return closing(
        websocket.create_connection(address, PATIENCE, subprotocols=protocols, **options)
    )


@pytest.fixture(scope="module")
def page(server, owner):
    """The HTML of the one page that the server has room for."""
    status, html = server.get(**owner)
    assert status == 200
    with connect(server, kernel_of(html), [V1], session="page"):
        yield html


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def limited_memory(process):
    """Keep a server that allocates without end from taking the machine with it."""
    before = process.rlimit(psutil.RLIMIT_AS)
    process.rlimit(psutil.RLIMIT_AS, (process.memory_info().vms + 500_000_000, before[1]))
    try:
        yield
    finally:
        process.rlimit(psutil.RLIMIT_AS, before)


def test_nothing_in_the_current_folder_is_run(server, page):
    assert list(server.notebooks.glob("*.ran")) == []
    assert "# stray" not in page
    assert "App(Explorer(3 objects" in page


def test_after_a_failed_attempt_the_older_protocol_carries_binary_frames(server, page):
    refused = pytest.raises(websocket.WebSocketBadStatusException)
    with refused, connect(server, kernel_of(page), [V1], header={}):
        pass
    session = Session()
    with limited_memory(server.process), connect(server, kernel_of(page)) as socket:
        for kind, content in [
            ("comm_open", {"target_name": "jupyter.widget.control", "data": {}}),
            ("comm_msg", {"data": {"method": "request_states"}}),
        ]:
            message = session.msg(kind, {"comm_id": "c", **content}, metadata={"version": "1.0.0"})
            socket.send(json.dumps({**message, "channel": "shell"}, default=str))
        frame = next(f for f in (socket.recv() for _ in range(1000)) if isinstance(f, bytes))
    assert deserialize_binary_message(frame)["buffers"]


@pytest.mark.parametrize("protocols", [None, [V1]])
def test_a_frame_that_claims_countless_parts_closes_only_its_connection(server, page, protocols):
    with limited_memory(server.process), connect(server, kernel_of(page), protocols) as socket:
        socket.send_binary(b"\x7f" * 64)
        frames = (socket.recv_data() for _ in range(1000))
        reason = next(data for kind, data in frames if kind == websocket.ABNF.OPCODE_CLOSE)
    assert b"Malformed" in reason
    assert server.get(f"/api/kernels/{kernel_of(page)}", **AUTHORIZED)[0] == 200


def test_only_frames_of_consecutive_parts_are_well_formed():
    message = {**Session().msg("comm_msg"), "buffers": [b"abc", b""]}
    assert is_well_formed(serialize_binary_message(message), v1=False)
    assert is_well_formed(serialize_msg_to_ws_v1(message, "shell", Session().pack), v1=True)
    for frame in (b"", "text", struct.pack("<5Q", 4, 0, 40, 0, 40), struct.pack("<2Q", 1, 99)):
        assert not is_well_formed(frame, v1=True)


def test_a_foreign_host_gets_nothing_even_with_the_token(server, page):
    kernel = kernel_of(page)
    for path in ("/", "/login", f"/api/kernels/{kernel}", "/voila/static/voila.js"):
        status, text = server.get(path, Host="other.example:80", **AUTHORIZED)
        assert (status, "--allow-host other.example" in text) == (403, True)
    refused = pytest.raises(websocket.WebSocketBadStatusException, match="403")
    with refused, connect(server, kernel, host="other.example"):
        pass
    for host in ("plots.example", "localhost:1"):
        assert server.get(f"/api/kernels/{kernel}", Host=host, **AUTHORIZED)[0] == 200


@pytest.mark.parametrize(
    ("bound", "allowed", "answered", "refused"),
    [
        (
            "127.0.0.1",
            [],
            "127.0.0.1:1 [::1]:1 LocalHost",
            "a.example 192.0.2.1 127.0.0.1.example [",
        ),
        ("localhost", ["a.example"], "a.example:443 localhost", "b.a.example localhost.example"),
        ("0.0.0.0", [], "a.example 192.0.2.1", ""),
        ("192.0.2.1", ["a.example"], "a.example 192.0.2.1:1", "b.example"),
    ],
)
def test_the_names_that_are_answered(bound, allowed, answered, refused):
    names = f"{answered} {refused}".split()
    assert [name for name in names if is_allowed(name, bound, allowed)] == answered.split()


def test_without_the_token_there_is_only_a_form(server, page):
    for path in ("/", "/?token=wrong"):
        with server.request(path) as reply:
            assert reply.status == 302
            status, text = server.get(reply.headers["Location"])
        assert (status, 'name="token"' in text, "is wrong" in text) == (403, True, "wrong" in path)
    assert server.get(f"/api/kernels/{kernel_of(page)}")[0] == 403
    assert f"{server.address}/?token={TOKEN}" in server.log()
    assert TOKEN not in " ".join(server.process.cmdline())


@pytest.mark.parametrize("path", ["/absent", "/voila/api/themes/absent", "/logout"])
def test_other_pages_are_our_own_and_need_no_network(server, path):
    status, text = server.get(path, **AUTHORIZED)
    assert (status < 500, "seriwidget</title>" in text, "https:" in text) == (True, True, False)


def test_a_full_server_says_so_and_spares_the_open_page(server, page, owner):
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda who: server.get(**who), [owner, *[AUTHORIZED] * 20]))
        assert {status for status, _ in replies} == {503}
        assert "--max-kernels" in replies[0][1]
        assert [path.stem for path in server.kernels()] == [f"kernel-{kernel_of(page)}"]


def test_a_reload_takes_the_place_of_the_page_that_it_replaces():
    with ServedApp("--max-kernels=1", "--idle=1") as server:
        with server.request() as reply:  # This and the next are broken off as the kernel starts.
            owner = {"Cookie": reply.headers["Set-Cookie"].partition(";")[0]}
        with server.request(**owner) as reply:
            assert reply.status == 200
        assert server.get(**owner)[0] == 200  # Sent whole, but reloaded before it connects.
        assert server.get()[0] == 503  # Its place is kept from other visitors.
        with server.request() as reply:  # And from a tab of its owner's that waits for a place.
            waiting = next(c for c in reply.headers.get_all("Set-Cookie") if "waiting" in c)
        assert server.get(Cookie=f"{owner['Cookie']}; {waiting.partition(';')[0]}")[0] == 503
        status, html = server.get(**owner)
        assert (status, len(server.process.children())) == (200, 1)
        with connect(server, kernel_of(html), [V1]):
            pass
        until(lambda: not server.kernels())


def test_simultaneous_requests_keep_to_the_limit_and_sigterm_ends_every_process():
    with ServedApp("--max-kernels=1") as server, ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(lambda _: server.get()[0], range(6))) == [200, *[503] * 5]
        assert server.get(Host="other.example")[0] == 403
        processes = [server.process, *server.process.children()]
        server.process.terminate()
        assert psutil.wait_procs(processes, PATIENCE)[1] == []


def test_the_apps_extra_includes_every_extra_that_the_package_asks_for():
    source = "".join(path.read_text("utf-8") for path in Path(sw.__file__).parent.rglob("*.py"))
    needed = set(re.findall(r'require_extra\("[\w.]+", "(\w+)"', source)) - {"voila"}
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    [ours] = [r for r in project["optional-dependencies"]["voila"] if r.startswith("seriwidget")]
    assert {"plot", "excel"} <= needed <= set(re.findall(r"\w+", ours))
