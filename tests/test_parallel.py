"""Other tests work on one core, so these start a process that has two."""

import subprocess
import sys

import pytest

from tests.providers import add_round, build, files_of, link_keys, write_provider
from tests.unsealing import opened_by

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

ON_TWO = "from ptsite import parallel; parallel.WORKERS = 2\n"


def printed(program, folder=None):
    command = [sys.executable, "-c", ON_TWO + program]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def test_pieces_keep_their_order_and_are_done_again_if_a_worker_is_killed():
    program = """
import os
parent = os.getpid()
print(list(parallel.in_processes(lambda n: (n * n, os.getpid() != parent), range(3))))
print(list(parallel.in_processes(lambda n: n if os.getpid() == parent else os._exit(1), range(3))))
print(list(parallel.in_threads(abs, range(-3, 2))))
"""
    assert printed(program).splitlines() == [
        "[(0, True), (1, True), (4, True)]",
        "[0, 1, 2]",
        "[3, 2, 1, 0, 1]",
    ]


def test_two_cores_build_what_one_does(tmp_path):
    write_provider(tmp_path)
    for name, visibility in (("r1", "public"), ("r2", "participants")):
        add_round(tmp_path, name, visibility=visibility, scheme="S")
    printed("from ptsite.cli import main; main(['build', '--no-cache', '-d', 'two'])", tmp_path)
    one, two = build(tmp_path), tmp_path / "two"
    assert files_of(one).keys() == files_of(two).keys()
    assert files_of(one / "rounds") == files_of(two / "rounds")
    key = link_keys(tmp_path)["alpha"]
    assert opened_by(one, key) == opened_by(two, key) != {}
