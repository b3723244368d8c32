"""The `stackelsack` command, as `pip` installs it."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler only sets a flag, which the command would never look at. An ignored signal stays so.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The workers of a batch must find this same package, whatever folder they start in.
    path = [str(folder) for folder in sys.path]
    again = f"import sys; sys.path = {path!a}; from stackelsack.__main__ import main; sys.exit(main())"
    return _native.run_command([sys.executable, "-c", again], sys.argv)


if __name__ == "__main__":
    sys.exit(main())
