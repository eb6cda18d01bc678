"""The tests run against the installed package, so that they test the wheel."""
import numpy as np
import pytest


@pytest.fixture
def hard_lcp() -> tuple[np.ndarray, np.ndarray]:
    """A market split problem with 12 equations in 110 binaries, which no known method settles in minutes."""
    weights = np.random.default_rng(1).integers(0, 100, (12, 110))
    half = weights.sum(axis=1) // 2
    M = np.zeros((134, 134))
    M[:, :110] = np.vstack([-np.eye(110), weights, -weights])
    return M, np.concatenate([np.ones(110), -half, half])
