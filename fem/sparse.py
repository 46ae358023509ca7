"""The symmetric solver: LDLᵀ on 6 × 6 blocks, one block row per node.

For a column the matrix is block tridiagonal; for a frame, ``ordering`` keeps the fill small. The
signs of the pivots give the count of unstable modes, which general sparse solvers do not report.

``nodes[k].eliminated`` is the node that goes k-th. A node's blocks, from ``first_block``, couple it
to nodes that go later, in that order.
"""

import numpy as np

from ..core.jit import Record, helper, inline
from ..core.lanes import add_product, add_row, add_transposed_product, clear, set_product


@inline
def _invert(node: Record) -> int:
    """Turn the free part of the diagonal block into minus its inverse. Counts negative pivots."""
    matrix, negative = node.stiffness, 0
    for k in range(6):
        if node.fixed[k]:
            for i in range(6):
                matrix[i, k] = matrix[k, i] = 0.0
    for k in range(6):
        if node.fixed[k]:
            continue
        node.pivots[k] = matrix[k, k]
        negative += matrix[k, k] < 0.0
        inverse = 1.0 / matrix[k, k]
        for i in range(6):
            if i != k:
                share = matrix[i, k] * inverse
                add_row(matrix, i, -share, matrix, k)
                matrix[i, k] = share
        for i in range(6):
            matrix[k, i] *= inverse
        matrix[k, k] = -inverse
    return negative


@helper
def solve(nodes: np.ndarray, blocks: np.ndarray) -> int:
    """Replace the nodes' ``sides`` by the solutions. Returns the count of negative pivots."""
    negative = 0
    for rank in range(len(nodes)):
        node = nodes[nodes[rank].eliminated]
        negative += _invert(node)
        for b in range(node.first_block, node.end_block):
            set_product(blocks[b].factor, node.stiffness, blocks[b].coupling)
        for b in range(node.first_block, node.end_block):
            block = blocks[b]
            later = nodes[block.node]
            add_transposed_product(later.stiffness, block.coupling, block.factor)
            add_product(later.sides, node.sides, block.factor)
            filled = later.first_block
            for other in range(b + 1, node.end_block):
                while blocks[filled].node != blocks[other].node:
                    filled += 1
                add_transposed_product(
                    blocks[filled].coupling, block.coupling, blocks[other].factor
                )
    for rank in range(len(nodes) - 1, -1, -1):
        _substitute(nodes[nodes[rank].eliminated], nodes, blocks)
    return negative


@inline
def _substitute(node: Record, nodes: np.ndarray, blocks: np.ndarray) -> None:
    sides, solved = node.sides, node.solved
    set_product(solved, sides, node.stiffness)
    clear(sides)
    add_row(sides, 0, -1.0, solved, 0)
    add_row(sides, 1, -1.0, solved, 1)
    for b in range(node.first_block, node.end_block):
        factor, known = blocks[b].factor, nodes[blocks[b].node].sides
        for i in range(6):
            first = second = 0.0
            for j in range(6):
                first += factor[i, j] * known[0, j]
                second += factor[i, j] * known[1, j]
            sides[0, i] += first
            sides[1, i] += second
