"""The response spectrum against another program."""

import pytest

from evaluation.site_response import spectra
from tests.evaluation.site_response.helpers import numbers


def test_the_response_spectrum_is_eqsigs():
    periods, absolute, *_ = numbers("response-spectrum-065gal")
    ours = spectra.response_spectrum(numbers("tomakomai-nonlinear-065gal")[1], 0.01, periods)
    assert ours == pytest.approx(absolute, rel=0.015)
