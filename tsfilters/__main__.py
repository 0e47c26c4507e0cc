"""Run the command line as ``python -m tsfilters``."""

import sys

from tsfilters.cli.run import main

sys.exit(main())
