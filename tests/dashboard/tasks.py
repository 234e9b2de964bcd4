"""Tasks for the job tests. A worker imports them by name."""

import os
import time

from solver import InputError


def process_id(tag, *, on_progress, should_stop):
    print("a library's chatter")
    return os.getpid()


def until_stopped(*, on_progress, should_stop):
    on_progress("first")
    while not should_stop():
        time.sleep(0.01)
    return "best so far"


def deaf(*, on_progress, should_stop):
    on_progress("first")
    time.sleep(600)


def refuse(*, on_progress, should_stop):
    raise InputError("Vessel 1: too long.")


def die_once(flag, *, on_progress, should_stop):
    if not flag.exists():
        flag.touch()
        os._exit(1)
    return "second try"
