"""The first part of any linearisation: every section's forces and tangent."""

from ..core.jit import helper, pointer
from ..core.vectors import triple
from ..elements.section_kernel import respond
from .arrays import NOW, Arrays
from .unknowns import strains_at, vector


@helper
def respond_all(arrays: Arrays) -> None:
    """Evaluate each station at its strains NOW."""
    state, pool, work = vector(arrays.vectors, NOW), pointer(arrays.pool, 0), arrays.work[0]
    for index in range(len(arrays.stations)):
        station, strain = arrays.stations[index], triple(state, strains_at(arrays.nodes, index))
        section = arrays.sections[station.section]
        respond(section, arrays.groups, pool, station, strain, work.committed, work.hopeful != 0)
