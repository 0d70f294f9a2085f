"""The bar that a part is turned from, and the material's strength in a bar of that size."""

from profilegen.mechanics.materials import Material
from profilegen.model.parts.part import Part
from profilegen.model.threads.zone import material_of


def bar_diameter(part: Part) -> float:
    """The largest diameter of the finished part."""
    radii = [radius for body in part.threaded for radius, _ in body.back()]
    radii += [body.thread.crest_radius for body in part.threaded]
    return 2 * max([*radii, part.plate.outer_radius if part.plate else 0.0])


def part_material(part: Part) -> Material:
    """A made part's material, with the strength that it has in bar stock of the part's largest diameter."""
    return material_of(part.material, part.process).in_bar(bar_diameter(part))
