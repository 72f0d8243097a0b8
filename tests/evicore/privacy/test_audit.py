"""The quick form of benchmarks/privacy_audit.py.

Release noise has no seed, so the audit runs at a confidence that makes a false alarm negligible.
"""

import pytest

from benchmarks import privacy_audit as audit

FALSE_ALARM = 1e-7
PRIVATE, PUBLIC = audit.private_cases(), audit.public_cases()
UNIT = audit.unit_cases()[0]
PRIVATE_DRAWS, PUBLIC_DRAWS = 300, 5000


@pytest.mark.slow
@pytest.mark.parametrize("case", [PRIVATE[1], UNIT], ids=lambda case: case.name)
def test_the_private_calibration_passes(case):
    assert audit.proven_loss(case, PRIVATE_DRAWS, FALSE_ALARM) <= audit.EPSILON


def test_the_perturbation_passes_though_the_audit_sees_a_loss():
    assert 0.2 < audit.proven_loss(PUBLIC[0], PUBLIC_DRAWS, FALSE_ALARM) <= audit.EPSILON


@pytest.mark.slow
def test_the_true_threshold_is_caught():
    with audit.true_threshold():
        assert audit.proven_loss(PRIVATE[1], PRIVATE_DRAWS, FALSE_ALARM) > audit.EPSILON


@pytest.mark.slow
def test_half_the_noise_is_caught():
    with audit.half_the_noise():
        assert audit.proven_loss(PUBLIC[0], PUBLIC_DRAWS, FALSE_ALARM) > audit.EPSILON


def test_a_unit_without_its_cap_is_caught():
    with audit.no_cap():
        assert audit.proven_loss(UNIT, PRIVATE_DRAWS, FALSE_ALARM) > audit.EPSILON


def test_a_series_that_one_claim_creates_passes_only_thanks_to_the_threshold():
    case = audit.unlisted_cases()[0]
    assert audit.proven_loss(case, PRIVATE_DRAWS, FALSE_ALARM) == 0
    with audit.any_name():
        assert audit.proven_loss(case, PRIVATE_DRAWS, FALSE_ALARM) > audit.EPSILON
