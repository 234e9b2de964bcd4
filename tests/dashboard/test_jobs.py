import time

import pytest

from dashboard.jobs import runner as runner_module
from dashboard.jobs.pool import Pool, Worker
from dashboard.jobs.runner import Runner
from dashboard.jobs.task import Task
from tests.dashboard import tasks


@pytest.fixture(scope="module")
def runner():
    pool = Pool(warm=1)
    yield Runner(pool)
    pool.close()


def finished(job):
    assert job.wait(120)
    return job


def started(job):
    while job.value is None and not job.done:
        time.sleep(0.01)
    return job


def test_a_long_job_shows_progress_blocks_nobody_and_keeps_its_best_when_stopped(runner):
    long = started(runner.submit(Task(tasks.until_stopped)))
    assert finished(runner.submit(Task(tasks.process_id, "other"))).value
    assert (long.value, long.done) == ("first", False)
    long.stop()
    assert finished(long).value == "best so far"

    again = runner.submit(Task(tasks.until_stopped))
    assert not again.done, "a stopped search must not be served from the cache"
    again.stop()
    finished(again)


def test_workers_are_reused_and_results_cached(runner):
    first = finished(runner.submit(Task(tasks.process_id, "a")))
    assert finished(runner.submit(Task(tasks.process_id, "b"))).value == first.value
    cached = runner.submit(Task(tasks.process_id, "a"))
    assert (cached.done, cached.value) == (True, first.value)


def test_bad_input_comes_back_as_sentences(runner):
    assert finished(runner.submit(Task(tasks.refuse))).problems == ("Vessel 1: too long.",)


def test_a_dead_worker_is_replaced(runner, tmp_path):
    job = finished(runner.submit(Task(tasks.die_once, tmp_path / "died")))
    assert (job.value, job.problems) == ("second try", ())


def test_stop_ends_a_task_that_does_not_listen(runner, monkeypatch):
    monkeypatch.setattr(runner_module, "STOP_GRACE_S", 0)
    job = started(runner.submit(Task(tasks.deaf)))
    job.stop()
    assert (finished(job).value, job.problems) == ("first", ())


def test_a_busy_worker_ends_when_its_server_is_gone():
    worker = Worker()
    worker.send(Task(tasks.deaf))
    assert worker.receive() == ("progress", "first")
    worker.process.stdin.close()
    assert worker.process.wait(120) == 0
    worker.close()
