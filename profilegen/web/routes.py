"""The designer's HTTP routes. The page sends its whole draft each time, so the server keeps nothing between tabs."""

import asyncio
import hashlib
import json
import os
import shutil
from collections.abc import Callable
from contextlib import aclosing
from dataclasses import dataclass, replace
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import BaseModel, JsonValue, ValidationError

import profilegen
from profilegen import Design, DesignError
from profilegen.api import drafts, previews
from profilegen.api.drafts import UPLOAD_LIMITS, Draft
from profilegen.api.job_line import read_job_line
from profilegen.api.requirements import DEMANDS
from profilegen.records import Record
from profilegen.web import jobs
from profilegen.web.file_store import FileStore
from profilegen.web.guard import add_security_headers, same_origin_only
from profilegen.web.worker import JobName, JobOrder

_PAGE = Path(__file__).with_name("page")
# By name, since Windows may take a script for plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat")


class SentDraft(BaseModel):
    """A design being edited, as the browser sends it: a `Draft` with upload tickets for its point tables."""

    name: str = "design"
    source: str = ""
    keys: dict[str, JsonValue] = {}
    tables: list[str] = []
    stamp: str | None = None


class SentJob(SentDraft):
    job: JobName
    options: dict[str, str] = {}
    file: str | None = None


class SentLine(BaseModel):
    line: str


