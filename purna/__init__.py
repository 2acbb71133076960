"""Settings, addresses, the Celery app and the `purna` command."""

from purna.memory import share_one_heap

share_one_heap()  # Every way of starting Purna comes through here first.
