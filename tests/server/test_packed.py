"""The page's files, served from memory."""

import gzip
import urllib.error
import urllib.request
from pathlib import Path

import pytest
from voila.paths import collect_static_paths

from tests.browser import driver

pytestmark = pytest.mark.slow


def test_a_packed_file_is_the_file_and_a_browser_that_has_it_is_not_sent_it_again(lessons):
    def fetch(path, **headers):
        request = urllib.request.Request(server.url + path, headers=headers)
        try:
            reply = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
        except urllib.error.HTTPError as refusal:
            reply = refusal
        with reply:
            return reply.status, reply.headers, reply.read()

    script = next(it for root in collect_static_paths(["voila"], "lab") if (it := Path(root, "voila.js")).exists())
    packed = {"Accept-Encoding": "gzip"}
    with driver.lab_server(lessons) as server:
        status, headers, body = fetch("voila/static/voila.js", **packed)
        assert (status, gzip.decompress(body)) == (200, script.read_bytes())
        assert headers["Content-Type"].startswith("text/javascript")
        assert fetch("voila/static/voila.js", **packed, **{"If-None-Match": headers["ETag"]})[::2] == (304, b"")
        assert fetch("voila/static/voila.js")[2] == script.read_bytes()
        assert fetch("voila/static/absent.js", **packed)[0] in (403, 404)
        assert fetch("voila/static/voila.js", **packed, Host="elsewhere.invalid")[0] == 403
