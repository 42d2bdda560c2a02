"""Sojourn times that need no inversion: finite sums and a Markov chain. They hold on jumps, and keep the digits of far tails.

Each answer is a value and its error.
"""

import mpmath as mp
import numpy as np

from laws import exact
from moments import times


class FiniteSum:
    """A distribution function that is a finite sum of alternating terms, taken with digits to spare. Every job has the size 1."""

    def __init__(self, job):
        self.job = job

    def _with_digits(self, time, answer):
        with mp.workdps(120 + 2 * int(time)):
            return mp.chop(answer(exact(time), mp.mpf(10) ** -40), 1e-36), 1e-35

    def tail(self, time):
        return self._with_digits(time, lambda t, _: 1 - self.below(t))

    def density(self, time):
        return self._with_digits(time, lambda t, h: (self.below(t + 2 * h) - self.below(t + h)) / h)

    def atom(self, time):
        return self._with_digits(time, lambda t, h: self.below(t) - self.below(t - h))


class FixedFirstCome(FiniteSum):
    """Erlang's formula for the wait in M/D/1. SRPT serves equal jobs in the same order."""

    def below(self, t):
        load, wait = exact(self.job.load), t - exact(self.job.size or 1)
        terms = ((load * (k - wait)) ** k / mp.factorial(k) * mp.exp(load * (wait - k)) for k in range(int(mp.floor(wait)) + 1))
        return (1 - load) * mp.fsum(terms)


class FixedSharing(FiniteSum):
    """Ott's transform for M/D/1, expanded in exp(-s). Each term is a polynomial in 1/s."""

    def below(self, t):
        load, count = exact(self.job.load), int(mp.floor(t))
        term, total = [1, 2 * load, load**2] + [0] * (2 * count), 0
        for k in range(1, count + 1):
            total += mp.exp(-k * load) * mp.polyval([c / mp.factorial(n) for n, c in enumerate(term)][::-1], t - k)
            term = [-load * ((2 - load) * a + load * (1 - load) * b) for a, b in zip([0, *term], [0, 0, *term[:-2]])]
        return (1 - load) * total


class LatticeLastCome:
    """Kendall's identity: work u is cleared at t with u/t times the chance that the work t - u arrives by then."""

    def __init__(self, job):
        self.job, self.step, self.powers = job, exact(job.law.lattice), []

    def _atoms(self, time):
        law, count = self.job.law, int(time / self.step) + 2
        if len(self.powers) < count:
            one = [law.atom(n * self.step) for n in range(count)]
            self.powers = [[1] + [0] * (count - 1)]
            for _ in range(count):
                self.powers.append(times(self.powers[-1], one))
        for u, weight in [(exact(self.job.size), 1)] if self.job.size else law.atoms:
            for n in range(count):
                t = u + n * self.step
                mean = self.job.rate * t
                yield t, weight * u / t * mp.exp(-mean) * mp.fsum(mean**k / mp.factorial(k) * self.powers[k][n] for k in range(n + 1))

    def tail(self, time):
        return 1 - mp.fsum(mass for t, mass in self._atoms(time) if t <= time + 1e-12), 0

    def density(self, _time):
        return 0, 0

    def atom(self, time):
        return mp.fsum(mass for t, mass in self._atoms(time) if abs(t - time) <= 1e-12), 0


class ExponentialSharing:
    """A random job in M/M/1 of mean size 1: the chain of the number of others, uniformised. No term is negative."""

    def __init__(self, job, horizon):
        load, self.speed = job.load, 1 + job.load
        steps = int(1.1 * self.speed * horizon + 15 * np.sqrt(self.speed * horizon) + 60)
        others = np.arange(steps + (int(-90 / np.log(load)) if job.found is None else job.found + 1))
        state = float(job.idle) * load**others if job.found is None else 1.0 * (others == job.found)
        self.staying, self.leaving, self.precision = [], [], 2e-16 * (steps + 1 / abs(1 - load))
        for _ in range(steps):
            self.staying.append(state.sum())
            self.leaving.append((state / (others + 1)).sum())
            state = (load * np.append(0, state[:-1]) + np.append((state * others / (others + 1))[1:], 0)) / self.speed

    def _after(self, values, time):
        mean = mp.mpf(self.speed) * time
        total, weight = 0, mp.exp(-mean)
        for k, value in enumerate(values):
            total, weight = total + weight * float(value), weight * mean / (k + 1)
        return total, self.precision * total

    def tail(self, time):
        return self._after(self.staying, time)

    def density(self, time):
        return self._after(self.leaving, time)
