import subprocess
import sys

import pytest

from tests.helpers import ROOT

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("sphinx", reason="the site's tools are an optional extra")
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, ROOT / "docs" / "build.py", folder], check=True)
    return folder


def test_every_page_loads_offline_and_its_maths_is_typeset(site, page):
    typeset = 0
    for path in [site / "index.html", *site.glob("docs/*.html"), *site.glob("notebooks/*.html")]:
        page.goto(path.as_uri())
        if count := page.locator(".math").count():
            page.wait_for_function(
                f"document.querySelectorAll('.math mjx-container').length == {count}"
            )
            assert page.locator("mjx-merror").count() == 0, path.name
            typeset += count
    assert typeset > 200
    assert page.faults == []


def test_search(site, page):
    page.goto(f"{(site / 'search.html').as_uri()}?q=bioequivalence")
    assert "ioequivalence" in page.locator("ul.search li a").first.inner_text()
