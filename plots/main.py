"""What the command runs: with --serve for statistics and text tables, and else to draw."""

import signal
import sys

if __name__ == "__main__":
    # The command says that it was interrupted, so no traceback is wanted.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.argv[1:] == ["--serve"]:
        from bwtlab_plots.service import serve
        serve()
    else:
        from bwtlab_plots.command import main
        sys.exit(main(sys.argv[1:]))
