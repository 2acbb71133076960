"""What the current thread is working on, for the logs."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import MappingProxyType

_labels: ContextVar[Mapping[str, object]] = ContextVar("labels", default=MappingProxyType({}))


def current_labels() -> Mapping[str, object]:
    return _labels.get()


@contextmanager
def labelled(**labels: object) -> Iterator[None]:
    """Put ids, such as `request=...` or `run=...`, on every line that is logged inside the block."""
    token = _labels.set({**_labels.get(), **labels})
    try:
        yield
    finally:
        _labels.reset(token)
