"""`serve`, which starts and stops the designer's server."""

import asyncio
import os
import signal
import socket
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread

from aiohttp import web

from profilegen.api.drafts import file_draft
from profilegen.errors import ArgumentError
from profilegen.web.file_store import FileStore
from profilegen.web.guard import LOOPBACK
from profilegen.web.routes import Designer, place_of

_SHUTDOWN_TIMEOUT = 0.2
"""Seconds that a request may take to finish when the server stops."""

_USUAL_PORTS = range(20_000, 30_000)
"""The ports of which each design file has one as its own. Systems give out higher ones to other programs."""


def serve(design: str | os.PathLike[str] | None = None, *, port: int = 0, browser: bool = True) -> None:
    """Serve the browser's design page on this computer until Ctrl-C, and print its address.

    `design` is the path of a design file to edit. With a `port` of 0, it takes the same one as it did for that file
    before, if that is free.
    """
    if not isinstance(design, str | os.PathLike | None):
        raise ArgumentError("design", "the designer edits a file", "Save the design, and pass its path.")
    path = None if design is None else Path(design).expanduser().absolute()
    if path:
        # A wrong value is mended on the page, but a file that is not TOML cannot be shown there.
        file_draft(path)
    with suppress(RuntimeError):
        if asyncio.get_running_loop():
            raise ArgumentError(
                "design", "the designer cannot run in a notebook", "Run profilegen serve in a terminal."
            )
    with suppress(KeyboardInterrupt):
        asyncio.run(_until_stopped(path, port, browser))


async def _until_stopped(path: Path | None, port: int, browser: bool) -> None:
    stopped = asyncio.Event()
    # Only the main thread has signals, and Windows has not these.
    with suppress(NotImplementedError, RuntimeError, AttributeError):
        for each in (signal.SIGTERM, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(each, stopped.set)
    async with running(path, port) as address:
        print(f"The designer is at {address} (Ctrl-C stops it)", flush=True)
        if browser:
            # A browser in the terminal would not return.
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        await stopped.wait()


@asynccontextmanager
async def running(path: Path | None, port: int) -> AsyncIterator[str]:
    """Run the designer's server, and give its address. Leaving ends all jobs and deletes all uploads."""
    with (
        _listener(port, path) as listener,
        TemporaryDirectory(prefix="profilegen-", ignore_cleanup_errors=True) as folder,
    ):
        app = Designer(path, FileStore(Path(folder))).application()
        runner = web.AppRunner(app, access_log=None, handler_cancellation=True, shutdown_timeout=_SHUTDOWN_TIMEOUT)
        await runner.setup()
        try:
            await web.SockSite(runner, listener).start()
            yield f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
        finally:
            await runner.cleanup()


def _listener(port: int, path: Path | None) -> socket.socket:
    if not isinstance(port, int) or not 0 <= port <= 65535:
        raise ArgumentError("port", f"{port!r} is not a port", "Give a number from 1024 to 65535.")
    if not port:
        # A browser keeps a page's work by its address, so the same port brings it back after a restart.
        with suppress(OSError):
            return socket.create_server((LOOPBACK, _USUAL_PORTS[place_of(path) % len(_USUAL_PORTS)]))
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = f"{port} cannot be used ({os.strerror(error.errno or 0).lower()})"
        raise ArgumentError("port", cause, "Choose another, or give none.") from None
