"""The writer of assembly.step, which puts it together from the parts' own STEP files.

The kernel would translate every face a second time. Here each part's entities are only renumbered,
and the product structure of AP214 is written round them.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from profilegen.geometry.numerics import Array
from profilegen.model.assembly import Instance

_DATA, _END = b"DATA;\n", b"ENDSEC;\nEND-ISO-10303-21;\n"


@dataclass(frozen=True)
class _PartEntities:
    """The STEP entity numbers (#n) of a part's definition, shape and origin in the assembly's file."""

    definition: int
    shape: int
    origin: int


def assembly_step(name: str, parts: Mapping[str, bytes], instances: Sequence[Instance]) -> bytes:
    """A STEP assembly that stores each part once, however often it is placed. `parts` are files from `part_step`."""
    sections, stored, last_id = [], {}, 0
    # The first keeps its numbers, so the largest goes there.
    for part, file in sorted(parts.items(), key=lambda each: -len(each[1])):
        section, stored[part], last_id = _renumbered(file, last_id)
        sections.append(section)
    header = next(iter(parts.values())).partition(_DATA)[0]
    return b"".join([header, _DATA, *sections, _product_structure(name, stored, instances, last_id), _END])


def _renumbered(file: bytes, last_id: int) -> tuple[bytes, _PartEntities, int]:
    """A part's STEP data renumbered to follow `last_id`, with its main entities' numbers and the last number used.

    Only the first file keeps the entity that names the protocol.
    """
    data = file[file.index(_DATA) + len(_DATA) : file.rindex(b"ENDSEC;")]
    # A context's name is the only text with a number sign in it.
    data = data.replace(b"Context #", b"Context ")
    if last_id:
        data = re.sub(rb"#\d+=APPLICATION_PROTOCOL_DEFINITION[^;]*;\n", b"", data, count=1)
        pieces = re.split(rb"#(\d+)", data)
        pieces[1::2] = [b"#%d" % (int(number) + last_id) for number in pieces[1::2]]
        data = b"".join(pieces)
    definition = re.search(rb"#(\d+)=PRODUCT_DEFINITION\(", data)
    shape = re.search(rb"#(\d+)=ADVANCED_BREP_SHAPE_REPRESENTATION\('',\(#(\d+),", data)
    assert definition is not None
    assert shape is not None
    highest = max(map(int, re.findall(rb"#(\d+)=", data)))
    return data, _PartEntities(int(definition[1]), *map(int, shape.groups())), highest


def _product_structure(
    name: str, stored: Mapping[str, _PartEntities], instances: Sequence[Instance], last_id: int
) -> bytes:
    lines: list[str] = []

    def add(entity: str) -> str:
        lines.append(f"#{last_id + len(lines) + 1}={entity};\n")
        return f"#{last_id + len(lines)}"

    def frame(matrix: Array) -> str:
        place, axis, towards = (",".join(f"{value:.15E}" for value in matrix[:3, column]) for column in (3, 2, 0))
        parts = add(f"CARTESIAN_POINT('',({place}))"), add(f"DIRECTION('',({axis}))"), add(f"DIRECTION('',({towards}))")
        return add(f"AXIS2_PLACEMENT_3D('',{','.join(parts)})")

    application = add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")
    title, discipline = _escaped(name), add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
    product = add(f"PRODUCT('{title}','{title}','',({discipline}))")
    add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))")
    version = add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
    stage = add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
    whole = add(f"PRODUCT_DEFINITION('design','',{version},{stage})")
    frames = [frame(each.matrix()) for each in instances]
    units = [
        add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))"),
        add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))"),
        add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())"),
    ]
    accuracy = add(f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(5.E-06),{units[0]},'distance_accuracy_value','')")
    context = add(
        f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\n"
        f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({','.join(units)})) REPRESENTATION_CONTEXT('','3D'))"
    )
    items = ",\n".join([frame(np.eye(4)), *frames])
    shape = add(f"SHAPE_REPRESENTATION('',({items}),{context})")
    of_whole = add(f"PRODUCT_DEFINITION_SHAPE('','',{whole})")
    add(f"SHAPE_DEFINITION_REPRESENTATION({of_whole},{shape})")
    for number, (instance, placed) in enumerate(zip(instances, frames, strict=True), 1):
        part = stored[instance.part]
        use = add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}','{instance.name}','',{whole},#{part.definition},$)")
        move = add(f"ITEM_DEFINED_TRANSFORMATION('','',#{part.origin},{placed})")
        relation = add(
            f"(REPRESENTATION_RELATIONSHIP('','',#{part.shape},{shape})\n"
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move}) SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        of_use = add(f"PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',{use})")
        add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{of_use})")
    return "".join(lines).encode()


def _escaped(text: str) -> str:
    """The text with ISO 10303-21's escapes for all but plain ASCII. The kernel cannot read every doubled quote."""

    def escape(match: re.Match[str]) -> str:
        width, encoding = (2, "utf-16-be") if ord(match[0]) < 0x10000 else (4, "utf-32-be")
        return f"\\X{width}\\{match[0].encode(encoding, 'replace').hex().upper()}\\X0\\"

    return re.sub(r"[^ -~]|['\\]", escape, text)
