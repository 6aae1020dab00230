"""Damage to files. FUZZ_ROUNDS=25 makes a longer run of the tests that fuzz."""

import os

from hypothesis import strategies as st

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
ODD_WORDS = [
    "",
    "-1",
    "0",
    "1e9",
    "1e999",
    "nan",
    "9" * 400,
    '"',
    "〃",
    "5/0",
    "0/0",
    "٣",
    "GL+",
    "~",
    "<a>",
    "²",
    "1-2",
]
scraps = st.binary(max_size=6) | st.sampled_from(ODD_WORDS).map(str.encode)


def damaged(data, content):
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(content)))
        lost = data.draw(st.sampled_from([0, 1, 2, 20, len(content)]))
        content = content[:at] + data.draw(scraps) + content[at + lost :]
    return content
