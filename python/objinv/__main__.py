"""The `objinv` command, also as `python -m objinv`."""

import os
import subprocess
import sys

from objinv._node import command, describe_failure


def main() -> None:
    try:
        arguments = command(*sys.argv[1:])
        # Node takes this process's place, and so its signals. Windows has no such call.
        if os.name != "nt":
            os.execv(arguments[0], arguments)
        sys.exit(subprocess.call(arguments))
    except OSError as error:
        print(f"error: {describe_failure(error)}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
