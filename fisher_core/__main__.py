"""Starts the `fisher-market` command. Nothing slow loads until Ctrl-C is looked after."""

import atexit
import gc
import os
import signal
import sys


def main() -> int:
    # On a small market, collecting garbage while libraries load, and at exit, is much of the wait.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

    # While a library loads, KeyboardInterrupt can turn into another error or be swallowed.
    usual = signal.getsignal(signal.SIGINT)
    at_once = (lambda *_: os._exit(130)) if usual is signal.default_int_handler else usual
    signal.signal(signal.SIGINT, at_once)
    from fisher_core import cli

    try:
        signal.signal(signal.SIGINT, usual)
        return cli.main()
    except KeyboardInterrupt:
        return 130
    finally:
        signal.signal(signal.SIGINT, at_once)


if __name__ == "__main__":
    sys.exit(main())
