"""E exp(-sV) under each discipline, for an array of s, in doubles.

Only times up to `horizon` are asked for, so a job larger than REACH * horizon may as well never end.
"""

from functools import cache

import mpmath as mp
import numpy as np

import panels
from laws import exact
from volterra import Volterra

REACH = 1.4


def solve(step, start):
    """The fixed point of step(sigma, chosen) in the right half-plane, where it is the only one, by the secant method."""
    chosen = np.arange(len(start))
    before, root = start, step(start, chosen)
    miss_before = root - before
    for _ in range(100):
        miss = step(root[chosen], chosen) - root[chosen]
        moving = np.abs(miss) > 4e-16 * (1 + np.abs(root[chosen]))
        now, slope = root[chosen], np.where(miss == miss_before, 1, miss_before - miss)
        change = np.where(moving & (miss != miss_before), miss * (now - before) / slope, miss)
        root[chosen] = np.where((now + change).real > 0, now + change, now + miss)
        moving &= np.abs(change) > 1e-11 * np.abs(now)
        chosen, before, miss_before = chosen[moving], now[moving], miss[moving]
        if not len(chosen):
            return root
    raise ArithmeticError("The busy period's root did not settle.")


def own_size(job, q, horizon):
    return np.exp(-q * job.size) if job.size else job.law.partial_transform(q, REACH * horizon)


def first_come(job, s, horizon):
    psi = s - float(job.rate) * (1 - job.law.partial_transform(s, REACH * horizon))
    return float(job.idle) * s / psi * own_size(job, s, horizon)


def last_come(job, s, horizon):
    rate = float(job.rate)
    root = solve(lambda q, i: s[i] + rate * (1 - job.law.partial_transform(q, REACH * horizon)), s + rate)
    return own_size(job, root, horizon)


def size_breaks(job, s, horizon):
    """Panels over the sizes. A job of size u has a jump at each multiple k u, so its transform turns k times as fast as exp(-su)."""
    law, frequency = job.law, np.abs(s).max()
    end = job.size or min(float(law.greatest), REACH * horizon)

    def is_too_wide(low, high):
        if all(law.density(mp.mpf(low + share * (high - low))) < 1e-14 for share in (1e-6, 0.25, 0.5, 0.75, 1 - 1e-6)):
            return high - low > law.width and not law.is_discrete
        harmonic = 2.5 if job.size else np.clip(horizon / high, 2.5, 20)
        return (high - low) * frequency * harmonic > 36 or high - low > law.width

    graded = [end / 4**k for k in range(1, 12)] if law.is_singular else []
    return panels.split(sorted({0.0, end, *graded, *(float(knot) for knot in law.knots if knot < end)}), is_too_wide)


def size_points(job, breaks):
    """The sizes and weights that average over a random job, or the one given size."""
    if job.size:
        return {job.size: 1}
    points = {x: weight * float(job.law.density(mp.mpf(x))) for x, weight in zip(*(part.tolist() for part in panels.rule(breaks)))}
    points.update((float(size), float(weight)) for size, weight in job.law.atoms if float(size) <= breaks[-1])
    return {x: weight for x, weight in sorted(points.items()) if weight > 1e-18}


def foreground(job, s, horizon):
    law, rate, total, root = job.law, float(job.rate), 0, s + float(job.rate)
    for u, weight in size_points(job, size_breaks(job, s, horizon)).items():
        tail, idle = float(law.tail(exact(u))), float(1 - job.rate * law.limited(1, exact(u)))
        root = solve(lambda q, i: s[i] + rate * (1 - law.partial_transform(q, u) - tail * np.exp(-q * u)), root)
        total += weight * idle * root / s * np.exp(-u * root)
    return total


def shortest(job, s, horizon):
    law, rate, breaks = job.law, float(job.rate), size_breaks(job, s, horizon)
    points, total, stay, root = size_points(job, breaks), 0, 0, s

    def root_below(x, start):
        x = np.nextafter(x, 0)
        share = float(1 - law.tail(mp.mpf(x)))
        return solve(lambda q, i: s[i] + rate * (share - law.partial_transform(q, x)), start)

    def given(u, root, stay):
        size = exact(u)
        tail = law.tail(size) - job.starved
        tail, equal, idle = float(tail), float(law.atom(size)), float(1 - job.rate * (law.partial(1, size) + size * tail))
        lost = rate * (1 - np.exp(-u * root))
        return (idle * root + tail * lost) / (s - equal * lost) * np.exp(-stay)

    for low, high in zip(breaks, breaks[1:]):
        nodes = panels.rule([low, high])[0].tolist()
        roots = np.array([root := root_below(x, root) for x in nodes])
        running = stay + (high - low) * panels.RUNNING @ roots
        total += sum(points[x] * given(x, roots[i], running[i]) for i, x in enumerate(nodes) if x in points)
        stay = stay + (high - low) * panels.WEIGHTS @ roots
        if high in points:
            total += points[high] * given(high, root_below(high, root), stay)
    return total


def sharing(job, s, horizon):
    breaks = size_breaks(job, s, horizon)
    sizes, weights = (np.array(column, float) for column in zip(*size_points(job, breaks).items()))
    top, idle = np.abs(s).max(), float(job.idle)

    # The filter gives the highest frequencies next to no weight, so they need no finer panels than those below them.
    volterra = cache(lambda is_low: Volterra(job, breaks[-1], min((16 if is_low else 11) / top, job.law.width / 2)))

    def part(s):
        z, y = volterra(np.abs(s).max() < 0.45 * top).z_and_y(s, sizes)
        return weights @ (idle / (idle + s * y) if job.found is None else ((1 - (idle + s * y) / z) / job.load) ** job.found / z)

    return np.concatenate([part(some) for some in np.array_split(s, 1 + len(s) // 64)])


TRANSFORMS = {"ps": sharing, "fb": foreground, "fcfs": first_come, "srpt": shortest, "lcfs": last_come}


def first_atom(job):
    """The chance that a job of a given size is never kept waiting."""
    u, rate = exact(job.size), job.rate
    served = job.law.limited(1, u)
    return {
        "ps": job.idle * mp.exp(-rate * u),
        "fb": (1 - rate * served) * mp.exp(-rate * u),
        "fcfs": job.idle,
        "srpt": (1 - rate * (served - u * job.starved)) * mp.exp(-rate * (u - served)),
        "lcfs": mp.exp(-rate * u),
    }[job.discipline]
