"""`python -m kinedraft`."""

import sys

from kinedraft.cli import main

if __name__ == "__main__":
    sys.exit(main())
