"""Work done in other processes, none of which outlives its caller or can make it wait for ever.

The standard pools share one pipe among their workers, and hang if one is killed while it writes. Here each has its own.
"""

import os
import signal
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice
from multiprocessing import Pipe, Process, parent_process
from multiprocessing.connection import Connection, wait
from threading import Thread
from traceback import format_exc
from typing import Generic, TypeVar, cast

from profilegen.errors import DesignError

Job = TypeVar("Job")
Done = TypeVar("Done")

_LOOKAHEAD = 16
"""Batches for each worker that may be done ahead of a slow one. It bounds the results that wait in memory."""

_FREE_MEMORY = "Memory may have run out: close other programs, and try again."


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def kernel_cores() -> int:
    """The number of cores to use for CAD work: 1 if this process has already loaded the CAD kernel.

    A process forked once the kernel has threads waits for them for ever.
    """
    return 1 if "OCP" in sys.modules else cores()


def in_processes(
    work: Callable[[Job], Done], jobs: Iterable[Job], workers: int, batch: int = 1
) -> Generator[Done, None, None]:
    """The result of `work` for each job, in order. With fewer than two workers, no process is started.

    The workers end when this is exhausted or closed, so a caller that may stop early uses `contextlib.closing`.
    """
    if workers < 2:
        yield from map(work, jobs)
        return
    unsent = iter(jobs)
    busy: dict[_Worker[list[Done]], int] = {}
    finished: dict[int, _Outcome[list[Done]]] = {}
    sent = due = 0
    with ExitStack() as stack:
        idle = [stack.enter_context(closing(_Worker[list[Done]]())) for _ in range(workers)]
        while True:
            while idle and sent - due < _LOOKAHEAD * workers and (some := list(islice(unsent, batch))):
                worker = idle.pop()
                worker.send(partial(_work_through, work, some))
                busy[worker] = sent
                sent += 1
            if due in finished:
                yield from finished.pop(due).result()
                due += 1
            elif busy:
                worker = _first_to_answer(busy)
                finished[busy.pop(worker)] = worker.receive()
                idle.append(worker)
            else:
                return


@contextmanager
def in_background(work: Callable[[], Done]) -> Iterator[Callable[[], Done]]:
    """Start the work in another process, and give a function that waits for its result. Leaving ends the process."""
    with closing(_Worker[Done]()) as worker:
        worker.send(work)
        outcome = cache(worker.receive)
        yield lambda: outcome().result()


def start_failure(error: Exception) -> DesignError:
    """The error for a worker process that could not be started."""
    return DesignError("worker process", f"it cannot be started ({error})", _FREE_MEMORY)


def worker_failure(status: int | None) -> DesignError:
    """The error for a worker process that ended with this exit status before it gave its result."""
    how = f"was killed by signal {-status}" if status and status < 0 else f"ended with status {status}"
    # Python's status for an uncaught error. It is also what a script with no guard for __main__ comes to.
    remedy = "Look for its own message in the terminal, which says why." if status == 1 else _FREE_MEMORY
    return DesignError("worker process", f"it {how}, and gave no result", remedy)


def exit_with_parent(wait_for_parent: Callable[[], object]) -> None:
    """End this process when `wait_for_parent` returns, since a parent that is killed cannot end its workers."""

    def watch() -> None:
        wait_for_parent()
        os._exit(1)

    Thread(target=watch, daemon=True).start()


@dataclass(frozen=True)
class _Outcome(Generic[Done]):
    """What a task returned or raised."""

    value: Done | None = None
    error: Exception | None = None

    def result(self) -> Done:
        if self.error is not None:
            raise self.error
        return cast(Done, self.value)


class _Worker(Generic[Done]):
    """A process that runs one task at a time."""

    def __init__(self) -> None:
        self._connection, theirs = Pipe()
        self._process = Process(target=_run_tasks, args=(theirs,), daemon=True)
        self._is_listening = False
        try:
            with theirs:
                self._process.start()
        except (OSError, EOFError) as error:
            self._connection.close()
            raise start_failure(error) from None
        self.handles = self._connection, self._process.sentinel

    def send(self, task: Callable[[], Done]) -> None:
        if not self._is_listening:
            # On Windows, writing to a process that died while it started would wait for ever.
            self.receive()
            self._is_listening = True
        # If it has died, `receive` says so.
        with suppress(ConnectionError):
            self._connection.send(task)

    def receive(self) -> _Outcome[Done]:
        with suppress(EOFError, OSError):
            if self._connection in wait(self.handles):
                return cast(_Outcome[Done], self._connection.recv())
        # Its pipe closes a moment before it has an exit status.
        self._process.join(timeout=5)
        raise worker_failure(self._process.exitcode)

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()


def _first_to_answer(workers: Iterable[_Worker[Done]]) -> _Worker[Done]:
    """The first of the workers to have a result or to die."""
    owners = {handle: worker for worker in workers for handle in worker.handles}
    return owners[cast("Connection | int", wait(list(owners))[0])]


def _work_through(work: Callable[[Job], Done], jobs: list[Job]) -> list[Done]:
    return [work(job) for job in jobs]


def _run_tasks(connection: Connection) -> None:
    # Ctrl-C is for the parent, which then ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if parent := parent_process():
        exit_with_parent(parent.join)
    with suppress(EOFError, ConnectionError):
        connection.send(_Outcome())
        while True:
            connection.send(_outcome_of(connection.recv()))


def _outcome_of(task: Callable[[], Done]) -> _Outcome[Done]:
    try:
        return _Outcome(value=task())
    except Exception as error:
        if not isinstance(error, DesignError):
            error.add_note(f"In a worker process:\n{format_exc()}")
        return _Outcome(error=error)
