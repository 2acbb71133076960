"""Long work, done by Celery workers. The database is the truth, and the broker only wakes the workers.

An app registers a function with `registry.handler` in its tasks.py, and asks for it with `services.enqueue`.
A worker claims the job (`worker`) and hands the function an `attempts.Attempt`, through which it reports progress and
commits its results exactly once. `recovery` deals with attempts that crash or vanish.

Whatever changes a subject's jobs locks the subject's row first. That orders finishing, failing and cancelling.
"""
