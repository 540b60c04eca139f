"""A `concurrent.futures.Executor` of the user's as the back end."""

import gc
import os
import pickle
import random
import signal
import sys
import threading
import time
import weakref
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from itertools import count

import psutil
import pytest
from distributed import Client, LocalCluster
from jobs import TIMEOUT, generation_of, started, wait_for
from support import onemax_toolbox, timeless

from evocom.algorithms import Genetic, Islands, detect, resume
from evocom.framework import InputError, Notice, Run, evolve
from evocom.framework.errors import WorkerLost
from evocom.framework.executors import futures_worker

GA = Genetic(population=100)
CONTEXT_BYTES = 10**6


def dask_cluster(workers=2, **options):
    return LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, **options)


@pytest.fixture(scope="module")
def client():
    with dask_cluster() as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        yield request.getfixturevalue("client").get_executor()
    else:
        with {"threads": ThreadPoolExecutor, "processes": ProcessPoolExecutor}[request.param](2) as pool:
            yield pool


class Counting(Executor):
    """Passes tasks on, and counts those that are large enough to hold the context of `large_toolbox`."""

    def __init__(self, submit):
        self._submit = submit
        self.tasks = 0
        self.contexts = 0

    def submit(self, function, *arguments):
        self.tasks += 1
        self.contexts += len(pickle.dumps(arguments)) > CONTEXT_BYTES
        return self._submit(function, *arguments)


class Stalled(Executor):
    """An executor that has no workers."""

    def submit(self, function, *arguments):
        return Future()


def large_toolbox():
    data = bytes(CONTEXT_BYTES)
    return onemax_toolbox(lambda bits: (sum(bits) + data[0],))


def population_of(toolbox, backend, strategy=GA, generations=5, **options):
    return evolve(strategy, toolbox, seed=1, generations=generations, backend=backend, **options).population


@pytest.mark.parametrize("strategy", [GA, Islands(Genetic(population=10), islands=3, interval=1)])
def test_an_executor_gives_the_serial_result_and_stays_open(executor, strategy):
    assert population_of(onemax_toolbox(), executor, strategy) == population_of(onemax_toolbox(), "serial", strategy)
    assert executor.submit(abs, -1).result() == 1


def test_detect_and_resume_take_an_executor(executor, tmp_path):
    expected = detect("lesmis", "pcacd", seed=1, generations=4, backend="serial")
    detect("lesmis", "pcacd", seed=1, generations=2, backend=executor, checkpoint=tmp_path / "run")
    resumed = resume(tmp_path / "run", generations=4, backend=executor)
    assert timeless(resumed.to_dict()) == timeless(expected.to_dict())


def test_the_work_is_done_by_the_executor(executor):
    caller = (os.getpid(), threading.get_ident())
    toolbox = onemax_toolbox(lambda bits: (float((os.getpid(), threading.get_ident()) != caller),))
    assert evolve(GA, toolbox, generations=0, backend=executor).logbook[0]["mean"] == 1


@pytest.mark.parametrize("executor", ["processes", "dask"], indirect=True)
def test_the_context_is_not_sent_with_each_task(executor):
    counting = Counting(executor.submit)
    population_of(large_toolbox(), counting, generations=30)
    assert counting.tasks >= 150
    assert 1 <= counting.contexts <= 8  # For two workers. A copy can reach a worker that already has one.


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_workers_that_take_turns_get_about_one_copy_each(workers):
    with ExitStack() as stack:
        pools = [stack.enter_context(ProcessPoolExecutor(1)) for _ in range(workers)]
        turns = count()
        counting = Counting(lambda *call: pools[next(turns) % workers].submit(*call))
        assert population_of(large_toolbox(), counting, generations=20) == population_of(
            large_toolbox(), "serial", generations=20
        )
    assert workers <= counting.contexts <= 4 * workers - 3


def test_a_worker_that_never_gets_a_retry_still_gets_the_context():
    """Each generation has two tasks. The second goes to the second worker, and all retries go to the first."""
    islands = Islands(Genetic(population=4), islands=2)
    submitted = []
    with ProcessPoolExecutor(1) as first, ProcessPoolExecutor(1) as second:

        def submit(*call):
            submitted.append(call)
            return (second if len(submitted) == 2 else first).submit(*call)

        counting = Counting(submit)
        population_of(large_toolbox(), counting, islands, generations=40, callbacks=[lambda run: submitted.clear()])
    assert counting.contexts <= 8


