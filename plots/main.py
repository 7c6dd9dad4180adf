"""What `bwtlab plot` runs."""

import sys

from bwtlab_plots.command import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
