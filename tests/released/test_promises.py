"""What a release gave its users still holds: designs open, and names, flags, files and JSON keys stay.

Each folder here is one release, recorded by scripts/save_release.py. A value may differ from the
record only if corrections/ gives the new one, and says why the record is wrong.
"""

import inspect
import json
import shutil
import tomllib
from pathlib import Path

import pytest
import typer

import profilegen
from profilegen.cli.commands import app
from scripts.release_records import (
    RELEASED,
    commands_of,
    differences,
    heading,
    matches,
    new_values,
    read_json,
    reasons,
    saved_designs,
)
from tests.pictures import blank_pictures

RELEASES = sorted(file.parent for file in RELEASED.glob("*/interface.json"))
GEARED_WITH_STEP = "d26adbb-planetary-20x8"
"""A geared machine's STEP files take three times as long as all its others, so only this one has them made.

tests/solids/test_mechanism_files.py makes the solids of the other examples.
"""


def label(record):
    return f"{record.parent.name}-{record.name}"


def changes(record, command, old, new):
    return list(differences(old, new, new_values(record.parent.name).get(record.name, {}).get(heading(command), {})))


def names_in(folder):
    return {file.name for file in Path(folder).glob("*")}


def built_report(run, records):
    """Its `files` also name the STEP files that were left out: one for each 3MF file, as in every full build."""
    reports = [read_json(record / "report.json") for record in records]
    whole = not reports[0]["gears"] or GEARED_WITH_STEP in map(label, records)
    promised = {name.rpartition(".")[2] for each in reports for name in each["files"]}
    formats = [] if whole else ["--formats", ",".join(promised - {"step", "toml", "json"})]
    assert run("build", "design.toml", "-o", "built", *formats).exit_code == 0
    report, written = read_json(Path("built/report.json")), names_in("built")
    assert sorted(report["files"]) == sorted(written)
    solids = {name.replace(".3mf", ".step") for name in written if name.endswith(".3mf")}
    assert solids <= written or not whole
    return report | {"files": list(written | solids)}


# By this scope, the tests of one design follow each other, while its solved threads and contacts are still kept.
@pytest.fixture(scope="module", params=saved_designs(), ids=lambda records: "+".join(map(label, records)))
def records(request):
    return request.param


@blank_pictures()
def test_a_saved_design_gives_the_same_files_and_figures(records, run):
    shutil.copy(records[0] / "design.toml", ".")
    report = built_report(run, records)
    for record in records:
        assert changes(record, "build", read_json(record / "report.json"), report) == [], label(record)

    saved, again = (tomllib.loads(path.read_text()) for path in (Path("design.toml"), Path("built/design.toml")))
    assert list(differences(saved | {"format_version": again["format_version"]}, again, {})) == []

    for command in commands_of(records):
        result = run(*command.split())
        assert result.exit_code == 0, command
        for record in records:
            if old := read_json(record / "commands.json").get(command):
                assert set(old["files"]) <= names_in("out")
                if old["json"]:
                    assert changes(record, command, old["json"], json.loads(result.stdout)) == [], (record, command)
                if old["columns"]:
                    assert set(old["columns"]) <= set(Path("out/sweep.csv").read_text().splitlines()[0].split(","))
        shutil.rmtree("out", ignore_errors=True)


def test_a_design_as_the_user_wrote_it_gives_the_same_figures(records):
    for record in records:
        old = read_json(record / "commands.json")["analyze design.toml --json"]["json"]
        analysis = profilegen.analyze(profilegen.load_design(record / f"{record.name}.toml"))
        assert changes(record, "analyze", old, analysis.to_dict()) == [], label(record)


def test_each_new_value_has_a_reason_and_each_reason_a_new_value():
    given, used = set(), set()
    for release in (path.name for path in RELEASES):
        patterns, designs = reasons(release), new_values(release).values()
        names = {name for commands in designs for values in commands.values() for name in values}
        assert [name for name in names if not matches(name, *patterns)] == [], release
        given |= set(patterns)
        used |= {pattern for pattern in patterns for name in names if matches(name, pattern)}
    assert given == used


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_names_arguments_and_flags_stay(release):
    old = read_json(release / "interface.json")
    for name, arguments in old["functions"].items():
        now = inspect.signature(getattr(profilegen, name)).parameters
        assert {key: now[key].kind.name for key in arguments} == arguments
        positional = [key for key, how in arguments.items() if how == "POSITIONAL_OR_KEYWORD"]
        assert list(now)[: len(positional)] == positional
        assert all(each.default is not each.empty for key, each in now.items() if key not in arguments)
    for name, attributes in old["classes"].items():
        public = getattr(profilegen, name)
        fields = {*getattr(public, "model_fields", ()), *getattr(public, "__dataclass_fields__", ())}
        assert set(attributes) <= fields | set(dir(public))
    commands = typer.main.get_command(app).commands
    for name, flags in old["flags"].items():
        assert set(flags) <= {flag for each in commands[name].params for flag in each.opts}


def changed(old, new, corrected=()):
    return [each.name for each in differences(old, new, dict(corrected))]


def test_a_lost_key_or_a_changed_value_is_noticed():
    old = {"parts": {"screw": {"pitch": 2.0, "hand": "right"}}, "files": ["a.stl"]}
    new = {"parts": {"screw": {"pitch": 2.001, "added": 1}}, "files": []}
    assert changed(old, new) == ["parts.screw.pitch", "parts.screw.hand", "files"]


def test_a_corrected_figure_is_held_to_its_new_value():
    old, corrected = {"rows": [{"load": 5, "turns": [1, 2]}]}, {"rows[0].load": 3, "rows[0].turns": [1, 2, 3]}
    assert changed(old, {"rows": [{"load": 3, "turns": [1, 2, 3]}]}, corrected) == []
    assert changed(old, {"rows": [{"load": 3.001, "turns": [1, 2, 4]}]}, corrected) == list(corrected)
    assert changed(old, old, corrected) == list(corrected)


def test_no_correction_takes_a_key_away_or_changes_its_kind():
    assert changed({"a": 1, "b": 2}, {"a": "one"}, {"a": "one", "b": None}) == ["a", "b"]


def test_a_finding_may_gain_keys_but_comes_and_goes_only_by_a_correction():
    finding = {"severity": "warning", "code": "thin_wall", "message": "Thin.", "remedy": "Thicken it."}
    none, one = {"findings": []}, {"findings": [finding]}
    assert changed(one, {"findings": [finding | {"key": "screw.bore", "part": "screw", "fixes": []}]}) == []
    assert changed(one, {"findings": [{"severity": "warning", "code": "thin_wall"}]}) == ["findings"]
    assert changed(none, one) == changed(one, none) == ["findings.thin_wall"]
    gained = {"findings.thin_wall": ["warning"]}
    assert changed(none, one, gained) == changed(one, none, {"findings.thin_wall": []}) == []
    assert changed(none, none, gained) == ["findings.thin_wall"]
