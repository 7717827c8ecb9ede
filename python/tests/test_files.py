"""`save`, against the command's files."""

import pytest

import dmap


@pytest.mark.parametrize("suffix", ["txt", "json", "csv", "md", "tex", "svg", "pdf", "PNG"])
def test_a_file_is_the_commands(command, logistic, tmp_path, suffix):
    ours, theirs = tmp_path / f"ours.{suffix}", tmp_path / f"theirs.{suffix}"
    options, flags = {}, []
    if suffix in ("svg", "pdf", "PNG"):
        options = {"size": (3.4, 2.6), "dpi": 40, "range": {"x": (0, 1)}, "label": {"x": "A, b"}}
        flags = ["--size=3.4x2.6in", "--dpi=40", "--range=x=0..1", "--label=x=A, b"]
    sweep = logistic.sweep({"r": (2.8, 3.2)}, points=5, steps=50, keep=4)
    sweep.save(ours, **options)
    words = ["--vary=r=2.8..3.2", "--points=5", "--steps=50", "--keep=4"]
    command("sweep", "logistic", *words, *flags, "-o", theirs)
    assert ours.read_bytes() == theirs.read_bytes()
    assert len(list(tmp_path.iterdir())) == 2


def test_an_analysis_has_a_page_and_an_article(logistic, tmp_path):
    analysis = logistic.analyze({"r": (2.8, 3.2)}, points=5, steps=50, no_proofs=True)
    before = analysis.to_dict()
    analysis.save(tmp_path / "my paper.tex", dpi=30)
    assert "my-paper-figure-1.pdf" in (tmp_path / "my paper.tex").read_text()
    assert (tmp_path / "my-paper-figure-1.pdf").read_bytes().startswith(b"%PDF")
    analysis.save(tmp_path / "page", format="html", dpi=30)
    assert "Theorem" in (tmp_path / "page").read_text()
    assert analysis.to_dict() == before


def test_refusals_leave_every_file_as_it_was(logistic, tmp_path):
    for name in ("model.txt", "other.dmap", "old.svg", "old.json"):
        (tmp_path / name).write_text(logistic.source)
    (tmp_path / "link.txt").symlink_to("other.dmap")
    (tmp_path / "hard.txt").hardlink_to(tmp_path / "model.txt")
    (tmp_path / "folder.txt").mkdir()
    before = set(tmp_path.iterdir())
    model = dmap.load(tmp_path / "model.txt")
    found = model.set(r=2).fixed()
    for name, options, message in [
        ("model.txt", {}, "same file"),
        ("hard.txt", {}, "same file"),
        ("other.dmap", {"format": "text"}, "an input file"),
        ("link.txt", {}, "an input file"),
        ("folder.txt", {}, "not a regular file"),
        ("missing/a.txt", {}, "does not exist"),
        ("a.jpg", {}, "the formats are .pdf"),
        ("old.svg", {"show": "z"}, "`z`"),
        ("old.svg", {"dpi": 1}, "'dpi'"),
        ("old.svg", {"sise": 3}, "did you mean `size`"),
        ("old.json", {"no_marks": True}, "options of a picture"),
    ]:
        with pytest.raises(dmap.InputError, match=message):
            found.save(tmp_path / name, **options)
    with pytest.raises(dmap.InputError, match="no picture"):
        model.derive().save(tmp_path / "old.svg")
    assert set(tmp_path.iterdir()) == before
    assert {file.read_text() for file in before if file.is_file()} == {logistic.source}


def test_verdicts_spare_the_model_of_their_claims(logistic, tmp_path):
    (tmp_path / "model.txt").write_text(logistic.source)
    case = '[[case]]\nname = "a"\nnear = { x = 0 }\n[case.claims]\nx = "0.5"\n'
    (tmp_path / "claims.toml").write_text(f'model = "model.txt"\n{case}')
    verdicts = dmap.verify(tmp_path / "claims.toml")
    assert not verdicts.passed
    with pytest.raises(dmap.InputError, match="same file"):
        verdicts.save(tmp_path / "model.txt")


def test_a_link_stays_a_link_and_a_file_keeps_its_mode(logistic, tmp_path):
    file, link = tmp_path / "file.txt", tmp_path / "link.txt"
    file.touch(0o600)
    link.symlink_to(file)
    logistic.fixed().save(link)
    assert link.is_symlink()
    assert "logistic" in file.read_text()
    assert file.stat().st_mode & 0o777 == 0o600
