# SPDX-License-Identifier: GPL-2.0-only
"""The Python companion of the edge-inference module. Scripts use `loading`."""

__version__ = "0.1.0"
