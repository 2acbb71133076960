"""Speed and memory, each beside a baseline in the same run. Run one with `python -m benchmarks.NAME`."""
