from django.dispatch import Signal

# Both are sent with `run`, inside the transaction, so that a later app can queue work on it or drop that work.
run_finished = Signal()
run_deleting = Signal()

# Sent with `run` while it is verified. A later app returns a worded fault for whatever of its own was altered.
run_checking = Signal()
