import sys

from xflowgui.cli import main

if __name__ == "__main__":
    sys.exit(main())
