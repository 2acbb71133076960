"""Child processes that are restarted when they die, and never outlive their parent."""

import logging
import subprocess
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

logger = logging.getLogger(__name__)

# Runs a command beside a watcher that kills their whole process group when standard input closes. The system closes
# it however the parent ends, even by SIGKILL. No gentler stop is needed: jobs survive a crash, and the broker holds
# nothing that the database doesn't.
TETHER = 'exec 3<&0; (read -r _ <&3; kill -s KILL 0) & exec "$@" </dev/null 3<&-'
POLL_SECONDS = 0.5


@contextmanager
def kept_running(name: str, command: Sequence[str], environment: Mapping[str, str] | None = None) -> Iterator[None]:
    stopping = threading.Event()

    def keep() -> None:
        while not stopping.is_set():
            tethered = ["/bin/sh", "-c", TETHER, name, *command]
            # Leaving this block closes the pipe, and waits for the child's end.
            with subprocess.Popen(
                tethered,
                stdin=subprocess.PIPE,
                env=environment,
                cwd=Path(__file__).parents[2],  # From any other folder, `python -m` could import the user's own files.
                start_new_session=True,
            ) as child:
                while not stopping.wait(POLL_SECONDS) and child.poll() is None:
                    pass
            if not stopping.wait(POLL_SECONDS):
                logger.warning("The %s ended with status %d, and is being started again", name, child.returncode)

    keeper = threading.Thread(target=keep, name=name, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        stopping.set()
        keeper.join()
