//! A brute-force model of Tacita, and random instances to test it on.
