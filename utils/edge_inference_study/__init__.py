# SPDX-License-Identifier: GPL-2.0-only
"""The Python companion of the edge-inference module. Its interface is the command line."""

__version__ = "0.1.0"
