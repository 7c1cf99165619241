"""The inputs of the benchmarks, made once and cached."""
