"""The package as a whole: its interface, its layers, its wheel and its notebook."""

import ast
import re
import subprocess
import sys
import tomllib
import zipfile

import pytest

import fisher_core
from fisher_core.views.theme import DARK, LIGHT
from tests.markets import ROOT

LAYERS = {
    "errors": 0, "gmp": 0, "exact": 0, "market": 0, "labelled": 0,
    "algorithms": 1, "formats": 1, "equilibrium": 2, "teaching": 3, "views": 4,
    "browser": 5, "figures": 5, "answers": 6, "classroom": 7, "exports": 7,
    "homework": 8, "site": 8, "serving": 9, "commands": 10, "cli": 11,
    "__init__": 12, "__main__": 12,
}  # fmt: skip


def test_the_public_interface_is_the_promised_one():
    assert fisher_core.__all__ == ["Market", "MarketError", "read_market", "show", "solve", "steps"]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def faults_of_layers(package):
    for path in sorted(package.rglob("*.py")):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        if own not in LAYERS:
            yield f"{own} is no known layer"
            continue
        for name in imports_of(path):
            top, layer, *_ = f"{name}.".split(".")
            inward = top == "fisher_core" and layer != own
            upward = inward and LAYERS.get(layer, 99) >= max(LAYERS[own], 1)
            if upward or top in {"streamlit", "pages"}:
                yield f"{path.relative_to(package).as_posix()} imports {name}"


def test_imports_point_one_way():
    assert list(faults_of_layers(ROOT / "fisher_core")) == []


def test_an_unknown_folder_and_an_import_from_above_are_faults(tmp_path):
    for name, text in {"extras": "", "views": "from fisher_core import answers"}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "a.py").write_text(text)
    faults = ["extras is no known layer", "views/a.py imports fisher_core.answers"]
    assert list(faults_of_layers(tmp_path)) == faults


def test_solving_in_a_thread_leaves_no_memory_behind():
    """Streamlit draws each page in a new thread, so such a leak would grow with every edit."""
    script = """if True:
        import gc, sys, threading
        from fisher_core import solve
        from fisher_core.teaching.examples import random_market
        for _ in range(3):
            for _ in range(30):
                thread = threading.Thread(target=solve, args=[random_market(8, 6, seed=1)])
                thread.start()
                thread.join()
            gc.collect()
            print(sys.getallocatedblocks())
    """
    *_, before, after = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).split()
    assert int(after) - int(before) < 30 * 20


def test_streamlits_theme_has_the_players_colours_and_sends_no_statistics():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    for name, colours in {"light": LIGHT, "dark": DARK}.items():
        theme = config["theme"][name]
        assert (theme["backgroundColor"], theme["textColor"]) == (colours["paper"], colours["ink"])
    assert config["browser"]["gatherUsageStats"] is False


def test_the_wheel_carries_the_whole_app_inside_the_package(tmp_path):
    pytest.importorskip("hatchling")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    wheel = zipfile.ZipFile(next(tmp_path.glob("*.whl")))
    names = set(wheel.namelist())
    assert {name.split("/")[0].split("-")[0] for name in names} == {"fisher_core", "fisher_market"}
    pages = [p.relative_to(ROOT) for p in (ROOT / "pages").rglob("*.*") if p.suffix != ".pyc"]
    for path in ["app.py", ".streamlit/config.toml", *[page.as_posix() for page in pages]]:
        assert f"fisher_core/_app/{path}" in names
    metadata = wheel.read(next(name for name in names if name.endswith("METADATA"))).decode()
    needs = set(re.findall(r"Requires-Dist: ([\w-]+)", metadata))
    assert {"streamlit", "networkx", "matplotlib", "plotly"} <= needs
    assert "pytest" not in needs


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        text = page.read_text(encoding="utf-8")
        for target, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", text):
            file = page.parent / target if target else page
            assert file.exists(), f"{page.name} links to {target}"
            headings = re.findall(r"(?m)^#+ (.*)", file.read_text("utf-8")) if anchor else []
            anchors = [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]
            assert not anchor or anchor in anchors, f"{page.name} links to {target}#{anchor}"
