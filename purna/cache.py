"""The cache behind the rate limits."""

import time
from collections.abc import Callable
from typing import Any

from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

PAUSE_SECONDS = 5


def _forgiving(name: str) -> Callable[..., Any]:
    def method(self: "ForgivingRedisCache", *args: Any, **kwargs: Any) -> Any:
        if time.monotonic() >= self.paused_until:
            try:
                return getattr(RedisCache, name)(self, *args, **kwargs)
            except RedisError:
                self.paused_until = time.monotonic() + PAUSE_SECONDS
        return getattr(self.fallback, name)(*args, **kwargs)

    return method


class ForgivingRedisCache(RedisCache):
    """Shared through Redis. While Redis is down each process counts for itself, so the site and its limits stay up."""

    def __init__(self, server: str, params: dict[str, Any]) -> None:
        super().__init__(server, params)
        self.fallback = LocMemCache("fallback", {"OPTIONS": {"MAX_ENTRIES": 10_000}})
        self.paused_until = 0.0

    add = _forgiving("add")
    delete = _forgiving("delete")
    delete_many = _forgiving("delete_many")
    get = _forgiving("get")
    get_many = _forgiving("get_many")
    has_key = _forgiving("has_key")
    incr = _forgiving("incr")
    set = _forgiving("set")
    set_many = _forgiving("set_many")
    touch = _forgiving("touch")
