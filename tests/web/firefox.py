"""Firefox as the system installs it, driven by the W3C's WebDriver BiDi, which it speaks with no driver between."""

import asyncio
import json
import re
import shutil
import subprocess
import time
from contextlib import contextmanager
from itertools import count

from aiohttp import ClientSession

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
ENTER = "\ue007"

_PATIENCE = 240
"""Seconds after which a wait counts as a hang."""


class Firefox:
    """One tab. `troubles` are the errors that its pages have logged or thrown."""

    def __init__(self, run, socket, downloads):
        self._run, self._socket, self._numbers = run, socket, count()
        self.downloads, self.troubles = downloads, []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.tab = self.send("browsingContext.create", type="tab")["context"]

    def send(self, method, **params):
        number = next(self._numbers)
        self._run(self._socket.send_json({"id": number, "method": method, "params": params}))
        while (message := self._run(self._socket.receive_json(timeout=_PATIENCE))).get("id") != number:
            if message["params"]["level"] == "error":
                self.troubles.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def visit(self, address):
        self.send("browsingContext.navigate", context=self.tab, url=address, wait="complete")

    def reload(self):
        self.send("browsingContext.reload", context=self.tab, wait="complete")

    def until(self, script):
        """The first value of a script that counts as true, as the protocol wraps it."""

        def value():
            expression = f"({script}) || null"
            answer = self.send(
                "script.evaluate", expression=expression, target={"context": self.tab}, awaitPromise=True
            )
            assert answer["type"] == "success", answer
            return answer["result"]["type"] != "null" and answer["result"]

        return self._awaited(value, script)

    def text(self, selector, holding=""):
        """The text of the first element that fits the selector and holds some words, once there is one."""
        return self.until(f"{_found(selector, holding)}?.innerText")["value"]

    def click(self, selector, holding=""):
        element = self.until(f"[{_found(selector, holding)}].find((each) => each && !each.disabled)")
        self.until(f"{_found(selector, holding)}.scrollIntoView({{ block: 'nearest' }}) ?? true")
        move = {"type": "pointerMove", "x": 0, "y": 0, "origin": {"type": "element", "element": element}}
        self._act("pointer", [move, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}])

    def type(self, text):
        self._act("key", [{"type": way, "value": letter} for letter in text for way in ("keyDown", "keyUp")])

    def downloaded(self, name):
        path = self.downloads / name
        return self._awaited(lambda: path.exists() and path.stat().st_size and path, name)

    def _act(self, device, actions):
        self.send(
            "input.performActions", context=self.tab, actions=[{"type": device, "id": device, "actions": actions}]
        )

    def _awaited(self, value, what):
        deadline = time.monotonic() + _PATIENCE
        while not (found := value()):
            assert not self.troubles, self.troubles
            assert time.monotonic() < deadline, what
            time.sleep(0.25)
        return found


def _found(selector, holding):
    among = f"[...document.querySelectorAll({json.dumps(selector)})]"
    return f"{among}.find((each) => each.innerText.includes({json.dumps(holding)}))"


@contextmanager
def firefox(folder):
    """A new Firefox with its profile and its downloads in a folder."""
    profile, downloads, log = folder / "profile", folder / "downloads", folder / "firefox.log"
    settings = {
        "browser.download.folderList": 2,
        "browser.download.dir": str(downloads),
        "browser.download.alwaysOpenPanel": False,
        "pdfjs.disabled": True,
        # It draws in software, and would start spare processes for tabs that are never opened.
        "layout.frame_rate": 5,
        "dom.ipc.processPrelaunch.enabled": False,
        "browser.newtab.preload": False,
        # It needs no host but the test's own server, which has no name.
        "network.dns.disabled": True,
    }
    profile.mkdir()
    downloads.mkdir()
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in settings.items()]
    (profile / "user.js").write_text("\n".join(lines))
    command = [
        FIREFOX,
        "--headless",
        "--no-remote",
        "--profile",
        profile,
        "--remote-debugging-port",
        "0",
        "about:blank",
    ]
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as process:
        try:
            deadline = time.monotonic() + _PATIENCE
            while not (address := re.search(r"(ws://\S+)\n", log.read_text())):
                assert (process.poll(), time.monotonic() < deadline) == (None, True), log.read_text()
                time.sleep(0.1)
            with _connected(f"{address[1]}/session") as (run, socket):
                yield Firefox(run, socket, downloads)
        finally:
            process.terminate()


@contextmanager
def _connected(address):
    async def new_session():
        return ClientSession()

    async def connect():
        return await session.ws_connect(address, max_msg_size=0)

    with asyncio.Runner() as runner:
        session = runner.run(new_session())
        try:
            yield runner.run, runner.run(connect())
        finally:
            runner.run(session.close())
