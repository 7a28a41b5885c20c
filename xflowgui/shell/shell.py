"""All that a feature may use: the document, the actions, and the window's named slots.

+--------------+---------------------------+-----------------+
| add_section  | add_strip                 | add_side_panel  |
|              | add_page                  |                 |
|              | add_strip(below=True)     |                 |
|              | add_panel                 |                 |
+--------------+---------------------------+-----------------+
| add_hint, say                                              |
+------------------------------------------------------------+
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar, cast

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDockWidget, QWidget

from xflowgui.canvas.canvas import Canvas
from xflowgui.canvas.view import Tools
from xflowgui.document.display import Mode
from xflowgui.document.document import Document
from xflowgui.document.exactness import Exactness
from xflowgui.document.inquiry import Inquiry
from xflowgui.document.kinds import NETWORK
from xflowgui.document.kinds.kind import Kind
from xflowgui.examples import is_example
from xflowgui.kit.dialogs import wait_until
from xflowgui.kit.text import one_line
from xflowgui.kit.widgets import row
from xflowgui.shell.actions import Action, Actions
from xflowgui.shell.announcer import Announcer
from xflowgui.shell.arrangement import Arrangement
from xflowgui.shell.network_page import network_page
from xflowgui.shell.page import Page
from xflowgui.shell.sidebar import Section
from xflowgui.shell.window import Window

T = TypeVar("T")
_MOST_NOTES = 6
_SAID_MS = 6000


class Shell(QObject):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document()
        # These two come first: they are told of each change before the views that read them.
        self.exactness = Exactness(self.document)
        self.inquiry = Inquiry(self.document)
        self.close_guards: list[Callable[[], bool]] = []
        """The window closes only if each of these returns True."""
        self._window = Window(self.inquiry, lambda: all(may() for may in self.close_guards))
        self.setParent(self._window)
        self.document.setParent(self._window)
        self.closed, self.dropped = self._window.closed, self._window.dropped
        self.arrangement = Arrangement(self._window)
        verdict = QWidget()
        self._notes: dict[str, None] = {}
        self._verdict = row(verdict, self._window.banner, spacing=6)
        self.commands = Actions(self._window, verdict)
        self.tools = Tools()
        self.canvas = Canvas(self.inquiry, self.tools)
        """The network's own canvas. A roster's page has another."""
        self._canvases: list[Canvas] = []
        self._pages: dict[Kind, Page] = {}
        self._hints: dict[Mode, Callable[[], str]] = {Mode.EDITING: lambda: self.page.hint()}
        self._services: dict[type, object] = {}
        self.add_page(NETWORK, network_page(self.canvas))
        Announcer(self.inquiry, lambda: self.visible_canvas)
        self._connect()

    @property
    def window(self) -> QWidget:
        """The parent for dialogs, and the thing to show or close."""
        return self._window

    @property
    def page(self) -> Page:
        return self._pages[self.document.kind]

    @property
    def visible_canvas(self) -> Canvas | None:
        """The canvas that the user sees, on whichever page."""
        return next((each for each in self._canvases if each.isVisibleTo(self._window.pages)), None)

    # Slots

    def add_page(self, kind: Kind, page: Page) -> None:
        """The middle of the window for one kind of problem."""
        self._pages[kind] = page
        self._window.add_page(page.widget)
        self._canvases = self._window.pages.findChildren(Canvas)

    def override(self, kind: Kind, action: str, run: Callable[[], object]) -> None:
        """What another feature's action does for one kind of problem."""
        page = self._pages[kind]
        self._pages[kind] = replace(page, overrides={**page.overrides, action: run})

    def add_strip(self, widget: QWidget, *, below: bool = False) -> None:
        """A low strip above or below the page. The widget shows and hides itself."""
        self._window.add_strip(widget, below)

    def add_to_verdict(self, widget: QWidget) -> None:
        """A small mark beside the verdict. The widget shows and hides itself."""
        self._verdict.insertWidget(0, widget)

    def add_section(self, title: str, widget: QWidget, tip: str, *, fill: bool = False) -> Section:
        """A titled part of the left panel. With `fill` it comes last and takes the spare room."""
        section = Section(title, widget, tip)
        self._window.sidebar.add(section, fill)
        return section

    def add_side_panel(self, widget: QWidget, height: int) -> None:
        """A part of the right column, under the earlier ones. `height` is its share."""
        self._window.add_right(widget, height)

    def widen_left(self, wanted: int) -> None:
        """Ask for that many pixels for the left panel's rows."""
        self._window.widen_left(wanted)

    def enlarge(self, widget: QWidget | None) -> None:
        """Give a part of the right column much more room. None gives that room back."""
        self._window.enlarge(widget)

    def add_panel(self, title: str, widget: QWidget, *, lasting: bool = False) -> QDockWidget:
        """A tab under the page, hidden until shown. A `lasting` one stays open for the next run."""
        dock = self._window.add_dock(title, widget)
        dock.visibilityChanged.connect(self.commands.refresh)
        if lasting:
            self.arrangement.lasting_panels.append(dock)
        return dock

    def add_hint(self, mode: Mode, hint: Callable[[], str]) -> None:
        """The status bar's text in a read-only mode."""
        self._hints[mode] = hint

    # Between features

    def provide(self, service: T) -> T:
        """Offer an object, by its class, to the features that are installed later."""
        self._services[type(service)] = service
        return service

    def service(self, kind: type[T]) -> T:
        return cast(T, self._services[kind])

    # Helpers for actions

    def when_editable(self, test: Callable[[], object] = lambda: True) -> Callable[[], bool]:
        """An `Action.enabled` for something that edits."""
        return lambda: self.document.editable and bool(test())

    def has_network(self) -> bool:
        """An `Action.enabled` for something that only a network has."""
        return self.document.kind is NETWORK

    def say(self, text: str) -> None:
        """Passing feedback, in the hint's place."""
        self._window.statusBar().showMessage(f" {one_line(text)}", _SAID_MS)

    def has_caught_up(self) -> bool:
        """Wait for the edits under way and their plan. False if the user would rather not."""
        document = self.document
        return wait_until(
            self._window,
            "Finishing your last change…",
            lambda: not document.has_edits_under_way and document.loan.is_settled,
        )

    def refresh_hint(self) -> None:
        self._window.hint.setText(self._hints[self.document.mode]())

    def hide_panels(self) -> None:
        for dock in self._window.docks:
            dock.hide()

    def finish(self) -> None:
        """Call once, after the last feature is installed."""
        window = self._window
        self.commands.add("File", [Action("quit", "&Quit", window.close, ("Ctrl+Q",))])
        window.assemble()
        self.commands.refresh()
        self.document.reset.connect(self.refresh_hint)  # last, since hints read the features

    def sidebar_switch(self, action: str, text: str, key: str) -> Action:
        """An action that shows and hides the left panel."""
        return self.panel_switch(action, text, key, self._window.sidebar, "hide-premises")

    def panel_switch(
        self, action: str, text: str, key: str, panel: QWidget, setting: str
    ) -> Action:
        """An action that shows and hides a panel. The choice is kept under `setting`."""
        self.arrangement.hideable[setting] = panel
        return Action(
            action,
            text,
            lambda: panel.setVisible(panel.isHidden()),
            (key,),
            enabled=lambda: not self.page.wide,
            checked=lambda: not panel.isHidden(),
        )

    def _connect(self) -> None:
        document, window = self.document, self._window
        document.reset.connect(self._on_reset)
        document.noted.connect(self._tell)
        document.jobs.ticked.connect(self._end_notes)
        document.history.indexChanged.connect(window.statusBar().clearMessage)
        document.status_changed.connect(self._show_title)
        window.closed.connect(self.exactness.stop)
        window.closed.connect(document.close)
        for signal in (
            document.status_changed,
            document.rested,
            document.lag_changed,
            document.selection.changed,
            document.selection.asked,
            self.canvas.focus_changed,
            self.arrangement.restored,
        ):
            signal.connect(self.commands.refresh)
        self.inquiry.answered.connect(self._on_answered)

    def _tell(self, note: str) -> None:
        """Edits that have waited are made in a rush, so their notes add up."""
        self._notes[note] = None
        self._window.notice.tell("\n".join(list(self._notes)[-_MOST_NOTES:]))
        self._end_notes()

    def _end_notes(self) -> None:
        if not self.document.has_edits_under_way:
            self._notes.clear()

    def _on_answered(self) -> None:
        if self.document.resting:  # else `rested` is yet to come
            self.commands.refresh()

    def _on_reset(self, variant: bool) -> None:
        page = self.page
        self._window.pages.setCurrentWidget(page.widget)
        self.commands.minor_menus, self.commands.overrides = page.minor_menus, page.overrides
        self._window.show_sides(not page.wide)
        if (network := self.document.network) is not None:
            self.canvas.draw(network, stay=variant)
        if not variant:
            self._window.notice.hide()
            page.widget.setFocus()

    def _show_title(self) -> None:
        document, display = self.document, self.document.display
        path = document.path  # two copies of one plan differ only in this
        file = path.name if path and not is_example(path) else ""
        own = " – ".join(filter(None, (file, document.problem.title))) or "Untitled"
        name = one_line(display.title if display and display.title else own)
        self._window.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – XFlow")
        self._window.setWindowModified(document.modified)