def test_a_worker_that_replaces_another_gets_the_context():
    with ExitStack() as stack:
        pools = [stack.enter_context(ProcessPoolExecutor(1))]
        counting = Counting(lambda *call: pools[-1].submit(*call))

        def replace_the_worker(run):
            pools.append(stack.enter_context(ProcessPoolExecutor(1)))

        population = population_of(large_toolbox(), counting, generations=3, callbacks=[replace_the_worker])
    assert population == population_of(large_toolbox(), "serial", generations=3)
    assert counting.contexts == 4


def test_two_runs_share_an_executor_without_sending_their_contexts_again():
    with ProcessPoolExecutor(1) as pool:
        counting = Counting(pool.submit)
        runs = [Run(GA, large_toolbox(), seed=seed, generations=4, backend=counting) for seed in (1, 2)]
        for _ in range(5):
            for run in runs:
                run.step()
    for seed, run in enumerate(runs, 1):
        assert run.outcome().population == evolve(GA, large_toolbox(), seed=seed, generations=4).population
    assert counting.contexts == 2


TOOLBOX_COPIES = weakref.WeakSet()


class Tracked:
    """A toolbox function whose unpickled copies are in `TOOLBOX_COPIES` for as long as they exist."""

    def __call__(self, bits):
        return (sum(bits),)

    def __getstate__(self):
        return True

    def __setstate__(self, state):
        TOOLBOX_COPIES.add(self)


def test_a_worker_frees_the_context_of_an_ended_run_and_an_idle_context(monkeypatch):
    def copies():
        gc.collect()
        return len(TOOLBOX_COPIES)

    with ThreadPoolExecutor(1) as pool:
        worker_in_this_process = Counting(pool.submit)
        for _ in range(3):
            population_of(onemax_toolbox(Tracked()), worker_in_this_process, generations=0)
            assert copies() == 1
        monkeypatch.setattr(futures_worker, "_IDLE_SECONDS", 0.2)
        population_of(onemax_toolbox(Tracked()), worker_in_this_process, generations=0)
        wait_for(lambda: copies() == 0, seconds=60)


def test_only_threads_take_a_toolbox_that_cannot_be_pickled():
    lock = threading.Lock()
    toolbox = onemax_toolbox(lambda bits: (sum(bits) + lock.locked(),))
    with ThreadPoolExecutor(2) as pool:
        assert population_of(toolbox, pool) == population_of(toolbox, "serial")
    with pytest.raises(InputError, match="cannot be sent"):
        population_of(toolbox, Stalled())


def test_an_error_in_the_objective_is_raised_as_it_is(executor):
    with pytest.raises(ZeroDivisionError):
        population_of(onemax_toolbox(lambda bits: 1 / 0), executor)


def test_the_time_limit_stops_the_workers_within_a_task(executor, tmp_path):
    def slow(bits, rng):
        with open(tmp_path / "calls", "a") as calls:
            calls.write(".")
        time.sleep(0.5)
        return (sum(bits),)

    outcome = evolve(Islands(GA, islands=2), onemax_toolbox(slow), time_limit=1, backend=executor)
    executor.submit(abs, 0).result()  # This waits until a worker is free again.
    assert outcome.stopped_by == "time_limit"
    assert len((tmp_path / "calls").read_text()) < 20  # Each of the two tasks has 100 evaluations.


def test_the_time_limit_holds_if_no_worker_answers():
    outcome = evolve(GA, onemax_toolbox(), time_limit=0.1, backend=Stalled())
    assert (outcome.stopped_by, outcome.evaluations) == ("time_limit", 1)


def test_the_time_limit_holds_if_the_threads_are_busy_with_other_work():
    release = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        other_work = pool.submit(release.wait, TIMEOUT)
        outcome = evolve(GA, onemax_toolbox(), time_limit=0.1, backend=pool)
        assert (outcome.stopped_by, other_work.done()) == ("time_limit", False)
        release.set()


def test_an_interrupt_does_not_wait_for_the_workers():
    run = Run(GA, onemax_toolbox(), backend=Stalled())
    threading.Timer(0.1, run.interrupt).start()
    assert run.finish().stopped_by == "interrupt"


CTRL_C = """
import os, signal
from concurrent.futures import ProcessPoolExecutor
from evocom.algorithms import detect
os.setsid()
signal.signal(signal.SIGINT, signal.default_int_handler)
with ProcessPoolExecutor(2) as pool:
    print(detect("karate", "sga", generations=10**6, backend=pool, checkpoint="run", checkpoint_every=0).stopped_by)
"""


def test_ctrl_c_that_also_reaches_the_workers_gives_a_result(tmp_path):
    with started([sys.executable, "-c", CTRL_C], tmp_path) as process:
        wait_for(lambda: generation_of(tmp_path / "run") >= 2)
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=TIMEOUT)
    assert (process.returncode, out) == (0, "interrupt\n"), err


