"""Whose sojourn time is asked for."""

from dataclasses import dataclass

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
