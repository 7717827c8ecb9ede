"""Fails if LaTeX that dmap writes, or offers to copy, has an error or an overfull box.

Usage: latex.py DMAP [FOLDER]. With a folder, the sources and PDFs stay there.
"""

import html
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from pathlib import Path

# The first range of each holds a flip.
PAPERS = {
    "lestari": ("h=1..1.35", "alpha=0.7..1"),
    "purnomo": ("h=0.5..2.5", "k=1..6"),
    "kangalgil": ("delta=0.2..0.8", "s=1.5..2.2"),
    "shi": ("s=0.1..3.5", "r=1.5..3"),
    "ahmed": ("h=2..3.2", "K=40..220"),
}
NEIMARK_SACKER = [
    "lestari --vary h=0.3..0.4 --set q=0.047,b=0.8,c=0.943,theta0=0.826",
    "purnomo --vary h=13..14 --set r1=0.4,k=0.5,c1=0.2,K1=0.7,r2=0.1,c2=0.45,K2=0.3",
    "kangalgil --vary delta=-0.8..-0.6",
    "shi --vary s=1..1.3 --set h=0.75,alpha=0.8,r=4.2,k=0.5,K=3.5,b=3.6,a=8.1",
    "ahmed --vary h=3.9..4.2 --set K=200",
]
QUICK = "--points 41 --transient 200 --steps 200"
OTHERS = [
    *(
        f"{verb} {case} {QUICK}"
        for verb in ("analyze", "page")
        for case in NEIMARK_SACKER
    ),
    f"analyze henon --vary a=-0.5..1.4 --vary b=-1.2..0.5 {QUICK}",
    "models",
    "orbit lestari",
    f"sweep lestari --vary h=1..1.35 {QUICK}",
    "chart henon --vary a=0..1.4 --vary b=0..0.3 --points 20",
    "basins henon --points 20",
    "control lestari --set h=1.33 --method hybrid",
    "manifolds henon",
    "circles delayed-logistic --set r=2.1",
]
# The narrowest standard text: 345 pt.
MANUSCRIPT = "\\documentclass{article}\n\\usepackage{amsmath}\n\\begin{document}\n"


def commands() -> list[str]:
    templates = [
        "analyze {model} --vary {first} " + QUICK,
        "page {model} --vary {first} " + QUICK,
        "verify {model}",
        "curves {model} --vary {first} --vary {second}",
        "theorems {model} --wrt {name}",
        "derive {model} --wrt {name} --normal-form flip,neimark-sacker",
        "bifurcations {model} --vary {first}",
        "fixed {model}",
    ]
    return [
        template.format(
            model=model, first=first, second=second, name=first.split("=")[0]
        )
        for template in templates
        for model, (first, second) in PAPERS.items()
    ] + OTHERS


def pasted(page: str) -> str:
    """A manuscript with each block that the page offers to copy."""
    blocks = re.findall(r'<pre class="latex"><code>(.*?)</code>', page, re.DOTALL)
    if not blocks:
        raise ValueError("the page has no LaTeX to copy")
    body = "\n\n".join(html.unescape(block) for block in blocks)
    return f"{MANUSCRIPT}{body}\n\\end{{document}}\n"


def faults(dmap: Path, folder: Path, number: int, command: str) -> list[str]:
    """`page` stands for `analyze` with an HTML report."""
    verb, *arguments = command.split()
    source = folder / ("-".join([str(number), verb, *arguments[:1]]) + ".tex")
    output = source.with_suffix(".html") if verb == "page" else source
    run = partial(
        subprocess.run, cwd=folder, capture_output=True, text=True, errors="replace"
    )
    made = run(
        [str(dmap), verb.replace("page", "analyze"), *arguments, "-o", output.name]
    )
    if made.returncode != 0:
        return [f"{command}: {made.stderr.strip()}"]
    if verb == "page":
        source.write_text(pasted(output.read_text("utf-8")), "utf-8")
    compiled = run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source.name]
    )
    log = source.with_suffix(".log").read_text("utf-8", errors="replace")
    found = re.findall(
        r"(?m)^(?:!|Overfull|Missing character|.*Float too large).*", log
    )
    found += re.findall(r"\(U\+[0-9A-F]+\)", source.read_text("utf-8"))
    if compiled.returncode != 0 and not found:
        found.append("pdflatex failed")
    return [f"{command}: {fault}" for fault in found]


def main() -> int:
    if len(sys.argv) not in (2, 3):
        print(__doc__, file=sys.stderr)
        return 2
    dmap, everything = Path(sys.argv[1]).resolve(), commands()
    with (
        tempfile.TemporaryDirectory() as scratch,
        ThreadPoolExecutor(os.cpu_count()) as pool,
    ):
        folder = Path(sys.argv[2] if len(sys.argv) == 3 else scratch)
        folder.mkdir(parents=True, exist_ok=True)
        results = list(pool.map(partial(faults, dmap, folder), count(), everything))
    for result in filter(None, results):
        print("\n".join(result))
    print(f"{results.count([])} of {len(results)} documents compile and fit the page")
    return 1 if any(results) else 0


if __name__ == "__main__":
    sys.exit(main())
