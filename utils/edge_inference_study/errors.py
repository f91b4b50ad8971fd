# SPDX-License-Identifier: GPL-2.0-only
"""The one exception that the command line turns into a message."""


class StudyError(Exception):
    """A fault that the user can mend. Its text is the whole explanation."""
