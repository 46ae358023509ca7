"""How strains vary along one element: tables for an element of unit length.

Strains are polynomials through the Gauss-Lobatto points, which include the end sections.
"""

import numpy as np
from numpy.polynomial import legendre, polynomial
from numpy.typing import NDArray

POINTS = 5
STRAINS = 3 * POINTS
PADDED = 16  # STRAINS, rounded up to whole vectors

_EDGE = np.sqrt(3 / 7)
POSITIONS = (np.array([-1, -_EDGE, 0, _EDGE, 1]) + 1) / 2
WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180
# Column j holds the power coefficients of the polynomial that is 1 at point j and 0 at the rest.
LAGRANGE = np.linalg.inv(polynomial.polyvander(POSITIONS, POINTS - 1))


# The slope at each point, from the values at the points; and ∫ slope² as a matrix of those values.
SLOPES = polynomial.polyvander(POSITIONS, POINTS - 2) @ polynomial.polyder(LAGRANGE)
TAUT = SLOPES.T @ np.diag(WEIGHTS) @ SLOPES


def _sag() -> NDArray[np.float64]:
    """The offset from the chord (-w) at each point, from the curvature w'' at each point.

    Galerkin's solution keeps the element's tangent symmetric and the offset zero at its ends.
    """
    sag = np.zeros((POINTS, POINTS))
    sag[1:-1, 1:-1] = np.linalg.solve(TAUT[1:-1, 1:-1], np.diag(WEIGHTS[1:-1]))
    return sag


def _modes() -> NDArray[np.float64]:
    """Strains (point, component) from the amplitudes of the element's modes.

    The first five amplitudes are the shortening and the end slopes along y and along x. The
    other modes are Legendre polynomials that move neither end, so they can be condensed.
    """
    shapes = legendre.legvander(2 * POSITIONS - 1, POINTS - 1).T
    start, end = 6 * POSITIONS - 4, 6 * POSITIONS - 2
    modes = [(0, shapes[0]), (1, start), (1, end), (2, start), (2, end)]
    modes += [(component, shape) for shape in shapes[2:] for component in (1, 2)]
    modes += [(0, shape) for shape in shapes[1:]]
    table = np.zeros((POINTS, 3, PADDED))
    for mode, (component, shape) in enumerate(modes):
        table[:, component, mode] = shape
    return table.reshape(STRAINS, PADDED)


SAG = _sag()
MODES = _modes()
# Each mode strains one component. These are that component, and its value at each point.
COMPONENTS = np.abs(MODES.reshape(POINTS, 3, PADDED)).sum(axis=0).argmax(axis=0)
SHAPES = np.ascontiguousarray(MODES.reshape(POINTS, 3, PADDED).sum(axis=1).T)
MODE_STRAINS = np.ascontiguousarray(np.pad(MODES.T[:STRAINS], ((0, 0), (0, PADDED - STRAINS))))
# The second derivative, by the amplitudes, of the chord's shortening through bending.
BOWING = MODES.T @ np.kron(np.diag(WEIGHTS) @ SAG, np.diag([0.0, 1.0, 1.0])) @ MODES
