"""One long job, in a process of its own so that it can be ended at any moment.

Its argument names a file with its `JobOrder`. It writes lines of JSON: progress, and last a result or an error.
"""

import json
import os
import shutil
import signal
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, JsonValue

import profilegen
from profilegen.api.common import default_folder, typed_number
from profilegen.api.drafts import Draft
from profilegen.api.previews import shown_error, shown_result
from profilegen.api.requirements import candidate_drafts, size_as_typed
from profilegen.parallel import exit_with_parent
from profilegen.progress import Progress

JobName = Literal["build", "verify", "optimize", "compare", "size"]
Answer = dict[str, JsonValue]


class JobOrder(BaseModel):
    """A job for a worker process to do on a draft design. `options` holds the user's entries as unparsed text.

    `file` is the one to compare, and `folder` is the job's own to write in.
    """

    job: JobName
    draft: Draft
    options: dict[str, str]
    file: Path | None
    folder: Path


def _build(order: JobOrder, progress: Progress) -> Answer:
    design = order.draft.design()
    name = default_folder(design.name).name
    result = profilegen.build(design, order.folder / "files" / name, progress=progress)
    progress("packing the files", 1, 1)
    archive = shutil.make_archive(str(order.folder / name), "zip", order.folder / "files")
    shutil.rmtree(order.folder / "files")
    return {"result": shown_result(result).to_dict(), "download": archive}


def _verify(order: JobOrder, progress: Progress) -> Answer:
    return {"result": shown_result(profilegen.verify(order.draft.design(), progress=progress)).to_dict()}


def _optimize(order: JobOrder, progress: Progress) -> Answer:
    design = order.draft.design()
    result = profilegen.optimize(design, progress=progress)
    best = result.design.with_keys({"name": design.name}) if result.design else None
    changes = order.draft.changes_to(best) if best else None
    return {"result": shown_result(result).to_dict(), "changes": changes}


def _compare(order: JobOrder, progress: Progress) -> Answer:
    if order.file is None:
        raise profilegen.DesignError("file", "there is none to compare", "Drop a STEP or STL file on the page.")
    progress(f"measuring {order.file.name}", 0, 1)
    compare = partial(profilegen.compare, order.draft.design(), order.file, part=order.options.get("part") or None)
    tolerance = typed_number("tolerance", order.options.get("tolerance", ""))
    return {"result": shown_result(compare() if tolerance is None else compare(tolerance=tolerance)).to_dict()}


def _size(order: JobOrder, progress: Progress) -> Answer:
    result = size_as_typed(order.options, progress)
    drafts: list[JsonValue] = [vars(each) | {"tables": []} for each in candidate_drafts(result)]
    return {"result": shown_result(result).to_dict(), "drafts": drafts, "offers": result.to_dict()["offers"]}


_JOBS: dict[JobName, Callable[[JobOrder, Progress], Answer]] = {
    "build": _build,
    "verify": _verify,
    "optimize": _optimize,
    "compare": _compare,
    "size": _size,
}


def main(order_file: Path) -> None:
    # Ctrl-C is for the server, which then ends its jobs.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Nothing comes through the server's pipe, so a read returns only when the server has gone.
    wait_for_server = partial(os.read, os.dup(0), 1)
    # On Windows, libraries hang as they load while a thread waits on standard input.
    os.dup2(os.open(order_file, os.O_RDONLY), 0)
    exit_with_parent(wait_for_server)
    # The CAD kernel prints to standard output.
    with os.fdopen(os.dup(1), "w") as channel:
        os.dup2(2, 1)

        def send(message: Answer) -> None:
            print(json.dumps(message), file=channel, flush=True)

        order = JobOrder.model_validate_json(order_file.read_bytes())
        try:
            send(_JOBS[order.job](order, lambda task, done, total: send({"task": task, "share": done / max(total, 1)})))
        except profilegen.DesignError as error:
            send({"error": shown_error(error).to_dict()})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