def assert_ends_with_a_checkpoint(backend, sabotage, path, toolbox=None):
    assert_fails_after_saving(backend, sabotage, path, toolbox)
    assert_resumes_to_the_unbroken_result(path)


def assert_fails_after_saving(backend, sabotage, path, toolbox=None):
    """Call `sabotage` after generation 2."""

    def callback(run):
        if len(run.logbook) == 3:
            sabotage()

    with pytest.raises(WorkerLost, match=r"The executor .* checkpoint, of generation 2, is in"):
        population_of(toolbox or onemax_toolbox(), backend, callbacks=[callback], checkpoint=path)


def assert_resumes_to_the_unbroken_result(path):
    assert population_of(onemax_toolbox(), "serial", resume=path) == population_of(onemax_toolbox(), "serial")


def test_a_background_thread_of_a_worker_does_not_disturb_the_seed():
    def evaluate_while_another_thread_draws(bits):
        thread = threading.Thread(target=random.sample, args=(range(100), 10))
        thread.start()
        thread.join()
        return (sum(bits),)

    with ProcessPoolExecutor(1) as pool:
        population = population_of(onemax_toolbox(evaluate_while_another_thread_draws), pool)
    assert [sum(bits) for bits in population] == [sum(bits) for bits in population_of(onemax_toolbox(), "serial")]


def toolbox_that_kills_its_worker(trigger):
    return onemax_toolbox(lambda bits: os._exit(3) if trigger.exists() else (sum(bits),))


def test_an_executor_that_is_shut_down_ends_the_run_with_a_checkpoint(executor, tmp_path):
    assert_ends_with_a_checkpoint(executor, executor.shutdown, tmp_path / "run")


def test_cancelled_tasks_end_the_run_with_a_checkpoint(tmp_path):
    pool = ThreadPoolExecutor(1)

    def cancel_when_tasks_are_queued():
        time.sleep(0.5)
        pool.shutdown(wait=False, cancel_futures=True)

    assert_ends_with_a_checkpoint(pool, lambda: pool.submit(cancel_when_tasks_are_queued), tmp_path / "run")


def test_a_broken_process_pool_ends_the_run_with_a_checkpoint(tmp_path):
    trigger = tmp_path / "die"
    with ProcessPoolExecutor(2) as pool:
        assert_ends_with_a_checkpoint(pool, trigger.touch, tmp_path / "run", toolbox_that_kills_its_worker(trigger))


def test_a_run_survives_a_dask_worker_that_is_killed_once(client):
    def kill_a_worker(run):
        if len(run.logbook) == 3:
            os.kill(next(iter(client.run(os.getpid).values())), signal.SIGKILL)

    population = population_of(onemax_toolbox(), client.get_executor(), callbacks=[kill_a_worker])
    assert population == population_of(onemax_toolbox(), "serial")


def test_a_task_that_dask_gives_up_ends_the_run_with_a_checkpoint(tmp_path):
    trigger = tmp_path / "die"
    toolbox = toolbox_that_kills_its_worker(trigger)
    with dask_cluster(1, scheduler_kwargs={"allowed_failures": 0}) as cluster, Client(cluster) as client:
        assert_fails_after_saving(client.get_executor(), trigger.touch, tmp_path / "run", toolbox)
    assert_resumes_to_the_unbroken_result(tmp_path / "run")


@pytest.mark.parametrize("part", ["client", "cluster"])
def test_closing_dask_during_a_generation_ends_the_run_with_a_checkpoint(part, tmp_path):
    with dask_cluster(1) as cluster, Client(cluster, timeout=5) as client:

        def close_when_tasks_are_queued():
            cluster.scale(0)
            wait_for(lambda: not client.nthreads())
            threading.Timer(1, (client if part == "client" else cluster).close).start()

        assert_fails_after_saving(client.get_executor(), close_when_tasks_are_queued, tmp_path / "run")
    assert_resumes_to_the_unbroken_result(tmp_path / "run")


def test_the_dask_cluster_listens_on_loopback_only(client):
    client.wait_for_workers(2)
    processes = [psutil.Process(pid) for pid in (os.getpid(), *client.run(os.getpid).values())]
    sockets = [socket for process in processes for socket in process.net_connections()]
    assert {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_a_dask_client_is_refused_with_advice(client):
    with pytest.raises(InputError, match=r"pass client.get_executor\(\)"):
        detect("karate", backend=client)


def test_a_number_of_workers_is_reported_as_unused():
    with ThreadPoolExecutor(2) as pool, pytest.warns(Notice, match="workers=4 is not used"):
        evolve(GA, onemax_toolbox(), generations=0, backend=pool, workers=4)
