"""Work that every test would repeat, and that none is about.

Commands that tests start as processes take none of these.
"""

import os

import jinja2

from ptsite import cores

# The search takes a second on every page to make its index, in a worker.
NO_SEARCH = "window.Worker = class extends EventTarget { postMessage() {} terminate() {} }"


class _CompiledTemplates(jinja2.BytecodeCache):
    """Jinja itself passes over an entry whose source has changed."""

    def __init__(self):
        self.kept = {}

    def load_bytecode(self, bucket):
        if bucket.key in self.kept:
            bucket.bytecode_from_string(self.kept[bucket.key])

    def dump_bytecode(self, bucket):
        self.kept[bucket.key] = bucket.bytecode_to_string()


def take_shortcuts():
    # The tests already use every core, and forking a process of their size is slow.
    cores.WORKERS = 1
    # No test cuts the power.
    os.fsync = lambda _: None
    compiled, start = _CompiledTemplates(), jinja2.Environment.__init__

    def with_compiled_templates(environment, *arguments, **options):
        start(environment, *arguments, **options | {"bytecode_cache": compiled})

    jinja2.Environment.__init__ = with_compiled_templates
    jinja2.FileSystemLoader.list_templates = _without_icons


def _without_icons(loader):
    """Material has ten thousand of them, in a hidden folder that MkDocs lists and then ignores."""
    names = set()
    for folder in loader.searchpath:
        for top, folders, files in os.walk(folder, followlinks=loader.followlinks):
            folders[:] = set(folders) - {".icons"}
            names.update(os.path.relpath(f"{top}/{name}", folder) for name in files)
    return sorted(name.replace(os.sep, "/") for name in names)
