"""Rewrites tests/Numeric.Tests/Trust/OutsideReferences.tsv. README.md says how to run it."""

import math
import sys
import time
from pathlib import Path

import mpmath as mp

import cases
import finite
import gittins
import inverses
import laws
from cases import Draw, short
from fourier import Inverted
from job import Job
from laws import exact
from moments import moments
from transforms import REACH, first_atom

TARGET = Path(__file__).parent.parent / "Numeric.Tests" / "Trust" / "OutsideReferences.tsv"
HEAD = """\
# Written by tests/references/generate.py, which shares no code with the libraries. Do not edit.
# Columns: discipline, law, load, capacity, size, found, quantity, argument; or gittins, law, age; or invert, formula, time.
# The last two are the value and its own absolute error.
"""


def line(*cells, value, error):
    texts = ["-" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell) for cell in cells]
    return "\t".join([*texts, repr(float(value)), f"{1.05 * float(error + 1.2e-16 * abs(value)):.2g}"])


def job_lines(job, answers):
    """Turns answers for capacity 1 into rows, in other units of time."""
    capacity = 10.0 ** Draw(f"{job.discipline} {job.law.text} {job.load}").choice([0, 0, -9, -3, 2, 6, 12])
    for quantity, argument, value, error in answers:
        power = {"moment": argument, "variance": 2, "quantile": 1, "density": -1}.get(quantity, 0)
        argument = argument / capacity if quantity in ("tail", "density", "atom") else argument
        unit = exact(capacity) ** -power
        cells = job.discipline, job.law.text, job.load, capacity, job.size, job.found, quantity, argument
        yield line(*cells, value=unit * value, error=unit * error)


def quantile_near(distribution, t):
    """The quantile at a short level that lies very near t, where the distribution is smooth."""
    tail, density = distribution.tail(t)[0], distribution.density(t)[0]
    if 1e-6 < tail < 0.999 and density * t > 1e-2 * tail:
        level = float(1 - exact(short(float(tail), 5)))
        for _ in range(4):
            tail, error = distribution.tail(t)
            miss = tail - (1 - mp.mpf(level))
            t = float(t + miss / density)
        yield "quantile", level, t, (error + abs(miss)) / density


def smooth_answers(distribution, times):
    for t in times:
        yield "tail", t, *distribution.tail(t)
    density, error = distribution.density(times[0])
    yield "density", times[0], max(density, 0), error
    yield from quantile_near(distribution, times[-1])


def jump_answers(distribution, t):
    (tail, error), (atom, _) = distribution.tail(t), distribution.atom(t)
    yield "tail", t, tail, error
    yield "atom", t, atom, error
    if atom > 1e-5:
        yield "quantile", short(float(1 - tail - atom / 2), 7), t, 0


def inverted_answers(job):
    """Two times midway between the kinks, which lie at sums of the job's size and the law's knots."""
    draw, law = Draw(f"times {job.discipline} {job.law.text}"), job.law
    is_costly = not job.size and not law.is_discrete and job.discipline in ("ps", "fb", "srpt")
    size = job.size or float(law.mean)
    load = min(float(job.rate * law.limited(1, exact(size))) if job.size and job.discipline in ("fb", "srpt") else job.load, 0.99)
    mean = size * (1 + job.found if job.found is not None else 1 / (1 - load))
    times = [size + (mean - size) * draw.uniform(0.3, 0.9), mean * draw.uniform(1.3, 1.8 if is_costly or size > 10 else 3.5)]
    lattice = laws.common_step([*law.knots, *([exact(job.size)] if job.size else [])])
    if lattice:
        times = [short(lattice * (math.floor(t / lattice) + draw.between(0.45, 0.55)), 6) for t in times]
    times = sorted({short(t, 6) for t in times})
    gap = min(0.45 * (lattice or math.inf), times[0], (REACH - 1) * times[-1], 4 * law.width if size < 10 else 5)
    yield from smooth_answers(Inverted(job, times, gap, 1e-9 if is_costly and law.lattice else 2e-12, 3 if is_costly else 6), times)
    if job.size and job.found is None:
        atom = first_atom(job)
        yield "atom", float(job.size), atom, 0
        if atom > 0.01 and draw.random() < 0.4:
            yield "tail", float(job.size), 1 - atom, 0
            yield "quantile", short(float(atom) * 0.9), job.size, 0


def finite_cases():
    draw, fixed = Draw("finite"), laws.det(1)
    for load in (draw.decades(-3, -1), draw.between(0.3, 0.6), draw.between(0.7, 0.9), 0.97):
        times = [short(1 + draw.uniform(0.2, 1) / (1 - load), 4), short(draw.uniform(3, 6) / (1 - 0.9 * load), 4)]
        for job in (Job("ps", fixed, load), Job("fcfs", fixed, load, draw.choice([None, 2.0])), Job("srpt", fixed, load)):
            distribution = (finite.FixedSharing if job.discipline == "ps" else finite.FixedFirstCome)(job)
            later = [t + (job.size or 1) - 1 for t in times]
            yield job, [*smooth_answers(distribution, later), *jump_answers(distribution, float(draw.randint(2, 4)))]
    for kind in ("det", "two sizes", "step", "samples"):
        for size in (None, draw.between(0.3, 3)):
            job = Job("lcfs", draw.law(kind), draw.between(0.3, 0.9), size)
            distribution, t = finite.LatticeLastCome(job), short((size or 0) + job.law.lattice * draw.randint(3, 12), 6)
            between = short(2 * t + 0.013, 6)
            yield job, [("tail", between, *distribution.tail(between)), *jump_answers(distribution, t)]
    for load, found, far in ((0.02, None, 30), (0.5, None, 150), (0.9, None, 90), (0.99, None, 400), (0.7, 0, 9), (0.998, 4, 32), (1.5, 20, 70)):
        job = Job("ps", laws.exp(1), load, None, found)
        yield job, smooth_answers(finite.ExponentialSharing(job, far), [short(far * draw.uniform(0.02, 0.2)), float(far)])


def gittins_lines():
    for kind in cases.LIGHT + cases.TABLES + cases.OTHERS:
        draw = Draw(f"gittins {kind}")
        law = draw.law(kind)
        inside = [float(knot) for knot in law.knots if knot < law.greatest]
        for age in sorted({draw.choice([0.0, *inside]) if not law.is_singular else 0.01, short(float(law.mean) * draw.uniform(0.1, 0.95))}):
            index = gittins.index(law, age)
            yield line("gittins", law.text, age, value=index, error=1e-18 * index)


def inverse_lines():
    for formula, inverse in inverses.PAIRS:
        draw = Draw(formula)
        for t in (draw.decades(-4, 0), draw.decades(0, 0.8)):
            a, b = draw.between(0.2, 1.5), draw.between(1.6, 4)
            yield line("invert", formula.format(a=a, b=b), t, value=inverse(mp.mpf(t), exact(a), exact(b)), error=0)


def all_lines():
    for job, order in cases.moment_cases():
        wanted = [answer for answer in moments(job, order) if answer[1] != 2 and answer[1] in (0, 1, order)]
        yield from job_lines(job, wanted)
    for job in cases.inverted_cases():
        yield from job_lines(job, inverted_answers(job))
    for job, answers in finite_cases():
        yield from job_lines(job, answers)
    yield from gittins_lines()
    yield from inverse_lines()


if __name__ == "__main__":
    lines = []
    for row in all_lines():
        lines.append(row)
        print(f"{time.process_time():6.1f} s  {row}", file=sys.stderr)
    TARGET.write_text(HEAD + "".join(row + "\n" for row in sorted(lines)), encoding="utf-8")
