"""Gauss-Legendre panels: nodes, interpolation and running integrals."""

import numpy as np
from numpy.polynomial import legendre

ORDER = 16
_x, _w = legendre.leggauss(ORDER)
NODES, WEIGHTS = (_x + 1) / 2, _w / 2
_TO_LEGENDRE = np.linalg.inv(legendre.legvander(_x, ORDER - 1))


def basis(points):
    """The Lagrange polynomials of the nodes, at points of [0, 1]: one row a point."""
    return legendre.legvander(2 * np.asarray(points) - 1, ORDER - 1) @ _TO_LEGENDRE


# RUNNING @ values is the integral from 0 to each node.
RUNNING = np.array([x * WEIGHTS @ basis(x * NODES) for x in NODES])


def rule(breaks):
    """The nodes and weights of the panels between the breaks."""
    low, width = np.array(breaks[:-1])[:, None], np.diff(breaks)[:, None]
    return (low + width * NODES).ravel(), (width * WEIGHTS).ravel()


def split(breaks, is_too_wide):
    """Halves each panel until none is too wide."""
    done, waiting = [breaks[0]], list(reversed(breaks[1:]))
    while waiting:
        if is_too_wide(done[-1], waiting[-1]):
            waiting.append((done[-1] + waiting[-1]) / 2)
        else:
            done.append(waiting.pop())
    return done
