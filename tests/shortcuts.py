"""Work that every test would repeat, and that none is about.

Commands that tests start as processes take none of these.
"""

import hashlib
import json
import os
import random
from contextlib import contextmanager
from functools import cache, lru_cache, partial
from unittest.mock import patch

import chardet
import jinja2
import segno
import yaml

from ptsite import parallel
from ptsite.render.pdf.typeset import Typesetter
from ptsite.seal.keys import spelt
from ptsite.workflow.issuing import certificates

# The search takes a second on every page to make its index, in a worker.
NO_SEARCH = "window.Worker = class extends EventTarget { postMessage() {} terminate() {} }"


def take_shortcuts():
    # The tests already use every core, and forking a process of their size is slow.
    parallel.WORKERS = 1
    # No test cuts the power.
    os.fsync = lambda _: None
    jinja2.Environment.compile = _compiled_once
    jinja2.FileSystemLoader.list_templates = _without_icons
    # Any mask gives a valid code, and choosing the best takes longer than typesetting it.
    segno.make_qr = cache(partial(segno.make_qr, mask=0))
    # Hundreds of tests have the same provider, and issue the same round.
    chardet.detect, yaml.compose = cache(chardet.detect), lru_cache(256)(yaml.compose)
    Typesetter._part = _typeset_once


@contextmanager
def same_serials():
    """Each test draws the same serials, so that its certificates need not be typeset again."""
    draw = random.Random(0)
    with patch.object(certificates, "new_serial", lambda: spelt(draw.randbytes(16))):
        yield


typeset_afresh, _typeset = Typesetter._part, {}


def _typeset_once(press, template, document):
    if press.logo or press.fonts.exists() or press._pictures:
        return typeset_afresh(press, template, document)
    key = template, hashlib.sha256(json.dumps(document).encode()).digest()
    if key not in _typeset:
        _typeset[key] = typeset_afresh(press, template, document)
    return _typeset[key]


_compile, _compiled = jinja2.Environment.compile, {}


def _compiled_once(environment, source, *arguments, **options):
    """Each build has new environments, but none compiles a file or a lesson in two ways."""
    key = (type(environment), source, *arguments, *options.items())
    if key not in _compiled:
        _compiled[key] = _compile(environment, source, *arguments, **options)
    return _compiled[key]


def _without_icons(loader):
    """Material has ten thousand of them, in a hidden folder that MkDocs lists and then ignores."""
    names = set()
    for folder in loader.searchpath:
        for top, folders, files in os.walk(folder, followlinks=loader.followlinks):
            folders[:] = set(folders) - {".icons"}
            names.update(os.path.relpath(f"{top}/{name}", folder) for name in files)
    return sorted(name.replace(os.sep, "/") for name in names)


class WarmContext:
    """A browser context that tests take in turn, since a new one must compile Plotly anew.

    A tab at `address` keeps the process alive that all tabs of its host share.
    """

    def __init__(self, browser, address):
        self._context, self._is_lent = browser.new_context(), False
        self._context.add_init_script(NO_SEARCH)
        self._keeper = self._context.new_page()
        self._keeper.goto(address)
        self._origins = set()
        self._context.on("request", self._note_origin)

    def _note_origin(self, request):
        if request.url.startswith("http") and request.is_navigation_request():
            self._origins.add("/".join(request.url.split("/")[:3]))

    def can_lend(self, options):
        return not self._is_lent and options.keys() <= {"viewport", "color_scheme"}

    @contextmanager
    def lent(self, viewport, color_scheme=None):
        self._is_lent, page = True, self._context.new_page()
        page.set_viewport_size(viewport)
        page.emulate_media(color_scheme=color_scheme)
        yield page
        for tab in self._context.pages:
            if tab is not self._keeper:
                tab.close()
        self._context.clear_cookies()
        tools = self._context.new_cdp_session(self._keeper)
        while self._origins:
            asked = {"origin": self._origins.pop(), "storageTypes": "local_storage,indexeddb"}
            tools.send("Storage.clearDataForOrigin", asked)
        tools.detach()
        self._is_lent = False
