"""A mesh as one row of numbers, from which ``setup`` builds the kernels' arrays."""

import functools
from typing import Any

from ..elements.interpolation import POINTS
from ..elements.layout import describe
from ..materials.segments import spring_law
from .measures import TYPICAL_STRAIN
from .mesh import Mesh
from .ordering import minimum_degree
from .restraints import linear_stiffness

# The row starts with these. `SPARE` counts the numbers of the springs' laws, `KEEP` asks for each
# station's fibre stresses, and the arrays begin after `NUMBERS` numbers.
SECTIONS, NODES, BLOCKS, BEAMS, SPRINGS, SPARE, KEEP, NUMBERS, HEAD = range(9)
# Then come the pattern of the matrix, rows of these sizes, the springs' laws and the sections.
NODE_ROW, BEAM_ROW, SPRING_ROW = 13, 26, 11

# Linear springs count in the arc length too, for a member may tilt on them without straining.
_TYPICAL_TILT = 0.05


def blueprint(mesh: Mesh, keep_stresses: bool = False) -> tuple[list[float], list[Any]]:
    """The numbers and the arrays that ``core.varying.joined`` makes into the row."""
    uses, links, rows = [0] * len(mesh.sections), [], []
    for node in mesh.nodes:
        rows += node
    for beam in mesh.beams:
        rows += beam
        links.append(beam[:2])
        uses[beam[2]] += POINTS
    if mesh.springs:
        links += [spring[:2] for spring in mesh.springs if spring.other >= 0]
    pattern, block_count, blocks = _pattern(len(mesh.nodes), tuple(links))
    laws = _add_springs(rows, mesh, blocks) if mesh.springs else ()
    sections, arrays = describe(mesh.sections, uses)
    counts = len(uses), len(mesh.nodes), block_count, len(mesh.beams), len(mesh.springs), len(laws)
    numbers = [*counts, keep_stresses, 0, *pattern, *rows, *laws, *sections]
    numbers[NUMBERS] = len(numbers)
    return numbers, arrays


@functools.lru_cache(maxsize=32)
def _pattern(count: int, links: tuple[tuple[int, int], ...]) -> tuple[list[float], int, list[int]]:
    """The sparsity pattern as numbers, its count of blocks, and each link's block."""
    pattern = minimum_degree(count, links)
    blocks, flat = [pattern.block_of[link] for link in links], []
    for eliminated, span in zip(pattern.eliminated, pattern.spans, strict=True):
        flat += [eliminated, *span]
    flat += [*pattern.block_nodes, len(blocks), *blocks]
    return [float(number) for number in flat], len(pattern.block_nodes), blocks


def _add_springs(rows: list[float], mesh: Mesh, blocks: list[int]) -> list[float]:
    """Add the springs' rows. Returns the numbers with which they start the pool."""
    linked = iter(blocks[len(mesh.beams) :])
    numbers: list[float] = []
    longest = max([beam[8] for beam in mesh.beams])
    for node, other, freedom, behaviour in mesh.springs:
        rows += node, other, freedom, next(linked) if other >= 0 else -1
        stiffness = linear_stiffness(behaviour)
        if stiffness is not None:
            scale = TYPICAL_STRAIN / _TYPICAL_TILT / (1.0 if freedom >= 3 else longest)
            rows += 0, 0, 0, 0, stiffness, 0.0, scale
            continue
        law = spring_law(behaviour)  # type: ignore[arg-type]
        rows += law.address, len(numbers), len(numbers) + len(law.parameters), law.history_size
        rows += law.modulus, max(law.parameters[:2]), TYPICAL_STRAIN / law.limit_strain
        numbers += [*law.parameters, *[0.0] * (2 * law.history_size)]
    return numbers
