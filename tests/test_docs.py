import re
import tomllib

import pytest

from bim_bridge.model.fields import TYPED
from bim_bridge.model.project import Project
from tests import key_reference
from tests.support.corpus import ROOT

PAGES = sorted([ROOT / "README.md", *ROOT.glob("[a-z]*/*.md")])


def test_the_key_reference_is_up_to_date():
    assert key_reference.PATH.read_text(encoding="utf-8") == key_reference.page(), "run: python -m tests.key_reference"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert not [target for target in targets if not (page.parent / target).exists()]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert not [page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in readme]


def test_the_example_project_file_is_read():
    example = re.search(r"```toml\n(.*?)```", (ROOT / "docs" / "project-file.md").read_text(encoding="utf-8"), re.S)[1]
    assert Project.model_validate(tomllib.loads(example), context=TYPED).girder_bridges[0].traffic.adtt == 2000
