from tests.test_xflowgui.conftest import gui, pytest_collection_modifyitems  # noqa: F401
