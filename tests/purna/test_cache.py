from purna.cache import ForgivingRedisCache
from purna.settings import CACHES


def test_counts_are_shared_through_redis_and_go_on_without_it(redis):
    url = redis.new_database()
    one, other = (ForgivingRedisCache(url, CACHES["default"]) for _ in range(2))
    one.set("tries", 1)
    assert other.incr("tries") == 2
    redis.stop()
    assert one.add("tries", 1)
    assert one.incr("tries") == 2
