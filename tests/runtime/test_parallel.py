import os
import socket
import subprocess
import sys
import threading

import numpy as np
import pytest

from fsea import InputError, sweep
from fsea.runtime import parallel
from fsea.runtime.parallel import run_all
from tests.cluster import cluster, crash, hears_ctrl_c, process_id, total, wait_for
from tests.problems import ROOT, port

distributed = pytest.importorskip("distributed")


@pytest.mark.parametrize("workers", [1, 2])
def test_results_come_in_task_order(workers):
    tasks = [{"numbers": range(n), "pause": 0.05 * (n == 1)} for n in range(1, 6)]
    assert list(run_all(total, tasks, workers)) == [0, 1, 3, 6, 10]


def test_ctrl_c_is_left_to_this_process():
    assert list(run_all(hears_ctrl_c, [{}, {}], workers=2)) == [False, False]
    assert list(run_all(hears_ctrl_c, [{}, {}], workers=1)) == [True, True]


def test_a_local_worker_that_dies_is_a_clear_error():
    with pytest.raises(InputError, match="a worker died"):
        list(run_all(crash, [{}, {}], workers=2))


def test_a_sweep_survives_the_loss_of_a_worker_and_then_the_scheduler_is_missed(tmp_path):
    problem = port("a", containers=40)
    options = {"values": range(8), "iterations": 2000}
    here = sweep(problem, "buffer", workers=1, **options)

    with cluster(tmp_path, workers=2) as (address, scheduler, workers):
        held = []

        def kill_a_busy_worker():
            with distributed.Client(address, set_as_default=False) as client:

                def busy():
                    held[:] = [name for name, tasks in client.processing().items() if tasks]
                    return len(held) == 2

                wait_for(busy)
                workers[0].kill()

        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        there = sweep(problem, "buffer", scheduler=address, **options)
        killer.join()
        assert len(held) == 2 and workers[0].wait() != 0
        assert there.rows() == here.rows()
        for value, solution in here.solutions.items():
            assert there.solutions[value].schedule.routes == solution.schedule.routes
            assert there.solutions[value].certificate == solution.certificate

        # With one thread left in the cluster, tasks still run there.
        assert list(run_all(process_id, [{}], scheduler=address)) == [workers[1].pid]
        assert workers[1].pid != os.getpid()
        with pytest.raises(TypeError, match="not iterable"):
            list(run_all(total, [{"numbers": 3}], scheduler=address))

        tasks = [{"numbers": np.ones(1000), "pause": 0.2}] * 50
        results = run_all(total, tasks, scheduler=address)
        assert next(results) == 1000
        scheduler.kill()
        with pytest.raises(InputError, match="lost a task"):
            list(results)


def test_a_scheduler_without_workers_is_a_clear_error(tmp_path, monkeypatch):
    def close_badly(client, close=distributed.Client.close):
        if client.status == "running":
            close(client)
            raise RuntimeError("this must not hide the cause")

    monkeypatch.setattr(distributed.Client, "close", close_badly)
    monkeypatch.setattr(parallel, "PATIENCE", 2)
    with cluster(tmp_path, workers=0) as (address, *_), pytest.raises(InputError, match="no work"):
        list(run_all(process_id, [{}], scheduler=address))


def test_an_address_with_no_scheduler_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(parallel, "PATIENCE", 0.2)
    with socket.socket() as reserved, pytest.raises(InputError, match="cannot reach"):
        reserved.bind(("127.0.0.1", 0))
        list(run_all(process_id, [{}], scheduler=f"127.0.0.1:{reserved.getsockname()[1]}"))


def test_a_lost_scheduler_is_one_line_on_the_command_line(tmp_path):
    with cluster(tmp_path, workers=1) as (address, scheduler, _):
        command = [sys.executable, "-m", "fsea", "sweep", ROOT / "instances" / "port_a.yaml"]
        command += ["--over", "slack", "--values", "0:59940:60", "--scheduler", address]
        sweeping = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        with distributed.Client(address, set_as_default=False) as client:
            wait_for(lambda: any(client.processing().values()))
        scheduler.kill()
        _, said = sweeping.communicate(timeout=120)
    assert sweeping.returncode == 2 and "Traceback" not in said, said
    assert said.splitlines()[-1].startswith("fsea: error: the Dask cluster")
