import base64
import hashlib
import json
import os
import string
import subprocess
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

import exactcg
from exactcg.report import escapes, write_report

HOSTILE = "<b id=x>&amp; $_%#{\\input{x}} [a](b) *c* | ~^ é Ω \x1b[31m"
LINES = [
    f'dim,points,distance,radii,group,generators,"{HOSTILE}"',
    "4,100,0.468,0.757 0.653,Z5 x Z20,(0 20) (5 10),x",
    "4,50,0.629,,,(7 2),",
    "30,60,1,,,,",
    "6,10,\\sqrt{2},,,(3 1 5),",
]


@pytest.fixture(scope="module")
def claims(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "a_b & <i>`c`.csv"
    path.write_text("\n".join(LINES), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def report(claims):
    found = exactcg.audit(claims)

    def write(ending):
        write_report(found, path := claims.with_name(f"report.{ending}"))
        return path

    return write


def holds_everything(text, claims):
    """Whether plain text has each part of a report, in order."""
    parts = ["REFUTED", "2 certified, 1 refuted, 1 undecided", "printed", "not checked", "0.628092", "spans only 5"]
    parts += ["What was proved", "Among all commutative group codes", "What was trusted"]
    parts += ["exactcg audit", hashlib.sha256(claims.read_bytes()).hexdigest(), "flint"]
    squeezed, place = "".join(text.split()), 0
    for part in parts:
        place = squeezed.find("".join(part.split()), place)
        assert place >= 0, part
    return True


def test_markdown(report, claims):
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(report("md").read_text(encoding="utf-8"))
    inline = [child for token in tokens for child in token.children or []]
    assert {child.type for child in inline} == {"text", "strong_open", "strong_close"}
    text = "".join("".join(c.content for c in t.children) if t.children else t.content for t in tokens)
    assert holds_everything(text, claims)
    assert HOSTILE[:30] in text


@pytest.fixture(params=["as installed", "without lmodern"])
def latex_text(request, program, pdflatex, monkeypatch):
    """Typeset a file, check that its fonts are outlines, and give the text that a reader can search."""
    if is_bare := request.param == "without lmodern":
        needed = "article.cls array.sty color.sty color.cfg pdftex.def geometry.sty ifvtex.sty l3backend-pdftex.def"
        needed += " epstopdf-base.sty"
        found = subprocess.run([program("kpsewhich"), *needed.split()], capture_output=True, text=True).stdout
        monkeypatch.setenv("TEXINPUTS", os.pathsep.join([".", *(str(Path(p).parent) for p in found.splitlines())]))

    def typeset(path):
        fonts = subprocess.check_output([program("pdffonts"), pdf := pdflatex(path)], text=True).splitlines()[2:]
        assert [font for font in fonts if "Type 1" not in font or (is_bare and "+CM" not in font)] == []
        return subprocess.check_output([program("pdftotext"), "-layout", pdf, "-"], encoding="utf-8")

    return typeset


def test_latex_compiles(report, claims, latex_text):
    text = latex_text(path := report("tex"))
    assert holds_everything(text, claims)
    assert "$_%#{\\input{x}}" in text
    assert "Overfull" not in path.with_suffix(".log").read_text(errors="replace")


def test_latex_sets_each_character_as_itself_in_each_face(report, latex_text, tmp_path):
    signs = string.punctuation + " -- << >> ,, '' `` !` ?` † éüçÅ efficient"
    faces = ["", r"\bfseries", r"\itshape", r"\ttfamily", r"\small", r"\small\bfseries", r"\small\itshape"]
    body = "".join(rf"{{{face} {escapes.latex(signs)}}}\par" for face in faces)
    preamble = report("tex").read_text(encoding="utf-8").partition(r"\begin{document}")[0]
    source = rf"{preamble}\pagestyle{{empty}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "signs.tex").write_text(source, encoding="utf-8")
    text = unicodedata.normalize("NFKC", latex_text(tmp_path / "signs.tex"))
    assert ["".join(line.split()) for line in text.strip().splitlines()] == ["".join(signs.split())] * len(faces)


def test_latex_tells_an_apostrophe_from_a_quote():
    assert escapes.latex("Rankin's 's'") == r"Rankin{'}s \textquotesingle{}s\textquotesingle{}"


def test_junit(report):
    suite = ElementTree.parse(report("xml")).find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["4", "1", "1"]
    tags = [case[0].tag for case in suite.iter("testcase")]
    assert tags == ["system-out", "failure", "error", "system-out"]
    assert HOSTILE[:30] in suite.find("system-out").text


def test_json(report, claims):
    document = json.loads(report("json").read_text())
    assert [row["verdict"] for row in document["rows"]] == ["certified", "refuted", "undecided", "certified"]
    assert document["inputs"][0]["sha256"] == hashlib.sha256(claims.read_bytes()).hexdigest()
    assert document["versions"]["exactcg"] == exactcg.__version__


@pytest.fixture(scope="module")
def browser(program):
    webdriver = pytest.importorskip("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium")
    quiet = ["background-networking", "component-update", "sync", "gpu", "quic", "dev-shm-usage"]
    for flag in ["--headless", "--no-first-run", *(f"--disable-{name}" for name in quiet)]:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver"))) as driver:
        yield driver


@pytest.mark.parametrize("width", [320, 1200])
def test_the_page_in_a_browser(browser, report, claims, width):
    metrics = {"width": width, "height": 640, "deviceScaleFactor": 1, "mobile": width < 500}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.get(report("html").as_uri())

    def ask(expression):
        return browser.execute_script(f"return {expression}")

    assert ask("document.documentElement.scrollWidth") <= width
    assert ask("document.getElementById('verdict').getBoundingClientRect().bottom") < 640
    assert ask("[...document.images].map(image => image.naturalWidth > 0)") == [True, True]
    assert ask("performance.getEntriesByType('resource').length") == 0
    assert ask("document.querySelectorAll('#x, i, script').length") == 0
    assert holds_everything(ask("document.body.innerText"), claims)
    assert HOSTILE[:30] in ask("document.body.innerText")


def test_the_page_in_print(browser, report, claims, program):
    browser.get(report("html").as_uri())
    pdf = base64.b64decode(browser.print_page())
    text = subprocess.run(
        [program("pdftotext"), "-layout", "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout
    assert holds_everything(text.decode().replace("\ufb02", "fl").replace("\ufb01", "fi"), claims)


def test_a_report_of_one_row_with_nothing_to_plot(table, tmp_path):
    write_report(exactcg.audit(table("dim,points,generators", "4,100,(2 2)")), tmp_path / "r.html")
    assert "1 refuted" in (page := (tmp_path / "r.html").read_text())
    assert "<img" not in page
