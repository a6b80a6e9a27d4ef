//! Generators and the benchmark.
