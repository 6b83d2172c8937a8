"""Headless Chromium, driven through its DevTools pipe with real key presses and clicks."""

import base64
import json
import os
import shutil
import subprocess

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--remote-debugging-pipe",
]
KEY_CODES = {"End": 35, "Home": 36, "ArrowLeft": 37, "ArrowRight": 39}


def chromium():
    return (shutil.which("chromium") or shutil.which("chromium-browser")) if os.name == "posix" else None


class Browser:
    def __init__(self, profile):
        # Chromium will not start as root with its sandbox on.
        flags = [*FLAGS, f"--user-data-dir={profile}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        # It listens on descriptor 3 and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", chromium(), *flags]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._unread, self._calls, self._session, self.events = b"", 0, {}, []
        target = self._call("Target.createTarget", url="about:blank")
        self._session = self._call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Network"):
            self._call(f"{domain}.enable")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            self._process.communicate(timeout=20)  # it quits when the pipe closes
        finally:
            self._process.kill()

    def _receive(self):
        while b"\0" not in self._unread:
            chunk = self._process.stdout.read1()
            if not chunk:
                raise RuntimeError("Chromium has stopped.")
            self._unread += chunk
        message, self._unread = self._unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def _call(self, method, **parameters):
        self._calls += 1
        request = {"id": self._calls, "method": method, "params": parameters, **self._session}
        self._process.stdin.write(json.dumps(request).encode() + b"\0")
        self._process.stdin.flush()
        while (reply := self._receive()).get("id") != self._calls:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def heard(self, method):
        """The parameters of each such event since the page was opened."""
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, path, width=1280, height=720):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self._call("Emulation.setDeviceMetricsOverride", **size)
        self.events = []
        self._call("Page.navigate", url=path.absolute().as_uri())
        while not self.heard("Page.loadEventFired"):
            self._receive()
        self.value("document.fonts.ready.then(() => true)")

    def value(self, script):
        reply = self._call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["result"].get("description"))
        return reply["result"].get("value")

    def press(self, *keys):
        for key in keys:
            for stroke in ("rawKeyDown", "keyUp"):
                self._call(
                    "Input.dispatchKeyEvent", type=stroke, key=key, windowsVirtualKeyCode=KEY_CODES[key]
                )

    def box(self, selector):
        return self.value(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")

    def click(self, selector, across=0.5):
        box = self.box(selector)
        place = {"x": box["left"] + across * box["width"], "y": box["top"] + box["height"] / 2}
        for action in ("mousePressed", "mouseReleased"):
            self._call("Input.dispatchMouseEvent", type=action, button="left", clickCount=1, **place)

    def screenshot(self):
        return base64.b64decode(self._call("Page.captureScreenshot")["data"])
