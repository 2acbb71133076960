"""What every settings module reads from."""

from pathlib import Path

import environ

from purna.datafolder import DataFolder

env = environ.Env()
data_folder = DataFolder.from_environment()
# The checkout, or site-packages when Purna is installed from a wheel.
source_root = Path(__file__).resolve().parents[2]
