"""Headless Chromium with one tab, driven by its DevTools protocol over a pair of pipes.

The browser is $VALIANT_CHROMIUM, or else is looked for on PATH.
"""

import json
import os
import select
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any, ClassVar, Dict, List, Optional

SKIPPED = 77
PATIENCE = 120  # seconds: it only ends a test that would hang
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--remote-debugging-pipe"]


def find_browser() -> Optional[str]:
    names = ["chromium", "chromium-browser", "google-chrome"]
    return os.environ.get("VALIANT_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


class Browser:
    def __init__(self, profile: Path) -> None:
        command = [str(find_browser()), *FLAGS, f"--user-data-dir={profile}"]
        if os.geteuid() == 0:
            command.append("--no-sandbox")

        # Chromium reads descriptor 3 and writes to 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", *command], bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.unread = b""
        self.serial = 0
        self.loads = 0
        self.errors: List[str] = []  # uncaught exceptions, and breaches of the page's policy

        self.session: Dict[str, str] = {}
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in "Page", "Runtime", "Log":
            self.call(f"{domain}.enable")

    def receive(self) -> Dict[str, Any]:
        assert self.process.stdout
        while b"\0" not in self.unread:
            if not select.select([self.process.stdout], [], [], PATIENCE)[0]:
                raise TimeoutError("the browser does not answer")
            piece = self.process.stdout.read(1 << 20)
            if not piece:
                raise EOFError("the browser has ended")
            self.unread += piece
        text, self.unread = self.unread.split(b"\0", 1)

        message = dict(json.loads(text))
        event, details = message.get("method"), message.get("params", {})
        self.loads += event == "Page.loadEventFired"
        if event == "Runtime.exceptionThrown" or details.get("entry", {}).get("level") == "error":
            self.errors.append(str(details))
        return message

    def call(self, method: str, **params: Any) -> Dict[str, Any]:
        assert self.process.stdin
        self.serial += 1
        request = {"id": self.serial, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.serial:
            pass
        if "error" in reply:
            raise AssertionError(f"{method}: {reply['error']}")
        return dict(reply["result"])

    def evaluate(self, script: str) -> Any:
        """The value of a script, or of the promise that it gives."""
        reply = self.call("Runtime.evaluate", expression=script, awaitPromise=True,
                          returnByValue=True)
        if "exceptionDetails" in reply:
            raise AssertionError(reply["result"].get("description"))
        return reply["result"].get("value")

    def wait_for(self, condition: str) -> None:
        self.evaluate(f"(async () => {{ while (!({condition})) "
                      "await new Promise((resolve) => setTimeout(resolve, 10)); })()")

    def open(self, address: str) -> None:
        """Loads a page anew, even if only the fragment of its address is new."""
        for url in "about:blank", address:
            loads = self.loads
            self.call("Page.navigate", url=url)
            while self.loads == loads:
                self.receive()

    def resize(self, width: int, height: int) -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)

    def close(self) -> None:
        """Chromium ends when its pipe closes."""
        try:
            self.process.communicate(timeout=PATIENCE)
        finally:
            self.process.kill()


class BrowserTest(unittest.TestCase):
    """The tests of a class share one browser, and none may leave an error in it."""

    browser: ClassVar[Browser]
    folder: ClassVar[Path]

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder, ignore_errors=True)
        cls.browser = Browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.browser.errors.clear()
        self.browser.resize(1280, 720)

    def tearDown(self) -> None:
        self.assertEqual(self.browser.errors, [])


def run_tests(usage: Optional[str], arguments: int) -> None:
    """What follows the script's own arguments goes to unittest."""
    if len(sys.argv) <= arguments:
        sys.exit(usage)
    if not find_browser():
        print("skipped: Chromium is not on PATH, and VALIANT_CHROMIUM is not set")
        sys.exit(SKIPPED)
    unittest.main(argv=sys.argv[:1] + sys.argv[arguments + 1:])
