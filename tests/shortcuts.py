"""Work that every test would repeat, and that none is about.

Commands that tests start as processes take none of these.
"""

import os
from functools import partial

import jinja2
import segno

from ptsite import cores

# The search takes a second on every page to make its index, in a worker.
NO_SEARCH = "window.Worker = class extends EventTarget { postMessage() {} terminate() {} }"


def take_shortcuts():
    # The tests already use every core, and forking a process of their size is slow.
    cores.WORKERS = 1
    # No test cuts the power.
    os.fsync = lambda _: None
    jinja2.Environment.compile = _compiled_once
    jinja2.FileSystemLoader.list_templates = _without_icons
    # Any mask gives a valid code, and choosing the best takes longer than typesetting it.
    segno.make_qr = partial(segno.make_qr, mask=0)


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
