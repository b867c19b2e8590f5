"""Other libraries, driven through their fastest interfaces: for benchmarks and for test vectors."""
