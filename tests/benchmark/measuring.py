"""Timing commands and pages. Peak memory is read as Linux reports it."""

import functools
import gzip
import http.server
import os
import statistics
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from typing import NamedTuple

from playwright.sync_api import sync_playwright

from tests.get_browser import installed_browser

PTSITE = [sys.executable, "-m", "ptsite"]
RUNS = 5
os.environ["NO_MKDOCS_2_WARNING"] = "1"

# A child's peak memory starts from its parent's, so commands are run by a small process.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
if done.returncode:
    sys.exit(done.stderr)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(command, cwd=None, runs=RUNS):
    """Of the median run."""
    whole = [sys.executable, "-c", _MEASURE, *map(str, command)]
    return statistics.median_low(
        Cost(*map(float, subprocess.check_output(whole, cwd=cwd).split())) for _ in range(runs)
    )


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def megabytes_of(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


@contextmanager
def visiting(site):
    """A browser, the site's address, and the paths that were asked for."""
    asked = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.path)

    server = http.server.ThreadingHTTPServer(
        ("127.0.0.1", 0), functools.partial(Handler, directory=site)
    )
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=installed_browser(), args=["--disable-background-networking"]
        )
        yield browser, f"http://127.0.0.1:{server.server_port}/", asked
    server.shutdown()


def compressed_kilobytes(site, paths):
    files = (site / (path + "index.html" * path.endswith("/")).lstrip("/") for path in paths)
    return sum(len(gzip.compress(file.read_bytes())) for file in files if file.exists()) / 1000
