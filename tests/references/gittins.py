"""The Gittins index by a plain search: the best ratio of the chance to finish to the service spent, over all further quanta."""

import mpmath as mp

from laws import exact


def index(law, age):
    age = exact(age)
    tail, served = law.tail(age), law.limited(1, age)

    def ratio(quantum):
        end = age + quantum
        return (tail - (law.tail(end) if end < mp.inf else 0)) / (law.limited(1, end) - served)

    grid = [law.mean * mp.mpf(10) ** (mp.mpf(k) / 12) for k in range(-48, 49)]
    best = max(range(1, len(grid) - 1), key=lambda i: ratio(grid[i]))
    low, high = grid[best - 1], grid[best + 1]
    for _ in range(60):
        left, right = low + (high - low) * 0.4, low + (high - low) * 0.6
        low, high = (left, high) if ratio(left) < ratio(right) else (low, right)
    at_knots = [knot - age + law.mean * mp.mpf(10) ** -40 for knot in law.knots if knot > age]
    return max(map(ratio, [law.mean * mp.mpf(10) ** -22, low, mp.inf, *at_knots]))
