"""The Python examples in the docs and in docstrings run, and print what they show."""

import doctest
from importlib import import_module

import pytest
from support import ROOT

PAGES = sorted(
    page for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")] if ">>>" in page.read_text()
)
MODULES = sorted(
    ".".join(file.relative_to(ROOT / "src").with_suffix("").parts).removesuffix(".__init__")
    for file in ROOT.glob("src/**/*.py")
    if ">>>" in file.read_text()
)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_page(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert doctest.testfile(str(page), module_relative=False, optionflags=FLAGS).failed == 0


@pytest.mark.parametrize("module", MODULES)
def test_docstrings(module):
    assert doctest.testmod(import_module(module), optionflags=FLAGS).failed == 0
