"""Whose sojourn time is asked for."""

from dataclasses import dataclass

import mpmath as mp

from laws import Law, exact


@dataclass(frozen=True)
class Job:
    """A job in a queue of capacity 1. Without a size it is a random job; `found` counts the others there on its arrival, under PS."""

    discipline: str
    law: Law
    load: float
    size: float | None = None
    found: int | None = None

    @property
    def rate(self):
        return exact(self.load) / self.law.mean

    @property
    def idle(self):
        return 1 - exact(self.load)

    @property
    def starved(self):
        """The share of the jobs that SRPT never starts: in overload, those past the size up to which the load is 1."""
        if self.load <= 1:
            return 0
        return self.law.tail(mp.findroot(lambda x: self.rate * self.law.partial(1, x) - 1, self.law.mean))
