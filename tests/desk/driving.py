"""A desk in a process or a thread, and what a coordinator does on its pages."""

import re
import subprocess
import sys
import threading
from contextlib import contextmanager

from playwright.sync_api import expect
from werkzeug.serving import WSGIRequestHandler, make_server

from ptsite.desk.app import create_app, listening
from ptsite.desk.state import Desk

PATIENCE = 30_000


@contextmanager
def desk_process(folder, port=0):
    """Yields the address that the command prints."""
    command = [sys.executable, "-m", "ptsite", "desk", "--port", str(port), "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.kill()


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


@contextmanager
def desk_thread(project, port=0):
    """Yields the desk itself, which starts at once and can be looked into."""
    with listening(port) as listener:
        desk = Desk(project, project / "mkdocs.yml", listener.getsockname()[1])
        server = make_server(
            "127.0.0.1", desk.guards.port, create_app(desk), True, 1, _Quiet, fd=listener.fileno()
        )
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield desk
        finally:
            server.shutdown()
            server.server_close()


def fill(page, fields):
    for label, text in fields.items():
        field = page.get_by_label(label, exact=True).locator("visible=true").first
        if field.evaluate("field => field.matches('select')"):
            field.select_option(label=text)
        else:
            field.fill(text)


def paste(field, text):
    field.focus()
    field.evaluate(
        """(field, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const how = { clipboardData, bubbles: true, cancelable: true };
            field.dispatchEvent(new ClipboardEvent("paste", how));
        }""",
        text,
    )


def press(page, label, asks=False):
    page.get_by_role("button", name=label, exact=True).first.click()
    if asks:
        page.get_by_role("dialog").get_by_role("button", name=label).click()


def do(page, label, said, asks=False):
    """Presses a button, and waits for the screen that says what was done."""
    page.evaluate("document.querySelector('[data-done]')?.remove()")
    press(page, label, asks)
    ended = page.locator("[data-done], .desk-fault, [data-more] > *").first
    expect(ended).to_contain_text(said, timeout=PATIENCE)
    page.wait_for_load_state()


def go(page, label):
    page.get_by_role("link", name=label).first.click()
    page.wait_for_load_state()


def next_step(page, label):
    page.locator(".desk-round__next, .desk-cards").get_by_text(label, exact=True).first.click()
