# SPDX-License-Identifier: GPL-2.0-only
"""For `python -m edge_inference_study`."""

import sys

from .cli import main

sys.exit(main())
