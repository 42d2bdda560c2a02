"""Moments of sojourn times from power series in s, which are lists of coefficients. A finer `level` shares no node with a coarser one."""

from functools import cache

import mpmath as mp
import numpy as np

import panels
from laws import exact
from volterra import Volterra


def times(a, b):
    return [mp.fdot(a[: n + 1], b[n::-1]) for n in range(min(len(a), len(b)))]


def over(a, b):
    result = []
    for n in range(min(len(a), len(b))):
        result.append((a[n] - mp.fdot(result, b[n:0:-1])) / b[0])
    return result


def exponential(a):
    """exp of a series without a constant term."""
    result = [mp.mpf(1)]
    for n in range(1, len(a)):
        result.append(mp.fsum(k * a[k] * result[n - k] for k in range(1, n + 1)) / n)
    return result


def compose(a, inner):
    result = [mp.mpf(0)] * len(inner)
    for coefficient in reversed(a):
        result = times(result, inner)
        result[0] += coefficient
    return result


def from_moments(moment, order):
    return [mp.mpf(1), *((-1) ** k * moment(k) / mp.factorial(k) for k in range(1, order + 1))]


def exponent(rate, transform):
    """psi(q)/q, for psi(q) = q - rate * (1 - transform(q))."""
    return [1 + rate * transform[1], *(rate * c for c in transform[2:])]


def busy_root(rate, transform):
    """The root sigma(s) of psi(sigma) = s, by Lagrange's inversion formula."""
    quotient = exponent(rate, transform)
    root, power = [mp.mpf(0)], [1] + [0] * len(quotient)
    for n in range(1, len(transform)):
        power = over(power, quotient)
        root.append(power[n - 1] / n)
    return root


def own_size(job, order):
    return from_moments(lambda k: job.law.partial(k, mp.inf) if job.size is None else exact(job.size) ** k, order)


def first_come(job, order, _level):
    """Takács's recursion for the moments of the wait."""
    size, wait = [job.law.partial(k, mp.inf) for k in range(order + 2)], [1]
    for n in range(1, order + 1):
        wait.append(job.rate / job.idle * sum(mp.binomial(n, k) * size[k + 1] / (k + 1) * wait[n - k] for k in range(1, n + 1)))
    return times(from_moments(wait.__getitem__, order), own_size(job, order))


def last_come(job, order, _level):
    return compose(own_size(job, order), busy_root(job.rate, from_moments(lambda k: job.law.partial(k, mp.inf), order)))


def size_breaks(job, order, level):
    """Panels up to the job's size, or to where larger jobs add nothing, on which the law and 1/(1 - load of smaller jobs) are smooth."""
    law, mean = job.law, float(job.law.mean)
    end = job.size or min(float(law.greatest), mean)
    while not job.size and law.tail(exact(end)) * (end / mean) ** order > 1e-19 * job.idle**order:
        end = min(float(law.greatest), 1.5 * end)
    idle = cache(lambda x: 1 - job.rate * law.partial(1, exact(x) * (1 - mp.mpf(10) ** -30)))
    tail = cache(lambda x: law.tail(exact(x)))
    ratio, least = (4, 3)[level], min(end, mean) * (1e-14 if law.is_singular else 1e-3)

    def is_too_wide(low, high):
        inside = low + (high - low) * 1e-9
        is_steep = idle(inside) > ratio / 2 * idle(high) or tail(inside) > 1e3 * max(tail(high - (high - low) * 1e-3), 1e-25)
        return not law.is_discrete and (is_steep or (high - low > ratio * law.width and low < 2 * mean))

    graded = [end / ratio**k for k in range(int(np.log(end / least) / np.log(ratio)) + 1)]
    return panels.split(sorted({0.0, *graded, *(float(knot) for knot in law.knots if knot < end)}), is_too_wide)


def size_points(job, breaks):
    """The sizes and weights that average over a random job, or the one given size."""
    if job.size:
        return [(exact(job.size), 1)]
    points = [(mp.mpf(x), weight * job.law.density(mp.mpf(x))) for x, weight in zip(*(part.tolist() for part in panels.rule(breaks)))]
    return [(x, weight) for x, weight in points if weight] + job.law.atoms


def average(points, series_at):
    terms = [[weight * c for c in series_at(x)] for x, weight in points]
    return [mp.fsum(column) for column in zip(*terms)]


def foreground(job, order, level):
    def given(u):
        cut = from_moments(lambda k: job.law.limited(k, u), order + 1)
        root = busy_root(job.rate, cut)
        return times([exponent(job.rate, cut)[0] * c for c in root[1:]], exponential([-u * c for c in root]))

    return average(size_points(job, None if job.size else size_breaks(job, order, level)), given)


