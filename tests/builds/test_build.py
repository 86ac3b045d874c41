import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from outputfloor.assets.run import run_build
from outputfloor.builds import steps
from outputfloor.builds.folder import BuildFolder
from outputfloor.builds.progress import RecordedProgress
from outputfloor.errors import InputError
from outputfloor.manifest import output_differences, read_manifest
from support.commands import run
from support.editions import contents, heed_ctrl_c, read_csv, snapshot_of, write_document
from support.panels import BOOK, table


@pytest.fixture(scope="module")
def first(tmp_path_factory, outputfloor):
    root = tmp_path_factory.mktemp("first")
    write_document(root / "edition/north-2024.csv", table(scale=1e6), table(exposure_class="residential", scale=1e6))
    write_document(root / "edition/=sum(a1)-2024.csv", table(scale=2e6))
    (root / "edition/broken.pdf").write_bytes(b"%PDF-1.7 and nothing more")
    (root / "edition/notes.txt").write_text("to do")
    before = contents(root / "edition")
    done = outputfloor("build", root / "edition", "--out", root / "out", "--no-pdf")
    assert done.returncode == 0, done.stderr
    assert contents(root / "edition") == before
    return root, done


@pytest.fixture
def built(first, tmp_path):
    """A copy, in another folder, that a test may change."""
    shutil.copytree(first[0], tmp_path, dirs_exist_ok=True)
    return tmp_path


def start_build(root):
    command = [sys.executable, "-m", "outputfloor", "build", root / "edition", "--out", root / "out", "--no-pdf"]
    return subprocess.Popen(
        command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, encoding="utf-8", preexec_fn=heed_ctrl_c
    )


def test_an_unreadable_document_is_named_and_the_others_are_built(first):
    root, done = first
    assert done.stdout == f"{root / 'out/report.html'}\n"
    for text in (done.stderr, (root / "out/report.html").read_text(encoding="utf-8")):
        assert "broken.pdf could not be read" in text
        assert "notes.txt is not a document" in text
    assert {row["lender"] for row in read_csv(root / "out/results/portfolios.csv")} == {"north", "'=sum(a1)"}


def test_a_rebuild_reads_only_what_is_new_and_equals_a_fresh_build(built, outputfloor):
    write_document(built / "edition/east-2024.csv", table(scale=3e6))
    again = outputfloor("build", built / "edition", "--out", built / "out", "--no-pdf")
    assert "Read 1 of 4 documents; 3 unchanged." in again.stderr
    run_build(built / "edition", built / "fresh", pdf=False)
    assert contents(built / "out/results") == contents(built / "fresh/results")


def test_a_build_with_nothing_usable_exits_1_and_keeps_the_last_output(built, outputfloor):
    before = contents(built / "out")
    for document in (built / "edition").glob("*.csv"):
        document.unlink()
    done = outputfloor("build", built / "edition", "--out", built / "out")
    assert done.returncode == 1
    assert "broken.pdf could not be read" in done.stderr
    assert contents(built / "out") == before


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_build_stopped_midway_keeps_the_last_output(built, stop):
    before = contents(built / "out")
    write_document(built / "edition/east-2024.csv", table(scale=3e6))
    with start_build(built) as build:
        next(line for line in build.stderr if line.startswith("Writing the report"))
        build.send_signal(stop)
        assert "Traceback" not in build.stderr.read()
    assert build.returncode != 0
    assert contents(built / "out") == before
    with BuildFolder(built / "out").locked(on_wait=lambda: pytest.fail("the lock outlived its build")):
        pass


def test_a_build_killed_while_its_files_are_moved_is_completed_by_the_next(built, monkeypatch):
    folder, moves = BuildFolder(built / "out"), iter(range(3))
    shutil.copytree(built / "out", built / "finished", ignore=shutil.ignore_patterns(".cache"))
    (built / "out/results/averages.csv").write_text("last year's")
    replace = Path.replace
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", lambda path, target: [next(moves), replace(path, target)])
        with pytest.raises(StopIteration):
            folder.publish(built / "finished")
    with folder.locked():
        assert output_differences(built / "out", read_manifest(built / "out")) == []


def test_two_builds_at_once_take_turns(built, outputfloor):
    write_document(built / "edition/east-2024.csv", table(scale=3e6))
    builds = [start_build(built), start_build(built)]
    messages = [build.communicate()[1] for build in builds]
    assert [build.returncode for build in builds] == [0, 0], messages
    assert outputfloor("verify", built / "out").returncode == 0


