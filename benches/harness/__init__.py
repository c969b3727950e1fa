"""The benchmarks: they generate inputs, time the library beside its peers, and print one table."""
