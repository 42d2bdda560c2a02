"""Processor sharing without a transform in the size.

The function W with the transform 1/(psi(q) - s) solves W(u) = 1 + integral over [0, u] of (s + rate * tail(u - y)) W(y) dy.
It is marched by collocation on equal panels. Then Z = 1 + s * integral of W, and Y = integral of Z.
"""

import numpy as np

import panels
from laws import exact
from panels import NODES, ORDER, RUNNING, WEIGHTS, basis

# Entry [i, a, j]: the integral of L_a(x_i - y) L_j(y) over y < x_i, and that of L_a(1 + x_i - y) L_j(y) over y > x_i.
_BEFORE = np.array([x * (basis(x - x * NODES).T * WEIGHTS) @ basis(x * NODES) for x in NODES])
_AFTER = np.array([(1 - x) * (basis(1 - (1 - x) * NODES).T * WEIGHTS) @ basis(x + (1 - x) * NODES) for x in NODES])


class Volterra:
    """Functions on [0, end] are arrays [panel, node, column]."""

    def __init__(self, job, end, widest):
        law, unit = job.law, job.law.lattice or end
        self.step = unit / np.ceil(unit / widest)
        self.count = int(np.ceil(end / self.step - 1e-9))
        tails = np.array([[float(law.tail(exact(float(self.step * (n + x))))) for x in NODES] for n in range(self.count)])
        if law.is_singular:
            nodes, weights = panels.rule([0, *(4.0**-k for k in range(16, 1, -1)), *np.linspace(0.125, 1, 8)])
            tails[0] = (weights * [float(law.tail(exact(float(self.step * x)))) for x in nodes]) @ basis(nodes) / WEIGHTS
        blocks = np.einsum("na,iaj->nij", tails, _BEFORE)
        blocks[1:] += np.einsum("na,iaj->nij", tails[:-1], _AFTER)
        self.kernel = float(job.rate) * self.step * np.concatenate(blocks[::-1], axis=1)

    def solve(self, s, source):
        """W for each s, with `source` in place of the 1."""
        inverses = np.linalg.inv(np.eye(ORDER) - self.kernel[:, -ORDER:] - s[:, None, None] * self.step * RUNNING)
        w, area = np.zeros((self.count, ORDER, len(s)), complex), 0
        for n in range(self.count):
            past = self.kernel[:, -(n + 1) * ORDER : -ORDER] @ w[:n].reshape(-1, len(s)).view(float)
            w[n] = np.einsum("sij,js->is", inverses, source[n] + s * area + past.view(complex))
            area = area + self.step * WEIGHTS @ w[n]
        return w

    def integral(self, values):
        whole = self.step * np.einsum("j,njs->ns", WEIGHTS, values)
        return self.step * RUNNING @ values + (np.cumsum(whole, axis=0) - whole)[:, None, :]

    def at(self, values, sizes):
        panel = np.minimum((sizes / self.step).astype(int), self.count - 1)
        return (basis(sizes / self.step - panel)[:, None, :] @ values[panel])[:, 0]

    def z_and_y(self, s, sizes):
        """Z and Y, as arrays [size, s]."""
        z = 1 + s * self.integral(self.solve(s, np.ones(self.count)))
        return self.at(z, sizes), self.at(self.integral(z), sizes)

    def series(self, order, sizes):
        """The Taylor coefficients in s of Z and Y, as arrays [size, power]."""
        z = [np.ones((self.count, ORDER, 1))]
        for _ in range(order):
            z.append(self.integral(self.solve(np.zeros(1), z[-1])).real)
        z = np.concatenate(z, axis=2)
        return self.at(z, sizes), self.at(self.integral(z), sizes)
