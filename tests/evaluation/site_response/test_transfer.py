"""The linear transfer function against another program."""

import pytest

from evaluation.site_response.transfer import transfer
from tests.evaluation.site_response.helpers import numbers


def test_the_transfer_function_is_pystratas(tomakomai):
    hz, *expected = numbers("tomakomai-transfer")
    for theirs, (upper, damping) in zip(expected, [(2, 0.02), (2, 0.05), (16, 0.02)], strict=True):
        assert transfer(tomakomai, hz, upper, damping=damping) == pytest.approx(theirs, rel=0.001)
