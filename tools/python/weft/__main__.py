"""python -m weft is the weft command."""

import sys

from ._command import main

sys.exit(main())
