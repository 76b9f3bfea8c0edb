"""Opening a page in headless Chromium, if it is on PATH."""

import json
import os
import shutil
import subprocess
import tempfile
import threading
from contextlib import contextmanager

import pytest

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@contextmanager
def _command(*flags):
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if not program:
        pytest.skip("chromium is not on PATH")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        own = [f"--user-data-dir={profile}", "--host-resolver-rules=MAP * ~NOTFOUND"]
        yield [program, *FLAGS.split(), *as_root, *own, *flags]


def chromium(page, *flags):
    """What the browser writes to standard output and standard error, given these flags."""
    with _command(*flags, page.as_uri()) as command:
        return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)


@contextmanager
def browser():
    """A Tab. Chromium takes its commands on descriptor 3 and answers on 4, so no port is opened."""
    if os.name != "posix":
        pytest.skip("the pipes to chromium need a POSIX shell")
    with _command("--remote-debugging-pipe") as command:
        shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen([*shell, *command], **pipes) as process:
            watchdog = threading.Timer(120, process.kill)
            watchdog.start()
            try:
                yield Tab(process)
            finally:
                watchdog.cancel()
                process.terminate()


class Tab:
    """A page under a real mouse, keyboard and fingers, through the DevTools protocol."""

    def __init__(self, process):
        self.process, self.unread, self.events, self.session = process, b"", [], {}
        target = self.send("Target.createTarget", url="about:blank")
        self.session = self.send("Target.attachToTarget", **target, flatten=True)
        for domain in "Page", "Runtime", "Log", "Network":
            self.send(f"{domain}.enable")
        self.resize(1000)

    def _receive(self):
        while b"\0" not in self.unread:
            more = self.process.stdout.read1()
            assert more, "chromium has ended"
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def send(self, method, **params):
        message = {"id": 1, "method": method, "params": params} | self.session
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while "id" not in self._receive():
            pass
        reply = self.events.pop()
        assert "error" not in reply, reply
        return reply["result"]

    def resize(self, width):
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.send("Emulation.setDeviceMetricsOverride", **size)

    def open(self, page):
        self.events.clear()
        self.send("Page.navigate", url=page.as_uri())
        while not self.seen("Page.loadEventFired"):
            self._receive()

    def seen(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def value(self, expression):
        reply = self.send("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")

    def text(self, selector):
        """What can be read in the first such element."""
        element = f"document.querySelector({selector!r})"
        return self.value(f"{element}.checkVisibility() ? {element}.innerText : ''")

    def box(self, selector):
        """Where the first such element is, once it has been scrolled into view."""
        element = f"document.querySelector({selector!r})"
        self.value(f"{element}.scrollIntoView({{block: 'nearest'}})")
        return self.value(f"{element}.getBoundingClientRect().toJSON()")

    def mouse(self, kind, x, y, **more):
        self.send("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, **more)

    def click(self, selector):
        box = self.box(selector)
        for kind in "Pressed", "Released":
            self.mouse(kind, box["x"] + 5, box["y"] + 5, button="left", clickCount=1)

    def touch(self, kind, *points):
        fingers = [{"x": x, "y": y, "id": index} for index, (x, y) in enumerate(points)]
        self.send("Input.dispatchTouchEvent", type=f"touch{kind}", touchPoints=fingers)

    def key(self, key):
        self.send("Input.dispatchKeyEvent", type="keyDown", key=key)
