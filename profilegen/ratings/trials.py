"""Whether a change that leaves the flanks as they are raises the allowable load."""

from collections.abc import Mapping
from dataclasses import replace

from profilegen.errors import DesignError
from profilegen.mechanics.half_space import NotConvergedError
from profilegen.model.finding import passes
from profilegen.model.layouts.layout import layout_of
from profilegen.model.making import with_processes
from profilegen.model.model import Model
from profilegen.model.stroke import stroke_findings
from profilegen.model.threads.derive import Threads
from profilegen.ratings.capacity import Capacity, carries
from profilegen.ratings.rating import Rating

WORTHWHILE = 1.05
"""A way is offered only if it lets the rollers carry this many times as much."""


def helps(capacity: Capacity, keys: Mapping[str, float]) -> bool:
    """For new values of the count, the lengths or the tolerances. The screw's and the nut's cores are left aside."""
    if (name := repr(keys)) not in capacity.tried:
        try:
            capacity.tried[name] = _carries_more(capacity, keys)
        except (DesignError, NotConvergedError):
            capacity.tried[name] = False
    return capacity.tried[name]


def _carries_more(capacity: Capacity, keys: Mapping[str, float]) -> bool:
    rating = capacity.rating
    model = _reassembled(rating.model, keys)
    if model.roller_set is None or (_assembles(rating.model) and not _assembles(model)):
        return False
    now = min(each.force for each in capacity.limits if each.part == "roller" or each.mode in ("contact", "tooth_root"))
    for way in capacity.ways:
        changed = Rating(model, model.roller_set, {name: flank.copy() for name, flank in way.flanks.items()})
        if not carries(changed, WORTHWHILE * now, way.under(capacity.contact.force).tilts):
            return False
    return True


def _reassembled(model: Model, keys: Mapping[str, float]) -> Model:
    """With the threads that are already solved, which are most of the work."""
    design, members = model.design.with_keys(keys), dict(model.members)
    for key, value in keys.items():
        part, _, name = key.partition(".")
        if part in members:
            members[part] = replace(members[part], table=members[part].table.model_copy(update={name: value}))
    assembly = layout_of(design).assemble(with_processes(design), Threads(members, model.engagements))
    return Model(design, model.layout, members, model.engagements, assembly)


def _assembles(model: Model) -> bool:
    return passes([*model.assembly.findings, *stroke_findings(model.assembly, model.design.stroke)])
