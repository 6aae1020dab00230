"""Reading the header of a motion table's column."""

import pytest

from evaluation.site_response.channel_headers import parse_header


@pytest.mark.parametrize(
    ("head", "factor", "depth_m", "azimuth"),
    [
        ("加速度 上下 (gal)", 1, None, None),
        ("acc_gal_U-D", 1, None, None),
        ("acc_gal_z", 1, None, None),
        ("加速度（東西） gal", 1, None, 90),
        ("acc_gal_16 m_E-W", 1, 16, 90),
        ("acc_gal_GL-16", 1, 16, 0),
        ("acc_gal_surface", 1, 0, 0),
        ("加速度 m/s2", 100, None, 0),
        ("加速度_m_s2", 100, None, 0),
        ("acc [cm/s²] 2.5m", 1, 2.5, 0),
        ("abs_acc_GL2_m_s2", 100, 2, 0),
    ],
)
def test_a_header_in_its_usual_spellings(head, factor, depth_m, azimuth):
    header = parse_header(head)
    assert (header.factor, header.depth_m, header.azimuth) == (factor, depth_m, azimuth)
