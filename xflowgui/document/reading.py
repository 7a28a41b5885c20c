"""The half of the document that views read and listen to."""

import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

from PySide6.QtCore import QObject, QTimer, Signal

from solver.errors import InputError, Poll
from solver.model.common import Scenario
from solver.network.model import Node
from solver.problems import Network, Problem
from solver.roster.model import Entries
from solver.session import Session
from solver.state import State
from xflowgui.document.checking import Checking
from xflowgui.document.commands import (
    Drag,
    is_heavy,
)
from xflowgui.document.display import Display, Mode
from xflowgui.document.jobs import Jobs
from xflowgui.document.kinds import as_network, kind_of, with_solution
from xflowgui.document.kinds.kind import Kind
from xflowgui.document.loan import Loan
from xflowgui.document.preparing import prepare
from xflowgui.document.selection import Selection
from xflowgui.document.solution import Solution
from xflowgui.geometry.graph import LARGE, Graph, Positions
from xflowgui.geometry.layout import with_positions

T = TypeVar("T")

_REST_MS = 180
_BLANK = Network(source="Source", sink="Sink", nodes=(Node("Source"), Node("Sink")))


class Reading(QObject):
    about_to_reset = Signal()
    """Views must let go of the ids that they hold; `reset` follows at once."""
    reset = Signal(bool)
    """`problem` is another one. True if it is a variant of the last, so that views stay put."""
    changed = Signal(object)
    """`Changes`, from an edit or a step of a shown state."""
    edited = Signal()
    """The editable problem says something else than it did. Moving a node does not count."""
    scenarios_changed = Signal()
    opened = Signal()
    """Another file has taken this one's place."""
    closed = Signal()
    """Every job has ended, and none will start."""
    refined = Signal(object)
    """`Changes` that say more of the same problem: exact bounds, or a search's verdict."""
    rested = Signal()
    """No change for a moment: time for work that is too slow for each step of a drag."""
    moved = Signal(object)
    """A set of node ids."""
    status_changed = Signal()
    """The path, whether there is unsaved work, what can be undone, or `dragging`."""
    noted = Signal(str)
    """Something that the user should read, such as why an edit was refused."""

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.revision = 0
        """It rises with every change of what would be saved, also within a drag or by an undo."""
        self.showing = 0
        """It rises whenever `state` says something else: at an edit, a step or another problem."""
        self.selection = Selection(self)
        self.solution = Solution(self)
        self.jobs = Jobs(self)
        self._checking = Checking(self, self.jobs)
        self.loan = Loan(self, self.jobs)
        self._contents = prepare(_BLANK)
        self.display: Display | None = None
        """The read-only state on show; None while editing."""
        self._shown_positions: Positions = {}
        self._trial: Drag | None = None
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)

    @property
    def session(self) -> Session:
        """The editable problem's solver, even while another state is shown.

        A worker may have it (see `Loan`), so read only its problem, premises and encoding here.
        """
        return self._contents.session

    @property
    def state(self) -> State:
        """What views read."""
        own = self._checking.state or self.loan.state or self.session
        return own if self.display is None else self.display.state

    @property
    def problem(self) -> Problem:
        """The structure of `state`. For current bounds read `state`, or take a `snapshot`."""
        return self._contents.problem if self.display is None else self.display.problem

    @property
    def shape(self) -> Problem:
        """The editable problem's structure, which costs nothing. Its numbers may be out of date."""
        return cast(Problem, self.session.encoding.problem)

    @property
    def positions(self) -> Positions:
        return self._contents.positions if self.display is None else self._shown_positions

    @property
    def graph(self) -> Graph | None:
        """Of `problem`, if one is at hand."""
        return (self.display or self._contents).graph

    @property
    def kind(self) -> Kind:
        return kind_of(self.problem, self.editable)

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return self._contents.scenarios

    @property
    def filled(self) -> Entries:
        """The editable roster's saved solution."""
        return self._contents.filled

    @property
    def network(self) -> Network | None:
        """`problem`, for what only a network has."""
        return as_network(self.problem)

    @property
    def mode(self) -> Mode:
        return Mode.EDITING if self.display is None else self.display.mode

    @property
    def editable(self) -> bool:
        return self.mode is Mode.EDITING

    @property
    def shows_other_problem(self) -> bool:
        """Whether the state on show is of another problem, such as an opened trace's."""
        return self.display is not None and self.display.positions is not None

    @property
    def dragging(self) -> bool:
        return self._trial is not None

    @property
    def resting(self) -> bool:
        return not self._rest.isActive()

    @property
    def large(self) -> bool:
        """Whether work over the whole problem has to wait for `rested`."""
        return len(self.state.variables) > LARGE + 1

    @property
    def heavy(self) -> bool:
        return is_heavy(self.session)

    def offload(
        self,
        key: str,
        title: str,
        work: Callable[[Poll], T],
        done: Callable[[T], object],
        failed: Callable[[InputError], None] | None = None,
        *,
        slow: bool = False,
        cancelled: Callable[[], None] | None = None,
    ) -> None:
        """`done(work())`: at once, or through a job if the problem is heavy or the work slow."""
        if slow or self.heavy:
            self.jobs.start(key, title, lambda job: work(job.poll), done, failed, cancelled)
        else:
            self.jobs.run(key, work, done, failed)

    def snapshot(self) -> Problem:
        """The editable problem as it would be saved, with its positions, solution and scenarios."""
        return self.snapper()()

    def snapper(self) -> Callable[[], Problem]:
        """`snapshot` as it is now, with its slow part left for a worker."""
        edited, positions = self.session.problem_later(), dict(self._contents.positions)
        scenarios, filled = self.scenarios, self.filled

        def snapshot() -> Problem:
            problem = with_positions(edited(), positions)
            if problem.scenarios is not scenarios:
                problem = dataclasses.replace(problem, scenarios=scenarios)
            return with_solution(problem, filled)

        return snapshot
