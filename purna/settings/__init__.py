"""Django's settings, by topic. The environment variables that steer them are listed in docs/deployment.md."""

from purna.settings.access import *
from purna.settings.api import *
from purna.settings.core import *
from purna.settings.logs import *
from purna.settings.security import *
from purna.settings.services import *
