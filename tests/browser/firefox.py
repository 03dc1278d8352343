"""Drive the Firefox that is installed, through WebDriver BiDi. Playwright drives only its own build."""

import contextlib
import itertools
import json
import os
import shutil
import subprocess

import websocket

from tests.browser import driver

_OFFLINE = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,  # no DNS over HTTPS
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.downloads.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}


def find_firefox():
    found = filter(None, map(shutil.which, ("firefox-esr", "firefox")))
    return os.environ.get("MOSQUITO_LAB_FIREFOX") or next(found, None)


class Tab:
    """Firefox's one tab, with a record of its console errors."""

    def __init__(self, connection):
        self._connection, self._numbers, self.errors = connection, itertools.count(1), []
        self.call("session.new", capabilities={})
        self.call("session.subscribe", events=["log.entryAdded"])
        self.context = self.call("browsingContext.getTree")["contexts"][0]["context"]
        self.call("browsingContext.setViewport", context=self.context, viewport=driver.LAPTOP)

    def call(self, method, **params):
        number = next(self._numbers)
        self._connection.send(json.dumps({"id": number, "method": method, "params": params}))
        while (reply := json.loads(self._connection.recv())).get("id") != number:
            if reply["params"].get("level") == "error":
                self.errors.append(reply["params"]["text"])
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self.call("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def evaluate(self, expression):
        script = f"JSON.stringify(({expression}) ?? null)"
        outcome = self.call("script.evaluate", expression=script, target={"context": self.context}, awaitPromise=False)
        assert outcome["type"] == "success", outcome
        return json.loads(outcome["result"]["value"])

    def wait_for(self, selector):
        driver.wait_until(lambda: self.evaluate(f"document.querySelector({selector!r})?.getClientRects().length"))

    def click(self, selector):
        """Click the middle of an element with the mouse."""
        self.wait_for(selector)
        middle = """(it) => {
            it.scrollIntoView({block: "center"})
            const {x, y, width, height} = it.getBoundingClientRect()
            return {x: Math.round(x + width / 2), y: Math.round(y + height / 2)}
        }"""
        place = self.evaluate(f"({middle})(document.querySelector({selector!r}))")
        presses = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self._act("pointer", [{"type": "pointerMove", **place}, *presses])

    def press(self, selector, key):
        self.evaluate(f"document.querySelector({selector!r}).focus()")
        self._act("key", [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")])

    def _act(self, device, actions):
        source = {"type": device, "id": device, "actions": actions}
        self.call("input.performActions", context=self.context, actions=[source])


@contextlib.contextmanager
def firefox(folder):
    """Start Firefox with its profile and its downloads in a folder."""
    settings = _OFFLINE | {"browser.download.folderList": 2, "browser.download.dir": str(folder)}
    profile = folder / "profile"
    profile.mkdir()
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in settings.items()]
    (profile / "user.js").write_text("\n".join(lines), encoding="utf-8")
    command = [find_firefox(), "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "{port}"]
    quiet = {"HOME": str(folder), "MOZ_CRASHREPORTER_DISABLE": "1"}
    with driver.Server(command, env=os.environ | quiet, stdin=subprocess.DEVNULL) as running:
        driver.wait_until(lambda: "BiDi listening" in running.log())
        address, seconds = f"ws://127.0.0.1:{running.port}/session", driver.PATIENCE_SECONDS
        connection = websocket.create_connection(address, seconds, suppress_origin=True, http_no_proxy=["127.0.0.1"])
        with contextlib.closing(connection):
            yield Tab(connection)
