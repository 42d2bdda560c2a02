"""Tails and densities from a transform, by a filtered Fourier series.

The filter smooths the function over a short stretch, so the series converges like a Gaussian at times that keep away from the kinks.
"""

import math

import numpy as np

from transforms import TRANSFORMS


class Series:
    """One series. A higher level has more bandwidth, and another period and damping."""

    def __init__(self, job, horizon, gap, level):
        bandwidth, period = 60 / gap * 1.3**level, (4 + level / 8) * horizon
        count = int(bandwidth * period / (2 * np.pi))
        self.s = (30 + level / 2 + 2j * np.pi * np.arange(count)) / period
        self.weights = np.array([math.erfc(11 * (k / count - 0.5)) for k in range(count)]) / period
        self.weights[0] /= 2
        self.values = TRANSFORMS[job.discipline](job, self.s, horizon)

    def _sum(self, values, time):
        """The sum, and its round-off if each term is off by a few units in the last place of 1 and of its phase."""
        terms = self.weights * np.exp(self.s * time) * values
        noise = np.abs(terms) * (4 + np.abs(self.s) * time)
        return terms.real.sum(), 4e-16 * np.sqrt((noise**2).sum())

    def tail(self, time):
        below, round_off = self._sum(self.values / self.s, time)
        return 1 - below + np.exp(-2 * np.pi * self.s[0].real / self.s[1].imag), round_off + 1e-13

    def density(self, time):
        return self._sum(self.values, time)


class Inverted:
    """Raises the level until two series agree at the given times. Their distance is then the error of the better one."""

    def __init__(self, job, times, gap, goal, levels):
        self.fine = Series(job, max(times), gap, 0)
        for level in range(1, levels):
            self.coarse, self.fine = self.fine, Series(job, max(times), gap, level)
            if all(abs(self.fine.tail(t)[0] - self.coarse.tail(t)[0]) < max(goal, 2 * self.fine.tail(t)[1]) for t in times):
                break

    def tail(self, time):
        return self._compare(self.coarse.tail(time), self.fine.tail(time))

    def density(self, time):
        return self._compare(self.coarse.density(time), self.fine.density(time))

    @staticmethod
    def _compare(coarse, fine):
        return fine[0], 2 * abs(fine[0] - coarse[0]) + fine[1]