def shortest(job, order, level):
    """Schrage and Miller: a wait for the work ahead, where equal sizes go in order of arrival, and then a stay in service."""
    law, rate, breaks = job.law, job.rate, size_breaks(job, order, level)

    @cache
    def up_to(x):
        return from_moments(lambda k: law.partial(k, x), order + 1)

    def root(x):
        equal = from_moments(lambda k: x**k * law.atom(x), order)
        return busy_root(rate, [a - b for a, b in zip(up_to(x), equal)])

    stay, total = {}, np.zeros(order + 1)
    for low, high in zip(breaks, breaks[1:]):
        nodes = panels.rule([low, high])[0].tolist()
        roots = (high - low) * np.array([root(mp.mpf(x)) for x in nodes], float)
        stay.update(zip(nodes, total + panels.RUNNING @ roots))
        stay[high] = total = total + panels.WEIGHTS @ roots

    def given(u):
        larger = [-rate * law.tail(u) * c for c in from_moments(lambda k: u**k, order + 1)[1:]]
        larger[0] += 1 - rate * law.limited(1, u)
        wait = compose(over(larger, exponent(rate, up_to(u))), root(u))
        return times(wait, exponential([-mp.mpf(c) for c in stay[float(u)].tolist()]))

    return average(size_points(job, breaks), given)


@cache
def _filter(count):
    return [mp.erfc(19 * (mp.mpf(k) / count - 0.5)) / 2 for k in range(count)]


def _z_and_y_by_inversion(job, order, level):
    """The coefficient of s^k in Z has the transform 1/(q psi^k) in the size. Its Fourier series is filtered, at 70 digits."""
    law, u = job.law, exact(job.size)
    near_kinks = law.lattice and law.lattice / 2 <= u < 100 * law.knots[-1]
    count = int((1 + level / 4) * max(150, 160 * u / law.lattice if near_kinks else 0))
    with mp.workdps(70):
        damping, z, y = mp.mpf(45 + 3 * level), [0] * (order + 1), [0] * (order + 1)
        for n, weight in enumerate(_filter(count)):
            q = mp.mpc(damping, mp.pi * n) / u
            psi, term = q - job.rate * (1 - law.transform(q)), (-1) ** n * weight / (1 if n else 2) * mp.exp(damping) / (u * q)
            for k in range(order + 1):
                z[k], y[k], term = z[k] + term.real, y[k] + (term / q).real, term / psi
    return z, y


def is_inverted(job):
    return job.size and job.law.has_transform


def sharing(job, order, level):
    def given(z, y):
        # (1 - load)/v, which is also (1 - load * phi) Z.
        stationary = [job.idle, *y[:-1]]
        if job.found is None:
            return over([job.idle] + [0] * order, stationary)
        phi = [-c / exact(job.load) for c in over(stationary, z)]
        return over(exponential([job.found * c for c in _logarithm([1, *phi[1:]])]), z)

    if is_inverted(job):
        return given(*_z_and_y_by_inversion(job, order, level))
    breaks = [0, job.size] if job.size else size_breaks(job, order, level)
    if not job.size and job.law.lattice:
        breaks = sorted({*breaks, *np.arange(0, breaks[-1], job.law.lattice).tolist()})
    points = size_points(job, breaks)
    widest = min(job.law.width, breaks[-1], 1 / float(job.rate)) / (2 + level) / (8 if job.law.is_singular else 1)
    z, y = Volterra(job, breaks[-1], widest).series(order, np.array([float(x) for x, _ in points]))
    return average([(i, weight) for i, (_, weight) in enumerate(points)], lambda i: given(*([mp.mpf(c) for c in f[i].tolist()] for f in (z, y))))


def _logarithm(a):
    return [0, *(c / (k + 1) for k, c in enumerate(over([k * c for k, c in enumerate(a)][1:], a)))]


def moments(job, order):
    """The moments from the first to `order`, and the variance if that is among them, as (quantity, argument, value, error)."""
    route = {"ps": sharing, "fb": foreground, "fcfs": first_come, "srpt": shortest, "lcfs": last_come}[job.discipline]
    coarse, fine = ([(-1) ** k * mp.factorial(k) * c for k, c in enumerate(route(job, order, level))] for level in (0, 1))
    uses_doubles = {"ps": not is_inverted(job), "fb": not job.size, "srpt": True}.get(job.discipline, False)
    round_off = (1e-13 if job.discipline == "ps" else 4e-15) if uses_doubles else 0
    for k in range(1, order + 1):
        yield "moment", k, fine[k], 2 * abs(fine[k] - coarse[k]) + k * round_off * fine[k]
    if order > 1:
        before, variance = (m[2] - m[1] ** 2 for m in (coarse, fine))
        yield "variance", 0, variance, 2 * abs(variance - before) + 2 * round_off * fine[2]
