"""An ordinary edit as a trace: its retractions, then its deductions."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from solver.errors import InputError, Poll, never
from solver.formats import native
from solver.formats.atomic import StrPath, atomic_write
from solver.pacing import paced
from solver.problems import Network, Problem
from solver.session import Session
from solver.trace.reading import read_lines
from solver.trace.recorder import Recorder, open_to_write
from solver.trace.trace import Trace


def record_edit(
    before: Problem,
    edit: Callable[[Session], object],
    *,
    exact: bool = False,
    model: str = "flow",
    path: StrPath | None = None,
    poll: Poll = never,
) -> Trace:
    """`edit` is run twice, each time as one batch on a session of its own; it must not read it."""

    def opened(problem: Problem) -> Session:
        return Session.polled(problem, poll, exact=exact, model=model)

    def edited(session: Session) -> Session:
        with session.batch():
            edit(session)
        return session

    # The first line needs the outcome; and finer decimals would rebuild the engine half-way.
    rehearsal = edited(opened(before))
    after, places = rehearsal.problem, rehearsal.encoding.scale.places
    if places and isinstance(before, Network) and isinstance(after, Network):
        before, after = replace(before, decimals=places), replace(after, decimals=places)
    lines, session = list[str](), opened(before)
    outcome = native.to_data(after, scenarios=False)
    recorder = Recorder(lines.append, before, model=model, edited=outcome)
    native.discard(outcome)
    recorder.joined(session)
    engine, units = session.engine, _units(session)
    if edited(session).engine is not engine:
        if _units(session) != units:
            raise InputError("this edit changes how costs are counted, so it has no steps to show")
        recorder.rebuilt(engine, session.engine)
    recorder.settled(session)
    recorder.edited()
    if path is not None:
        with atomic_write(path) as draft, open_to_write(draft) as file:
            file.writelines(paced(lines))
    return read_lines(_used_up(lines), poll)


def _used_up(lines: list[str]) -> Iterator[str]:
    """Each is freed once it is read. All at once, they would stall a window."""
    lines.reverse()
    while lines:
        yield lines.pop()


def _units(session: Session) -> tuple[object, ...]:
    table = session.encoding
    return table.variables, table.scale, table.price_scale
