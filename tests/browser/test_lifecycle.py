import pytest

from tests.browser.hosts import JupyterLab
from tests.browser.lifecycle import Lifecycle


@pytest.mark.xdist_group(JupyterLab.__name__)
@pytest.mark.parametrize("host", [JupyterLab], indirect=True)
class TestJupyterLab(Lifecycle):
    pass
