"""What can be done with the selected cells, as menus for the bar and for a right click."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from solver.roster.model import Option
from xflowgui.features.roster.ward.questions import why_not_text
from xflowgui.features.roster.ward.runs import Runs
from xflowgui.features.roster.ward.ward import Ward
from xflowgui.kit.text import menu_text

_STRENGTHS = (
    (1, "Slight (costs 1 a day if refused)"),
    (3, "Normal (3)"),
    (10, "Strong (10)"),
    (None, "Must be granted"),
)


class Menus:
    def __init__(self, ward: Ward, runs: Runs, run: Callable[[str], object]) -> None:
        """`run` triggers one of the window's actions."""
        self._ward, self._runs, self.run = ward, runs, run

    def context(self, parent: QWidget) -> QMenu:
        menu = QMenu(parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self._ward.cells(past=True):
            self.shifts(menu)
            menu.addSeparator()
        if self._ward.cells():
            self.leave(menu)
            self.wishes(menu.addMenu("Wish"))
            self.locks(menu.addMenu("Lock"))
            menu.addSeparator()
            self.questions(menu)
            menu.addSeparator()
        _add(menu, "Set the cover…", partial(self.run, "cover"))
        return menu

    def options(self) -> list[Option]:
        """Those of the group of the cursor's row, without leave."""
        month, cursor = self._ward.month, self._ward.cursor
        if month is None:
            return []
        person = month.person(cursor[0]) if cursor else None
        group = month.roster.groups[person.group] if person else month.roster.shifts
        return [option for option in group.options if option.kind != "leave"]

    def shifts(self, menu: QMenu) -> None:
        for option in self.options():
            _add(menu, f"Give {option.id}", partial(self._ward.set_option, option.id))
        _add(menu, "Clear", self._ward.clear)

    def leave(self, menu: QMenu) -> None:
        ward, cells = self._ward, set(self._ward.cells())
        assert ward.month is not None
        roster = ward.month.roster
        for name in [o.id for o in roster.options if o.kind == "leave"] or [""]:
            _add(menu, f"Grant {name or 'leave'}", partial(ward.grant_leave, name or None))
        if any(entry[:2] in cells for entry in roster.leave):
            _add(menu, "Withdraw the leave", ward.withdraw_leave)

    def wishes(self, menu: QMenu) -> None:
        ward, options = self._ward, sorted(self.options(), key=lambda option: option.kind != "off")
        for option in options:
            _add(menu, f"Would like {option.id}", partial(ward.wish, option.id, True))
        menu.addSeparator()
        for option in (option for option in options if option.kind == "work"):
            _add(menu, f"Would rather not {option.id}", partial(ward.wish, option.id, False))
        menu.addSeparator()
        strengths = menu.addMenu("Strength of new wishes")
        for weight, text in _STRENGTHS:
            action = strengths.addAction(text, partial(setattr, ward, "wish_weight", weight))
            action.setCheckable(True)
            action.setChecked(ward.wish_weight == weight)
        wished = ward.month is not None and not ward.selection.isdisjoint(ward.month.requests)
        _add(menu, "Remove the wishes here", ward.remove_wishes, wished)

    def locks(self, menu: QMenu) -> None:
        ward, month = self._ward, self._ward.month
        assert month is not None
        filled = bool(month.roster.solution)
        _add(menu, "Lock these cells", ward.lock, filled and bool(ward.cells()))
        last, calendar = month.roster.periods, month.calendar
        sundays = [p for p in range(1, last) if month.by_days and calendar.weekday(p) == 6]
        for day in sorted({*ward.days[-1:], *sundays[:8]}):
            _add(
                menu,
                f"Lock everything up to {month.day(day)}",
                partial(ward.lock_until, day),
                filled,
            )
        menu.addSeparator()
        _add(menu, "Unlock these cells", ward.unlock, not ward.selection.isdisjoint(month.locked))
        _add(menu, "Unlock everything", ward.unlock_all, bool(month.locked))

    def questions(self, menu: QMenu) -> None:
        month, cursor = self._ward.month, self._ward.cursor
        if month is None or cursor is None or not self.can_ask:
            return
        team, period = month.name(cursor[0]), cursor[1]
        for option in sorted(self.options(), key=lambda option: option.kind != "off"):
            asked = team, period, (option.id,), option.id != month.taken.get(cursor)
            _add(menu, why_not_text(month, *asked), partial(self._runs.questions.why_not, *asked))

    @property
    def can_ask(self) -> bool:
        month = self._ward.month
        is_one = len(self._ward.selection) == len(self._ward.cells()) == 1
        return is_one and month is not None and month.is_legal


def _add(menu: QMenu, text: str, run: Callable[[], object], enabled: bool = True) -> None:
    menu.addAction(menu_text(text), run).setEnabled(enabled)