@dataclass(frozen=True)
class Designer:
    """The handlers of the HTTP requests from the browser's design page.

    `path` is the design file that was opened, if any.
    """

    path: Path | None
    store: FileStore

    def application(self) -> web.Application:
        # A draft holds a design twice, as text and as keys, and JSON spells some letters out.
        app = web.Application(middlewares=[same_origin_only, _explained], client_max_size=4 * UPLOAD_LIMITS["design"])
        app.on_response_prepare.append(add_security_headers)
        assets = {file.name: file for file in _PAGE.iterdir() if file.suffix in _TYPES} | previews.VIEWER_FILES
        app.add_routes(web.get(f"/{name}", _asset(file)) for name, file in assets.items())
        app.add_routes(
            [
                web.get("/", _asset(_PAGE / "index.html")),
                web.get("/api/start", self.start),
                web.get("/api/example", self.example),
                web.get("/api/opened", self.opened),
                web.post("/api/line", self.line),
                web.post("/api/preview", self.answering(previews.preview)),
                web.post("/api/advice", self.answering(previews.findings_with_fixes)),
                web.post("/api/glance", self.answering(previews.glance_of)),
                web.post("/api/plots", self.answering(previews.plots_of)),
                web.post("/api/datasheet", self.answering(previews.datasheet_of)),
                web.post("/api/scene", self.answering(previews.scene_of)),
                web.post("/api/text", self.text),
                web.post("/api/save", self.save),
                web.post("/api/upload/{kind:design|table|model}", self.upload),
                web.post("/api/job", self.job),
                web.post("/api/download", self.download),
            ]
        )
        return app

    async def start(self, request: web.Request) -> web.Response:
        return web.json_response(
            {
                "guides": [each.to_dict() for each in drafts.guides()],
                "demands": [each.to_dict() for each in DEMANDS],
                "examples": profilegen.examples(),
                "file": self.path.name if self.path else None,
                "place": place_of(self.path),
            }
        )

    async def example(self, request: web.Request) -> web.Response:
        return self._sent(drafts.example_draft(request.query.get("name", "")))

    async def opened(self, request: web.Request) -> web.Response:
        return self._sent(drafts.file_draft(self._opened_path()))

    async def line(self, request: web.Request) -> web.Response:
        return web.json_response({"fields": read_job_line(SentLine.model_validate_json(await request.read()).line)})

    def answering(self, work: Callable[[Design], Record]) -> Handler:
        async def answer(request: web.Request) -> web.Response:
            draft = await self._received(request)
            return web.json_response(text=await asyncio.to_thread(_answer, work, draft))

        return answer

    async def text(self, request: web.Request) -> web.Response:
        return web.json_response({"text": (await self._received(request)).text()})

    async def save(self, request: web.Request) -> web.Response:
        # Not in a thread, so that the saves of two tabs cannot overlap.
        return self._sent(drafts.save_draft(await self._received(request), self._opened_path()))

    async def upload(self, request: web.Request) -> web.Response:
        kind, name = request.match_info["kind"], request.query.get("name", "")
        if kind == "table" and not name.lower().endswith(_TABLE_SUFFIXES):
            raise DesignError(name, "this is not a point table", "Save it as CSV.")
        ticket = await self.store.receive(name, request.content, request.content_length, UPLOAD_LIMITS[kind])
        path = self.store.stored_file(ticket)
        if kind != "design":
            return web.json_response({"ticket": ticket, "name": path.name})
        try:
            # The tables that it names are not opened with it: they could be any files.
            return self._sent(replace(drafts.file_draft(path), tables={}, stamp=None))
        finally:
            self.store.discard(ticket)

    async def job(self, request: web.Request) -> web.StreamResponse:
        """Run a long job, and stream its messages as lines of JSON. A page that stops listening ends the job."""
        sent = SentJob.model_validate_json(await request.read())
        file, folder = self.store.stored_file(sent.file) if sent.file else None, self.store.new_folder()
        order = JobOrder(job=sent.job, draft=self._draft(sent), options=sent.options, file=file, folder=folder)
        response, download = web.StreamResponse(headers={"Content-Type": "application/x-ndjson"}), None
        try:
            await response.prepare(request)
            async with aclosing(jobs.messages(order)) as messages:
                async for message in messages:
                    if isinstance(archive := message.get("download"), str):
                        download = Path(archive)
                        message["download"] = {"name": download.name, "ticket": self.store.ticket("", download)}
                    await response.write(json.dumps(message).encode() + b"\n")
        finally:
            if download is None:
                shutil.rmtree(folder, ignore_errors=True)
            if sent.file:
                self.store.discard(sent.file)
        return response

    async def download(self, request: web.Request) -> web.Response:
        ticket = request.query.get("ticket", "")
        content = self.store.stored_file(ticket).read_bytes()
        self.store.discard(ticket)
        return web.Response(body=content, content_type="application/zip")

    def _opened_path(self) -> Path:
        if self.path is None:
            raise DesignError("file", "the designer was started with none", "Download your design.")
        return self.path

    async def _received(self, request: web.Request) -> Draft:
        return self._draft(SentDraft.model_validate_json(await request.read()))

    def _draft(self, sent: SentDraft) -> Draft:
        tables = self.store.files(sent.tables)
        return Draft(name=sent.name, source=sent.source, keys=sent.keys, tables=tables, stamp=sent.stamp)

    def _sent(self, draft: Draft) -> web.Response:
        tickets = [self.store.ticket(name, path) for name, path in draft.tables.items()]
        return web.json_response(vars(draft) | {"tables": tickets})


def place_of(path: Path | None) -> int:
    """A number that stands for the opened design file, under which the browser keeps the work on it."""
    return int(hashlib.sha256(os.fsencode(path or "")).hexdigest()[:12], 16)


def _answer(work: Callable[[Design], Record], draft: Draft) -> str:
    try:
        return json.dumps(work(draft.design()).to_dict())
    except DesignError as error:
        return json.dumps({"error": previews.shown_error(error, draft).to_dict()})


def _asset(file: Path) -> Handler:
    async def send(request: web.Request) -> web.StreamResponse:
        return web.FileResponse(file, headers={"Content-Type": f"{_TYPES[file.suffix]}; charset=utf-8"})

    return send


@web.middleware
async def _explained(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except DesignError as error:
        # Bad input is an everyday answer, and no fault of the request.
        return web.json_response({"error": previews.shown_error(error).to_dict()})
    except ValidationError:
        raise web.HTTPBadRequest(text="This is not what the designer's page sends.") from None
