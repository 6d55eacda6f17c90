"""Sweeps under faults. Every scheduler and worker is started here, on the loopback address."""

import multiprocessing
import os
from contextlib import ExitStack

import pytest

from numeric import InputError, write_reference
from numeric.reference.computing import computed
from numeric.running import cluster

POINT = {"quantity": "transferred", "supply": "1", "demand": "1", "threshold": "1"}
NODE = """
import asyncio, sys
sys.modules.update(dict.fromkeys(lacks))
import dask, distributed
dask.config.set({"distributed.scheduler.allowed-failures": 0})

async def main():
    here = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    if role == "scheduler":
        node = distributed.Scheduler(port=0, **here)
    else:
        node = distributed.Worker(address, nthreads=threads, **here)
    async with node:
        pipe.send(node.address)
        await asyncio.wait_for(node.finished(), 120)

asyncio.run(main())
"""


class Deadly(dict):
    """A point that ends the process that looks at its inputs."""

    def __reduce__(self):
        return eval, (f"type('Deadly', (dict,), {{'get': lambda *_: __import__('os')._exit(1)}})({dict(self)})",)


@pytest.fixture
def start():
    """Importing Dask takes longer than any of these tests, so the nodes are forked from a process that has it."""
    context = multiprocessing.get_context("forkserver" if os.name == "posix" else "spawn")
    context.set_forkserver_preload(["distributed", "distributed.http.routes", "pytest"])
    with ExitStack() as stack:

        def node(role, address="", lacks=(), threads=1):
            ours, theirs = context.Pipe()
            given = {"role": role, "address": address, "lacks": lacks, "threads": threads, "pipe": theirs}
            process = context.Process(target=exec, args=(NODE, given))
            process.start()
            theirs.close()
            stack.callback(process.join)
            stack.callback(process.kill)
            return process, ours.recv()

        yield node


def test_the_loss_of_the_last_worker_or_the_scheduler_stops_a_sweep_with_its_journal(start, grid, monkeypatch):
    monkeypatch.setattr(cluster, "NO_WORKER_SECONDS", 1)
    output, (scheduler, address) = grid.with_name("out.csv"), start("scheduler")
    worker, _ = start("worker", address)
    with pytest.raises(InputError, match=r"no worker for 1 s.*resumes"):
        write_reference(output, grid, scheduler=address, progress=lambda done, _: done == 25 and worker.kill())
    start("worker", address)
    with pytest.raises(InputError, match=r"the cluster failed.*resumes"):
        write_reference(output, grid, scheduler=address, progress=lambda done, _: done > 70 and scheduler.kill())
    assert not output.exists()
    sweep = write_reference(output, grid, workers=1)
    assert sweep.resumed > 70 and not sweep.failed


def test_a_point_that_kills_its_worker_fails_alone(start):
    _, address = start("scheduler")
    for _ in range(3):  # One dies of the chunk, and one of the point on its own.
        start("worker", address)
    tasks = [(POINT, 3), (Deadly(POINT), 3), (POINT, 3)]
    for where in ({"scheduler": address}, {"workers": 1}):
        found = [record["value"] or record["error"] for record in computed(tasks, 3, **where)]
        assert found == ["0.500", "its process died", "0.500"]


@pytest.mark.parametrize("who", ["scheduler", "workers"])
def test_a_node_that_cannot_import_us_is_named(start, grid, who):
    _, address = start("scheduler", lacks=["numeric"] if who == "scheduler" else [])
    if who == "workers":
        start("worker", address, lacks=["numeric"])
    with pytest.raises(InputError, match=f"the cluster's {who} must be able to import rbc-audit"):
        write_reference(grid.with_name("out.csv"), grid, scheduler=address)


def test_a_cluster_and_any_number_of_workers_write_the_same_bytes(start, axes, tmp_path):
    write_reference(tmp_path / "one.json", axes, workers=1)
    write_reference(tmp_path / "two.json", axes, workers=2)
    _, address = start("scheduler")
    for _ in range(2):
        start("worker", address, threads=2)
    write_reference(tmp_path / "dask.json", axes, scheduler=address)
    assert len({(tmp_path / f"{name}.json").read_bytes() for name in ("one", "two", "dask")}) == 1
