"""A whole report, as data. Only its pictures are left for whoever can draw."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, cast

from solver.errors import Poll, never
from solver.formats.report.blocks import Block, Cell, Report, Section, Table, Text
from solver.model.common import Scenario
from solver.model.names import is_bound, is_upper
from solver.model.numbers import Number, pretty
from solver.problems import Network, Problem, Roster
from solver.session import Session
from solver.tasks.compare.comparison import compared, require_alike
from solver.tasks.compare.standing import SECONDS, Standing, standing
from solver.tasks.impact.study import impact
from solver.tasks.repair import Repair, Repairs, repairs
from solver.tasks.report import network
from solver.tasks.report.parts import (
    Origin,
    arithmetic,
    assumptions,
    change,
    change_in_short,
    verdict,
)
from solver.tasks.report.rankings import rankings
from solver.tasks.roster.costs import assess
from solver.text import headed, listing
from solver.time_limits import within

REPAIRS = 8
_LINES = 8

Progress = Callable[[str, float | None], None]


@dataclass(frozen=True)
class Content:
    report: Report
    standing: Standing


def content(
    problem: Problem,
    origin: Origin,
    baseline: Scenario | None = None,
    *,
    time_limit: float | None = None,
    time_to_rank: float | None = None,
    poll: Poll = never,
    progress: Progress = lambda detail, fraction: None,
) -> Content:
    """`time_limit` is for each search, and for the rankings. `time_to_rank` is for those alone."""
    before = None
    if baseline:
        require_alike(old := cast(Problem, baseline.problem), problem)
        before = standing(old, minimal=True, time_limit=time_limit, poll=poll)
    now = standing(problem, before, minimal=True, time_limit=time_limit, poll=poll)
    first, sections = verdict(now, origin), []
    if now.status == "conflict" and now.why:
        progress("looking for repairs", None)
        found = repairs(now.problem, poll=poll, time_limit=time_limit or SECONDS)
        first += [Text(now.why.wording.because)] * (not now.why.wording.introduces_lines)
        ways = _ways(now, found, time_limit, poll)
        first += _least(ways)
        sections.append(Section("Why nothing fits", arithmetic(now.why.wording)))
        sections.append(Section("What would mend it", _mending(found, ways)))
    if isinstance(now.problem, Roster):
        sections += _broken(now.problem, now)
    elif now.status != "unknown":
        ranked = impact(
            now.problem,
            near=now.flows,
            time_limit=time_limit,
            poll=within(time_to_rank, poll),
            progress=lambda _, done, total: progress("ranking", done / total),
        )
        first += network.in_short(now, ranked)
        sections += [*network.plan(now.problem, now), *network.no_better(now), *rankings(ranked)]
    poll()  # the steps above end quietly when they are interrupted
    if baseline and before:
        difference = compared(before, now)
        first.append(change_in_short(difference, baseline.name))
        sections.append(change(difference, baseline.name))
    first = [block for block in first if not isinstance(block, Text) or block.text]
    sections = [Section("", first), *sections, *assumptions(origin)]
    return Content(Report(origin.title, origin.subtitle, sections), now)


def _lowered(sentence: str) -> str:
    """For sentences that start with a word of ours."""
    return sentence[:1].lower() + sentence[1:]


class _Way(NamedTuple):
    repair: Repair
    then: Standing | None
    """Of a network, once it is made."""


def _ways(now: Standing, found: Repairs, time_limit: float | None, poll: Poll) -> list[_Way]:
    """Of equal repairs, those that ask for no less come first, and then the cheaper."""

    def size(repair: Repair) -> tuple[Number, bool]:
        return repair.total, not all(is_bound(name) and is_upper(name) for name in repair.changes)

    def then(repair: Repair) -> Standing | None:
        if not isinstance(now.problem, Network):
            return None
        session = Session.polled(now.problem, poll)
        session.apply(repair.changes)
        return standing(session.problem, time_limit=(time_limit or SECONDS) / REPAIRS, poll=poll)

    ways = [_Way(repair, then(repair)) for repair in sorted(found.repairs, key=size)[:REPAIRS]]
    return sorted(ways, key=lambda way: (size(way.repair), (way.then and way.then.cost) or 0))


def _least(ways: list[_Way]) -> list[Block]:
    if not ways:
        return []
    repair, then = ways[0]
    text = f"To mend it, {listing(list(map(_lowered, repair.lines)), 4)}."
    if then and then.cost is not None:
        text += f" A plan then costs {pretty(then.cost)}."
    return [Text(text + " Other ways are listed below." * (len(ways) > 1))]


def _mending(found: Repairs, ways: list[_Way]) -> list[Block]:
    if not ways:
        is_sure = found.status == "conflict"
        return [Text("No change of limits is enough." if is_sure else "None was found in time.")]
    rows: list[list[Cell]] = []
    for repair, then in ways:
        lines = list(repair.lines[:_LINES])
        lines += [f"and {len(repair.lines) - _LINES:,} more"] * (len(repair.lines) > _LINES)
        totals = [then.value, then.cost] if then else [None, None]
        rows.append(["\n".join(map(headed, lines)), repair.total, *totals])
    intro = "Any one row is enough." + " No smaller change is." * ways[0].repair.proven
    intro += f" XFlow knows of {more:,} more." if (more := len(found.repairs) - len(ways)) else ""
    table = Table(["Change", "By", "Total flow", "Total cost"], rows).without_empty_columns()
    return [Text(intro, "note"), table]


def _broken(roster: Roster, now: Standing) -> Iterator[Section]:
    if not now.entries:
        return
    found = assess(roster, now.entries)
    if found.hard:
        table = Table([""], [[headed(each.text)] for each in found.hard], most=60)
        yield Section("The rules that it breaks", [table], "Broken rules")
    if found.soft:
        intro = "Each wish and each soft rule has a weight, which is what it costs to break it."
        rows = [(headed(each.text), each.cost) for each in found.soft]
        table = Table(["What", "Cost"], rows, ("In all", found.review.cost), most=60)
        yield Section("What it leaves unmet", [Text(intro, "note"), table], "Unmet")
