# SPDX-License-Identifier: GPL-2.0-only
"""The physics check passes an answer worked out on paper, and finds each kind of fault in it."""

import pytest
from physics import check_answer

# User 0 hears (1)(1) + (-j)(j) = 2, so 4 W over 1 W of noise: 6.0206 dB. User 1 is left out.
PROBLEM = {
    "channel_re": [[[1], [1]], [[0], [1]]],
    "channel_im": [[[0], [0]], [[1], [0]]],
    "noise_w": 1,
    "sinr_target_db": 6.02,
    "max_power_w": 1,
    "pa_efficiency": 0.5,
    "compute_power_w": 3,
    "wake_power_w": [10, 20],
}
ANSWER = {
    "name": "",
    "status": "solved",
    "admitted": [1, 0],
    "tasks": [[1, 0], [1, 0]],
    "beam_re": [[[1], [0]], [[0], [0]]],
    "beam_im": [[[0], [0]], [[1], [0]]],
    "transmit_power_w": 4,
    "compute_power_w": 6,
    "wake_power_w": 30,
    "total_power_w": 40,
}
INTERFERING = {"admitted": [1, 1], "tasks": [[1, 1], [1, 0]], "beam_re": [[[1], [1]], [[0], [0]]]}


@pytest.mark.parametrize(
    ("problem", "answer", "fault"),
    [
        ({"sinr_target_db": 6.021}, {}, "target is missed"),
        ({"sinr_target_db": [3.02, -9], "max_power_w": 2}, INTERFERING, r"missed at \[\[0\]\]"),
        ({}, {"admitted": [1, 1]}, "target is missed"),
        ({"max_power_w": [1, 0.9999]}, {}, "radiates too much"),
        ({"allowed": [[1, 1], [0, 1]]}, {}, "not allowed"),
        ({"max_tasks": [1, 0]}, {}, "too many tasks"),
        ({}, {"tasks": [[1, 0], [0, 0]]}, "has no task"),
        ({}, {"tasks": [[1, 1], [1, 0]]}, "not admitted"),
        ({"wake_power_w": 10}, {}, "wake_power_w"),
        ({}, {"total_power_w": 40.001}, "total_power_w"),
    ],
)
def test_one_change_to_a_right_answer_is_found(problem, answer, fault):
    check_answer(PROBLEM, ANSWER)
    with pytest.raises(AssertionError, match=fault):
        check_answer(PROBLEM | problem, ANSWER | answer)
