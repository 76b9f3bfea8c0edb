"""The suite's own promises, tried on a small suite that is started in the background and fails."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil

from tests.cluster import wait_for

FAILING = """
import signal, subprocess, sys
from pathlib import Path

def test_a_child_hears_ctrl_c():
    code = "import signal, sys; sys.exit(signal.getsignal(signal.SIGINT) == signal.SIG_IGN)"
    subprocess.run([sys.executable, "-c", code], check=True)

def test_fails_with_an_orphan_running():
    subprocess.run("sleep 600 >/dev/null 2>&1 & echo $! >orphan", shell=True)
    raise AssertionError
"""


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_signals_are_heard_and_a_failed_test_leaves_no_process(tmp_path):
    shutil.copy(Path(__file__).with_name("conftest.py"), tmp_path)
    (tmp_path / "test_failing.py").write_text(FAILING)
    suite = subprocess.run(
        [sys.executable, "-m", "pytest", "-q"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
    )
    assert "FAILED test_failing.py::test_fails" in suite.stdout
    assert "1 failed, 1 passed" in suite.stdout
    wait_for(lambda: has_ended(int((tmp_path / "orphan").read_text())))
