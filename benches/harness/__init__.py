"""The benchmark harness. It needs Linux and the standard library; the peer runs apart."""
