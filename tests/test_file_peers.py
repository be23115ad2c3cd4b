"""The readers beside cdd, lrs and Normaliz, where those are installed."""

from random import Random

import pytest

from support import peer_files


@pytest.mark.skipif(not peer_files.HAS_CDD_AND_LRS, reason="needs libcdd-tools and lrslib")
def test_cdd_and_lrs(tmp_path):
    assert {peer_files.check_cdd(Random(seed), tmp_path) for seed in range(150)} == {True, False}


@pytest.mark.skipif(not peer_files.HAS_NORMALIZ, reason="needs normaliz")
def test_normaliz(tmp_path):
    assert sum(peer_files.check_normaliz(Random(seed), tmp_path) for seed in range(150)) > 75