def test_an_old_pdf_is_removed_but_a_users_file_is_not(built):
    manifest = built / "out/manifest.json"
    manifest.write_text(manifest.read_text().replace('"outputs": {', '"outputs": {"report.pdf": "0",'))
    for name in ("report.pdf", "results/mine.txt"):
        (built / "out" / name).write_text("x")
    run_build(built / "edition", built / "out", pdf=False)
    assert not (built / "out/report.pdf").exists()
    assert (built / "out/results/mine.txt").exists()


def test_a_build_refuses_to_write_over_what_the_user_put_there(built):
    with pytest.raises(InputError, match="holds the edition's documents"):
        run_build(built / "edition", built / "edition")
    (built / "papers").mkdir()
    (built / "papers/report.pdf").write_text("mine")
    with pytest.raises(InputError, match=r"holds a report\.pdf that no build wrote"):
        run_build(built / "edition", built / "papers")


def test_a_correction_that_no_longer_matches_stops_the_build(built):
    lines = (
        "document,table,action,band,column,expected,value,reason\nnorth-2024.csv,1,set,default,lgd,0.7,0.5,Misprint\n"
    )
    (built / "edition/corrections.csv").write_text(lines)
    with pytest.raises(InputError, match=r"corrections\.csv, line 2"):
        run_build(built / "edition", built / "out")


def test_a_step_does_not_run_on_the_outcome_of_an_earlier_build(built):
    request = steps.BuildRequest(built / "edition", built / "out")
    steps.list_documents(request, steps.Progress())
    with pytest.raises(InputError, match="is not up to date"):
        steps.publish_report(request, steps.Progress())


def test_verify_names_what_differs(built, outputfloor):
    assert "match the manifest" in outputfloor("verify", built / "out").stdout
    (built / "out/results/averages.csv").write_text("edited")
    (built / "out/annex.xlsx").unlink()
    write_document(built / "edition/north-2024.csv", table())
    (built / "edition/corrections.csv").write_text("document")
    done = outputfloor("verify", built / "out")
    assert done.returncode == 1
    assert done.stdout.splitlines() == [
        "output missing: annex.xlsx",
        "output changed: results/averages.csv",
        "input added: corrections.csv",
        "input changed: north-2024.csv",
    ]


def test_a_build_whose_only_table_failed_still_offers_a_review(tmp_path):
    write_document(tmp_path / "edition/north.csv", table(BOOK | {"subtotal": (1700, None, None, 450)}, scale=1e6))
    progress = RecordedProgress()
    with pytest.raises(InputError, match="gives no portfolio"):
        snapshot_of(tmp_path / "edition", tmp_path / "out", progress)
    (advice,) = [message for message in progress.messages if message.startswith("Look at 1 failed table in ")]
    assert "north.csv" in Path(advice.partition(" in ")[2].removesuffix(".")).read_text(encoding="utf-8")


def test_stale_lenders_are_told_by_date_and_a_folder_that_is_not_read_by_name(tmp_path):
    for lender, year in {"north": 2024, "east": 2023, "south": 2023, "west": 2021, "old/far": 2024}.items():
        write_document(tmp_path / f"edition/{lender}.csv", table(year=year, scale=1e6 * len(lender)))
    progress = RecordedProgress()
    snapshot_of(tmp_path / "edition", tmp_path / "edition/build", progress)
    assert [message for message in progress.messages if message.startswith(("Stale", "Left out"))] == [
        "Left out: old/ is not read. To use its files, move it into documents/.",
        "Stale: 3 lenders enter with figures earlier than the panel's date.\n"
        "  2023-12-31: east and south\n  2021-12-31: west",
    ]


def test_a_build_folder_is_not_taken_for_an_edition(built):
    assert "is a build's folder" in run("init", built / "next", "--from", built / "out").stderr
    assert not (built / "next").exists()


@pytest.mark.parametrize(("folder", "cause"), [("gone", "there is no build at"), ("out", "Choose another folder")])
def test_a_wrong_predecessor_is_told_by_its_cause(built, folder, cause):
    (built / "edition/edition.toml").write_text(f'predecessor = "../{folder}"')
    with pytest.raises(InputError, match=f"predecessor: .*{cause}"):
        snapshot_of(built / "edition", built / "out")


def test_a_diff_without_its_pdf_leaves_no_earlier_one(built):
    (built / "changes").mkdir()
    (built / "changes/diff.pdf").write_text("earlier")
    run("diff", built / "out", built / "out", "--out", built / "changes", "--no-pdf")
    assert set(contents(built / "changes")) == {"diff.csv", "diff.html"}
