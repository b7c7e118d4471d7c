"""The benchmarks. Each module here that defines ``measurements()`` is one; see `harness`."""
