import io
import os
import subprocess
import sys

import pytest

from ptsite import progress
from ptsite.parallel import in_processes, in_threads


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "after", "is_shown"),
    [(Terminal, 0, True), (Terminal, 600, False), (io.StringIO, 0, False)],
)
def test_progress_is_shown_only_on_a_terminal_after_a_while(monkeypatch, stream, after, is_shown):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(progress, "_AFTER_SECONDS", after)
    assert list(progress.shown("abc", "Counting", 3)) == ["a", "b", "c"]
    assert ("Counting" in sys.stderr.getvalue()) == is_shown


@pytest.mark.parametrize("shared_out", [in_threads, in_processes])
def test_pieces_come_back_in_order_and_a_failure_is_raised(shared_out):
    assert list(shared_out(lambda n: n * n, range(7))) == [0, 1, 4, 9, 16, 25, 36]
    with pytest.raises(FileNotFoundError):
        list(shared_out(os.stat, [".", "no such file", "."]))


WITH_WORKERS = """
import os, signal, time
from ptsite import parallel
parallel.WORKERS, parent = 2, os.getpid()
def work(n):
    if n == 1 and os.getpid() != parent:
        os.kill({victim}, signal.SIGKILL)
        time.sleep(600)
    return n
print(list(parallel.in_processes(work, range(4))))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has workers")
@pytest.mark.parametrize(("victim", "printed"), [("os.getpid()", "[0, 1, 2, 3]\n"), ("parent", "")])
def test_a_killed_worker_is_made_up_for_and_none_outlives_its_parent(victim, printed):
    # The output ends only when every process that holds it has ended.
    command = [sys.executable, "-c", WITH_WORKERS.format(victim=victim)]
    assert subprocess.run(command, capture_output=True, text=True, timeout=120).stdout == printed
