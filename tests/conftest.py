import functools
import gc
import http.server
import os
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect, sync_playwright

from tests.get_browser import installed_browser
from tests.shortcuts import NO_SEARCH, WarmContext, same_serials, take_shortcuts

take_shortcuts()
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
expect.set_options(timeout=20_000)
os.environ["NO_MKDOCS_2_WARNING"] = "1"
os.environ.pop("PTSITE_SECRET", None)

_QUIET_CHROMIUM = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-gpu",
    "--process-per-site",
    # Chromium would draw its own toolbar for each new context, which takes a second.
    # This list replaces Playwright's, so it repeats those that go online or change a page.
    "--disable-features=InitialWebUI,PreloadTopChromeWebUI,WebUIReloadButton,WebUIOmniboxPopup,"
    "WebUIOmniboxAimPopup,AimEnabled,DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,"
    "HttpsUpgrades,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,"
    "PaintHolding,PreconnectToSearch,ThirdPartyStoragePartitioning,Translate",
]
# They are picked in the page, since axe's whole answer takes long to hand over.
_SERIOUS_FINDINGS = """async () => {
    const { violations } = await axe.run({ preload: false, resultTypes: ["violations"] });
    return violations
        .filter(({ impact }) => ["serious", "critical"].includes(impact))
        .map(({ id, nodes: [first] }) => [id, first.html, first.failureSummary]);
}"""
_SLOWEST = ("test_course.py", "test_publishing.py", "test_interruptions.py")


def pytest_collection_modifyitems(items):
    """The slowest files start first, so that no core waits for one of them at the end."""
    items.sort(key=lambda item: item.path.name not in _SLOWEST)
    # What collecting has made lives to the end, so the collector need not search it again.
    gc.freeze()


@pytest.fixture(autouse=True)
def _same_serials():
    with same_serials():
        yield


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        executable = installed_browser() or playwright.chromium.executable_path
        if not Path(executable).exists():
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop("No Chromium: install it, or run `playwright install chromium`.")
        yield playwright.chromium.launch(executable_path=executable, args=_QUIET_CHROMIUM)


@pytest.fixture(scope="session")
def warm_context(browser, host, tmp_path_factory):
    return WarmContext(browser, host(tmp_path_factory.mktemp("empty")))


@pytest.fixture
def new_page(browser, warm_context, request):
    """Opens tabs that fail the test on a script's error, or a request to another host.

    No two share their storage. A test that expects an error removes it from the page's
    `troubles`. The theme's search works only in a test that is marked `search`.
    """
    troubles, searches = [], request.node.get_closest_marker("search")

    def open_page(sets_clock=False, **options):
        options = {"viewport": {"width": 1300, "height": 900}} | options
        # A clock belongs to a context, and cannot be put back.
        if not (searches or sets_clock) and warm_context.can_lend(options):
            page = closing.enter_context(warm_context.lent(**options))
        else:
            context = closing.enter_context(browser.new_context(**options))
            if not searches:
                context.add_init_script(NO_SEARCH)
            page = context.new_page()
        page.troubles = []

        def on_request(request):
            if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:")):
                page.troubles.append(f"asked for {request.url}")

        page.on("request", on_request)
        page.on("pageerror", lambda error: page.troubles.append(str(error)))
        page.on("console", lambda line: line.type == "error" and page.troubles.append(line.text))
        troubles.append(page.troubles)
        return page

    with ExitStack() as closing:
        yield open_page
    assert [trouble for own in troubles for trouble in own] == []


@pytest.fixture
def page(new_page):
    return new_page()


class _QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def end_headers(self):
        # A test may build its site again, which changes no script or style sheet.
        self.send_header("Cache-Control", "max-age=3600" if "/assets/" in self.path else "no-store")
        super().end_headers()


@pytest.fixture(scope="session")
def host():
    """Serves a folder on loopback, and returns its address."""
    servers = []

    def serve(folder):
        handler = functools.partial(_QuietHandler, directory=str(folder))
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        servers.append(server)
        return f"http://127.0.0.1:{server.server_port}/"

    yield serve
    for server in servers:
        server.shutdown()


@pytest.fixture
def own_git(monkeypatch):
    """Neither this computer's git settings nor its mail server reach the test."""
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.delenv("PTSITE_SMTP", raising=False)


@pytest.fixture
def serious_findings():
    def findings(page):
        page.evaluate(Axe().axe_script)
        return page.evaluate(_SERIOUS_FINDINGS)

    return findings
