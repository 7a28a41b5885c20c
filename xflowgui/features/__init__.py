"""What the window can do. Each feature is a module with `install(window)`, run in this order."""

from xflowgui.features import (
    drawing,
    editing,
    explaining,
    file_menu,
    guide,
    rosters,
    searching,
    sensitivity,
    viewing,
    walking,
)

FEATURES = (
    file_menu,
    editing,
    drawing,
    viewing,
    walking,
    explaining,
    sensitivity,
    searching,
    rosters,
    guide,
)
