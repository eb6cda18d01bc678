"""The tests run against the installed package, so that they test the wheel."""
import numpy as np
import pytest


@pytest.fixture
def hard_lcp() -> tuple[np.ndarray, np.ndarray]:
    """A market split problem with 8 equations in 70 binaries, which no known method settles in minutes."""
    weights = np.random.default_rng(1).integers(0, 100, (8, 70))
    half = weights.sum(axis=1) // 2
    M = np.zeros((86, 86))
    M[:, :70] = np.vstack([-np.eye(70), weights, -weights])
    return M, np.concatenate([np.ones(70), -half, half])
