"""Time the designer from an edit to its pictures, in Chromium, and follow its memory over many edits.

The wall times count only on an idle machine. The server's CPU time and memory are read from /proc, so this needs Linux.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from statistics import median
from time import sleep

from playwright.sync_api import Page, sync_playwright

from scripts.benchmark import table_head, table_row

EXAMPLE = "planetary-20x8"

_EDITS = ("screw.pitch_diameter", 20, 0.01), ("screw.length", 100, 1), ("load.axial_force", 10_000, 10)
"""Keys with a first value and a step. The first changes every part, the second only one, and the third none."""

_EDIT = """async ([key, text]) => {
    const done = (selector) => new Promise((resolve) => {
        const look = () => document.querySelector(selector).ariaBusy === "true" ? setTimeout(look, 4) : resolve();
        setTimeout(look);
    });
    const field = Object.assign(document.getElementById(key), { value: text });
    const start = performance.now();
    field.dispatchEvent(new Event("input"));
    await done("#results");
    await new Promise(requestAnimationFrame);
    const figures = performance.now() - start;
    await done(".mechanism");
    await new Promise((resolve) => setTimeout(resolve, 10));
    // Reading a pixel waits until the picture is drawn.
    const gl = document.querySelector("#view canvas").getContext("webgl2");
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    if (document.querySelector(".outdated")) throw new Error("the edit was refused");
    return [figures, performance.now() - start];
}"""


_FOLLOW_BUFFERS = """() => {
    const create = WebGL2RenderingContext.prototype.createBuffer;
    let made = [];
    WebGL2RenderingContext.prototype.createBuffer = function () {
        const buffer = create.call(this);
        made.push(new WeakRef(buffer));
        return buffer;
    };
    window.livingBuffers = () => (made = made.filter((each) => each.deref())).length;
}"""


@contextmanager
def designer() -> Iterator[tuple[Page, int]]:
    """The page with the example open, and the server's process id."""
    command = [sys.executable, "-m", "profilegen", "serve", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            (address,) = re.findall(r"http\S+", server.stdout.readline())
            with sync_playwright() as playwright:
                flags = ["--enable-unsafe-swiftshader"]
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
                page = browser.new_page(viewport={"width": 1000, "height": 700})
                page.set_default_timeout(120_000)
                page.goto(address)
                page.get_by_role("button", name=EXAMPLE).click()
                page.wait_for_selector(".parts button")
                yield page, server.pid
        finally:
            server.terminate()


def cpu_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def wait_until_idle(process: int) -> None:
    """Wait until the server has done all that follows an edit, so that none of it is timed with the next."""
    before = -1.0
    while (now := cpu_seconds(process)) > before + 0.015:
        before = now
        sleep(0.3)


def megabytes(process: int) -> float:
    return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def time_edits(page: Page, server: int, repeats: int) -> None:
    """Print the median time of each kind of edit. The server's CPU time includes the plots and fixes that follow."""
    tools, edits = page.context.new_cdp_session(page), count(1)
    tools.send("Performance.enable")

    def spent() -> tuple[float, float]:
        metrics = {each["name"]: each["value"] for each in tools.send("Performance.getMetrics")["metrics"]}
        return cpu_seconds(server), metrics["ThreadTime"]

    def edited(key: str, value: float) -> list[float]:
        times: list[float] = page.evaluate(_EDIT, [key, f"{value:g}"])
        wait_until_idle(server)
        return times

    def row(shown: str, column: int) -> None:
        for key, start, step in _EDITS:
            before = spent()
            wall = median(edited(key, start + step * next(edits))[column] for _ in range(repeats))
            used = ((now - then) / repeats for now, then in zip(spent(), before, strict=True))
            table_row(f"`{key}`", shown, *(f"{each:.2f} s" for each in (wall / 1000, *used)))

    table_head("Edit", "Until", "Time", "CPU time of the server", "CPU time of the page's main thread")
    wait_until_idle(server)
    row("3D view", 1)
    page.route("**/api/scene", lambda route: route.fulfill(json={"meshes": {}, "movers": [], "turns": None}))
    row("figures and profiles", 0)
    page.unroute("**/api/scene")
    page.evaluate(_EDIT, ["screw.pitch_diameter", "20"])


def follow_memory(page: Page, server: int, edits: int) -> None:
    """Every edit gives a new design with a new screw. The view is made tiny, since drawing it in software is slow."""
    page.add_style_tag(content="#view { flex: none; width: 16px; height: 16px !important; }")
    for part in page.locator(".parts button").all()[1:]:
        part.click()
    tools = page.context.new_cdp_session(page)
    page.evaluate(_FOLLOW_BUFFERS)
    table_head("Edits", "Server", "Page's heap and arrays", "Page's nodes", "New WebGL buffers alive")
    for done in range(1, edits + 1):
        page.evaluate(_EDIT, ["screw.length", f"{45 + done / 1000:g}"])
        if done % max(edits // 10, 1) == 0:
            tools.send("HeapProfiler.collectGarbage")
            heap, nodes = tools.send("Runtime.getHeapUsage"), tools.send("Memory.getDOMCounters")["nodes"]
            used = (heap["usedSize"] + heap.get("backingStorageSize", 0)) / 1e6
            buffers = page.evaluate("livingBuffers()")
            table_row(str(done), f"{megabytes(server):.0f} MB", f"{used:.1f} MB", str(nodes), str(buffers))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="timed edits of each kind")
    parser.add_argument("--edits", type=int, default=0, help="edits over which memory is followed, such as 500")
    options = parser.parse_args()
    with designer() as (page, server):
        if options.repeats:
            time_edits(page, server, options.repeats)
        if options.edits:
            follow_memory(page, server, options.edits)


if __name__ == "__main__":
    main()
