"""A real Dask scheduler and its workers, as processes on loopback, and tasks to give them."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


@contextmanager
def cluster(folder, workers):
    """Yields the address, the scheduler's process and the workers' processes."""
    processes, file = [], folder / "scheduler.json"
    environment = os.environ | {
        "PYTHONPATH": str(Path(__file__).parent.parent),
        "DASK_TEMPORARY_DIRECTORY": str(folder),
    }

    def start(*arguments):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *local]
        processes.append(subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", str(file))
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        for _ in range(workers):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        if workers:
            from distributed import Client

            with Client(address, set_as_default=False) as client:
                client.wait_for_workers(workers, timeout=120)
        yield address, processes[0], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def process_id():
    return os.getpid()


def total(numbers, pause=0):
    time.sleep(pause)
    return int(sum(numbers))


def hears_ctrl_c():
    return signal.getsignal(signal.SIGINT) != signal.SIG_IGN


def crash():
    os._exit(1)
