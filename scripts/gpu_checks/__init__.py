"""The parts of `scripts/check-gpus`."""
