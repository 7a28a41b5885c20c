"""The report of a network, for a reader who has never seen XFlow. What to act on comes first."""

from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext

from solver.formats.plan_table import Entry, entries
from solver.formats.report.blocks import Block, Cell, Section, Table, Text
from solver.model.numbers import EXACT, exact, pretty
from solver.network.edits import has_default_id
from solver.network.model import Network
from solver.tasks.compare.standing import Standing
from solver.tasks.impact.results import Impact
from solver.tasks.impact.words import PARTS, grouped, lasting
from solver.tasks.report.parts import arithmetic
from solver.text import listing

_ROLES = {"supply": "Supplies", "through": "Passes on", "demand": "Receives"}
_PRICES = (
    "This sum is the proof. Each amount that must be delivered is counted at a price. Only the"
    " limits with a minus let anything arrive for less, and they cannot save more than is shown."
    " “Most worth changing” has what one more unit would really save."
)
_CUT = "This sum is the proof: all the flow has to pass these limits."


def in_short(now: Standing, impact: Impact) -> Iterator[Text]:
    """What a reader who stops at the first page must know."""
    if now.shortfall:
        yield Text(f"The closest plan is {now.shortfall}.")
    if now.status != "solved":
        return
    so_far = "" if impact.complete else ", of those that were tried in time,"
    if impact.outages and (worst := impact.outages[0]).harm > 0:
        yield Text(f"The worst failure of one {PARTS}{so_far} is {worst.subject}: {worst.effect}.")
    for _, (best, *_) in grouped(impact.marginals)[:1]:
        each = f"each unit {best.effect}, {lasting(best, 'for the next ')}"
        yield Text(
            f"Most worth changing{so_far[:-1]}: {best.change[0].lower()}{best.change[1:]}; {each}."
        )


def no_better(now: Standing) -> list[Section]:
    if now.why is None or now.status != "solved":
        return []
    is_cost = not now.why.claim.startswith("value.")
    note = _PRICES if is_cost and now.why.prices else _CUT if now.why.cut else ""
    blocks = arithmetic(now.why.wording) + [Text(note, "note")] * bool(note)
    return [Section("Why no plan is cheaper" if is_cost else "Why no more can flow", blocks)]


def plan(network: Network, now: Standing) -> list[Section]:
    if not now.flows:
        return []
    found = list(entries(network, now.flows))
    lanes, sites = [e for e in found if e.kind == "arc"], [e for e in found if e.kind != "arc"]
    used, idle = [lane for lane in lanes if lane.flow], [lane for lane in lanes if not lane.flow]
    named = {arc.id for arc in network.arcs if not (has_default_id(arc) or arc.back_of)}
    blocks: list[Block] = []
    if now.status != "solved":
        text = f"No plan meets everything. This one misses the least: it is {now.shortfall}."
        blocks.append(Text(text, "warning"))
    if used:
        rows = [(e.id * (e.id in named), e.tail, e.head, *_amounts(e, now)) for e in used]
        blocks.append(_table(["Name", "From", "To"], rows, used, "What to send"))
    if idle:
        names = [f"{lane.tail} → {lane.head}" for lane in idle[:12]]
        blocks.append(Text(f"Nothing goes on {listing(names, 12, len(idle))}.", "note"))
    if sites:
        sites.sort(key=lambda site: list(_ROLES).index(site.kind))
        rows = [(e.tail or e.head, _ROLES[e.kind], *_amounts(e, now)) for e in sites]
        blocks.append(_table(["Site", "Role"], rows, sites, "At each site"))
    title = "The plan" if now.status == "solved" else "The closest plan"
    return [Section(title, blocks, "Plan")]


def _amounts(entry: Entry, now: Standing) -> list[Cell]:
    is_exact, remark = entry.lower == entry.upper, ""
    if missed := now.missed.get(entry.id):
        remark = f"{pretty(missed)} {'left over' if entry.kind == 'supply' else 'short'}"
    elif entry.flow and entry.flow == entry.upper and not is_exact:
        remark = "full"
    most = None if isinstance(entry.upper, float) else entry.upper
    costs = [entry.unit_cost, entry.cost] if entry.unit_cost else [None, None]
    return [entry.flow, entry.lower or None, most, *costs, remark]


def _table(
    first: Sequence[str], rows: Sequence[Sequence[Cell]], parts: Sequence[Entry], caption: str
) -> Table:
    columns = [*first, "Amount", "At least", "At most", "Unit cost", "Cost", ""]
    total: list[Cell] = []
    if any(part.unit_cost for part in parts):
        with localcontext(EXACT):
            cost = exact(sum(Decimal(part.cost or 0) for part in parts))
        total = [None] * len(columns)
        total[len(first) - 2], total[-2] = "In all", cost
    return Table(columns, rows, total, caption).without_empty_columns()
