"""What the window can do. Each feature is a module with `install(window)`, run in this order."""

from xflowgui.features import editing, explaining, file_menu, guide, sensitivity, viewing

FEATURES = (file_menu, editing, viewing, explaining, sensitivity, guide)
