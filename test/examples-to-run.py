# SPDX-License-Identifier: GPL-2.0-only
"""The programs that ns-3's test.py runs: command, whether to run it, whether under Valgrind."""

cpp_examples = []

python_examples = []
