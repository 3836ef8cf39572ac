import pytest


@pytest.fixture
def decay():
    return {
        "parameters": {"k": 1},
        "species": ["N"],
        "reactions": [{"name": "death", "equation": "N -> 0", "rate": "k"}],
        "initial": {"N": 100},
        "run": {"until": 1, "seed": 1},
    }
