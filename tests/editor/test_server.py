"""The server, by plain requests to one that the tests start."""

import base64
import io
import socket
import threading
import zipfile
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import pytest

from kinedraft import limits
from kinedraft.editor.pool import JobPool
from kinedraft.problem.library import template_text
from support.command import kinedraft
from support.editor import serving

SHAPER = template_text("slotted-lever")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("outer") / "course"
    made.mkdir()
    (made / "shaper.toml").write_bytes(SHAPER.replace("\n", "\r\n").encode("utf-16"))
    return made


@pytest.fixture(scope="module")
def client(folder):
    with (
        serving(folder.parent, "course/shaper.toml") as address,
        httpx.Client(base_url=address, trust_env=False, timeout=120) as made,
    ):
        yield made


def test_it_listens_on_the_loopback_address_with_a_token(client):
    address = urlsplit(str(client.base_url))
    assert address.hostname == "127.0.0.1" and len(address.path) > 20
    page = client.get("")
    assert page.status_code == 200 and "default-src 'self'" in page.headers["content-security-policy"]


def test_another_token_host_or_origin_is_refused(client, folder):
    port, token = client.base_url.port, client.base_url.path
    for path in ("/", "/main.js", f"{token[:-2]}/", f"{token[:-1]}x/"):
        assert client.get(client.base_url.copy_with(path=path)).status_code == 403
    for headers in (
        {"Host": f"elsewhere.example:{port}"},
        {"Host": f"localhost:{port}"},
        {"Origin": "http://elsewhere.example"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Origin": "null"},
    ):
        request = {"name": "let-in.toml", "text": "", "version": None}
        assert client.post("files/save", json=request, headers=headers).status_code == 403
    assert not (folder / "let-in.toml").exists()
    assert (
        client.post("files/names", json={}, headers={"Origin": f"http://127.0.0.1:{port}"}).status_code == 200
    )


def test_only_the_pages_own_files_are_served(client):
    assert client.get("motion/player.js").headers["content-type"].startswith("text/javascript")
    for path in ("shaper.toml", "%2e%2e/routes.py", "motion/%2e%2e/html.py"):
        assert client.get(path).status_code == 404


def test_a_save_asks_first_if_the_file_has_changed(client, folder):
    first = client.post("files/start", json={}).json()["first"]
    assert (first["name"], first["text"]) == ("shaper.toml", SHAPER)
    (folder / "shaper.toml").write_bytes(b"# theirs\r\n")
    request = {"name": "shaper.toml", "text": "# ours °\n", "version": first["version"]}
    assert client.post("files/save", json=request).status_code == 409
    assert (folder / "shaper.toml").read_bytes() == b"# theirs\r\n"
    version = client.post("files/save", json=request | {"overwrite": True}).json()["version"]
    assert (folder / "shaper.toml").read_bytes() == "# ours °\r\n".encode()
    assert client.post("files/save", json=request | {"text": SHAPER, "version": version}).status_code == 200


def test_nothing_is_written_but_the_file_being_edited_or_a_new_one_beside_it(client, folder):
    (folder / "other.toml").write_text("# kept")
    (folder / "link.toml").symlink_to(folder.parent / "outside.toml")
    before = sorted(folder.parent.rglob("*"))
    outside = str(folder.parent / "outside.toml")
    for name in (
        "other.toml",
        "link.toml",
        "../outside.toml",
        outside,
        "a\\b.toml",
        "x.py",
        ".toml",
        "",
        None,
    ):
        request = {"name": name, "text": "# lost", "version": None, "overwrite": True}
        assert client.post("files/save", json=request).status_code == 422, name
    assert sorted(folder.parent.rglob("*")) == before and (folder / "other.toml").read_text() == "# kept"
    assert client.post("files/open", json={"name": "../outside.toml"}).status_code == 422
    client.post("files/save", json={"name": "new.toml", "text": "# new\n", "version": None})
    assert (folder / "new.toml").read_text() == "# new\n"


def test_the_limits_on_a_file_hold_for_a_request(client):
    for path in ("jobs/drawing", "files/save"):
        assert client.post(path, json={"text": "é" * (limits.PROBLEM_BYTES // 2 + 1)}).status_code == 413
    links = "[links]\n" + "".join(f"A{n}B{n} = 1\n" for n in range(limits.LINKS + 1))
    for text in (links, "a = " + "[" * 50):
        assert "limit" in client.post("jobs/drawing", json={"text": text}).json()["fault"]["cause"]
    for path, body in [
        ("jobs/drawing", b"["),
        ("jobs/drawing", b"[]"),
        ("jobs/drawing", b'{"text": "\\ud800"}'),
        ("jobs/drawing", b'{"more": 1}'),
        ("jobs/other", b"{}"),
        ("files/other", b"{}"),
    ]:
        assert client.post(path, content=body).status_code == 400


def downloaded(client, job, **details):
    reply = client.post(f"jobs/{job}", json={"text": SHAPER, "file": "shaper.toml", **details}).json()
    data = base64.b64decode(reply["data"])
    if not reply["name"].endswith(".zip"):
        return {reply["name"]: data}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize(
    ("job", "details", "command"),
    [
        ("download", {"what": "question", "ending": ".pdf"}, "draw --question -o out/shaper-question.pdf"),
        ("download", {"what": "figures", "ending": ".svg"}, "draw --figure -o out/shaper.svg"),
        ("exam", {"variants": 2, "seed": 3}, "exam -n 2 --seed 3 -o out/shaper-exam"),
        (
            "handout",
            {"title": "Week 1", "others": [], "questions_first": True, "stages": False},
            "handout --questions-first -o out/shaper-handout.pdf",
        ),
    ],
)
def test_a_download_is_what_the_command_writes(client, tmp_path, monkeypatch, job, details, command):
    monkeypatch.chdir(tmp_path)
    Path("shaper.toml").write_text(SHAPER)
    name, *flags = command.split()
    assert (
        kinedraft(name, "shaper.toml", *flags, *(["--title", "Week 1"] if job == "handout" else [])).status
        == 0
    )
    written = {path.relative_to("out").as_posix(): path for path in Path("out").rglob("*") if path.is_file()}
    assert downloaded(client, job, **details) == {name: path.read_bytes() for name, path in written.items()}


def test_a_slow_job_holds_up_no_other_and_is_stopped_when_nobody_wants_it(monkeypatch):
    monkeypatch.setenv("PYTHONSAFEPATH", "")  # so that the pool's setting is undone afterwards
    with closing(JobPool()) as pool:
        unwanted, path = threading.Event(), Path("x.toml")
        slow = pool.submit(("exam", SHAPER, path, {"variants": 400, "seed": 1}), unwanted)
        assert pool.submit(("drawing", SHAPER, path, {}), threading.Event()).result()[0] == 200
        assert slow.running()
        unwanted.set()
        assert slow.result() is None


def test_a_port_in_use_and_a_misspelt_name_get_a_clear_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = kinedraft("edit", "--no-browser", "--port", port)
    assert (run.status, run.out) == (2, "") and f"port {port} is in use. Choose another" in run.err
    assert "Did you mean whitworth?" in kinedraft("edit", "witworth", "--no-browser").err
