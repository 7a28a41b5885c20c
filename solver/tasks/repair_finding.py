"""Three ways to find a problem's repairs: by flows alone, under a budget, and by search."""

from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass, field

from solver.errors import Interrupted, Poll
from solver.session import Session
from solver.tasks.budget_repair import BudgetRepairs
from solver.tasks.flow_repair import least_repair, single_repairs
from solver.tasks.moves import Moves, Sizes
from solver.tasks.trials import Trials, Undecided
from solver.time_limits import TimeUp, within

DETOURS = 3
"""How many bounds of the least repair to do without, one at a time, for alternatives."""
LONGER = 40
"""An alternative that needs about this many more changes than the least repair is of no use."""


@dataclass
class Findings:
    """Filled as the work goes, so that an interruption loses nothing."""

    found: list[Moves] = field(default_factory=list)
    """An empty one means that nothing needs to change."""
    floor: int = 0
    """No repair is smaller."""
    impossible: bool = False
    note: str = ""


def cut_short(cause: Interrupted) -> str:
    ended = "The time limit" if isinstance(cause, TimeUp) else "A cancel"
    return f"{ended} cut the search short, so a repair may be missing."


def by_flows(session: Session, keep: set[str], findings: Findings) -> None:
    least = least_repair(session, keep)
    if least is None:
        findings.impossible = True
        return
    findings.floor = Sizes(session).total(least)
    findings.found.append(least)
    singles = single_repairs(session, keep)
    try:
        while True:
            findings.found.append(next(singles))
    except StopIteration as end:
        findings.note = "" if end.value else "Only some of the many single changes were tried."
    for fact in sorted(least, key=lambda fact: fact.limit - least[fact])[:DETOURS]:
        if detour := least_repair(session, {*keep, fact.premise}, len(least) + LONGER):
            findings.found.append(detour)


def under_budget(
    session: Session, keep: set[str], findings: Findings, poll: Poll, seconds: float
) -> None:
    """Single changes, and the flows' own repair, come at once. A search looks for a smaller one."""
    sizes, budget, guess = Sizes(session), BudgetRepairs(session, keep), least_repair(session, keep)
    if guess is None:
        findings.impossible = True
        return
    findings.floor = max(sizes.total(guess), budget.floor(sizes))
    if (whole := budget.with_more_budget(guess)) is not None:
        findings.found.append(whole)
    for single in budget.singles():
        findings.found.append(single)
    trials = Trials(session, keep, within(seconds, poll))
    trials.blame(session.conflict.premises if session.conflict else ())
    if not findings.found or min(map(sizes.total, findings.found)) > findings.floor:
        proposal, floor = trials.proposed(list(trials.movable), seconds / 2)
        findings.found += [] if proposal is None else [proposal]
        findings.floor = max(findings.floor, floor)
    best = min(findings.found, key=sizes.total) if findings.found else trials.any(None, seconds)
    if best is None:
        findings.impossible = True
        return
    findings.found.append(best)
    for better, is_least in trials.least(best, findings.floor, seconds / 4):
        findings.found[-1] = better
        if is_least:
            findings.floor = sizes.total(better)


def by_search(
    session: Session,
    keep: set[str],
    findings: Findings,
    poll: Poll,
    seconds: float,
    slacks: Container[str],
) -> None:
    """The nets alone give a floor and first guesses; only a search can confirm a repair."""
    guess, total = least_repair(session, keep), Sizes(session).total
    singles = {f.premise or "": total(m) for m in single_repairs(session, keep) for f in m}
    trials = Trials(session, keep, poll)
    if guess is not None and trials.is_hopeless():
        guess = None
    best, floor = (None, 0) if guess is None else _first_by_search(trials, guess, seconds)
    if guess is None or best is None:
        findings.impossible = True
        return
    findings.floor = max(floor, total(guess))
    findings.found.append(best)
    trials.poll = within(seconds, poll)
    for better, is_least in trials.least(best, findings.floor, seconds / 8):
        findings.found[0] = better
        if is_least:
            findings.floor = total(better)
    trials.poll = within(seconds / 4, poll)
    # If the nets have no flow, a premise that mends the whole must mend them.
    if best and not (guess or trials.blamed):
        trials.among((), None, None)  # a premise that mends it alone is in every conflict
    floors = singles if guess else dict.fromkeys(trials.blamed, 1)
    # A rule's own limit goes first, since the time may not last for all the bounds beside it.
    for premise in sorted(floors, key=lambda premise: premise not in slacks) if best else ():
        try:
            if single := trials.alone(premise, floors[premise], seconds / 8):
                findings.found.append(single)
        except Undecided:
            findings.note = cut_short(TimeUp())


def _first_by_search(trials: Trials, guess: Moves, seconds: float) -> tuple[Moves | None, int]:
    """With a floor for all repairs."""
    conflict = trials.session.conflict
    best, floor = trials.proposed(list(trials.movable), seconds / 2)
    if best and not (floor or guess or conflict):
        best = best if trials.among((), None, seconds) is None else {}  # none may be needed
    if best is None:
        with suppress(Undecided):
            premises = {fact.premise or "" for fact in guess}
            best = trials.among(premises, trials.sizes.total(guess), seconds / 4)
    trials.blame(conflict.premises if conflict else ())
    return trials.any(None, seconds) if best is None else best, floor
