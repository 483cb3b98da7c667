"""No output costs a file, and no stop costs finished work."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import kenzopy as kz
from kenzopy.images.batches import outputs
from kenzopy_repl.cli import barcode
from kenzopy_repl.cli.program import run

DATA = Path(__file__).parents[1] / "data"
RELEASED = DATA / "outputs-1.0.0"  # of pit.txt and dots.txt
PIT = [[1, 1, 1], [1, 7, 1], [1, 1, 2]]
THREE = "pit.txt dots.txt last.txt"
posix = pytest.mark.skipif(os.name != "posix", reason="needs links, signals and devices")


@pytest.fixture(autouse=True)
def pictures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pit.txt").write_text("1 1 1\n1 7 1\n1 1 2\n")
    Path("dots.txt").write_text("0 9 2\n9 9 9\n3 9 1\n")
    Path("last.txt").write_text("4 5 3\n")
    for name in ("a.png", "b.png"):
        Image.fromarray(np.uint8(PIT)).save(name)


def command(line):
    try:
        return run(["barcode", *line.split()])
    except SystemExit as refusal:
        return refusal.code


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.fixture
def read(monkeypatch):
    """The names of the files that have been computed. `read.fault` is what last.txt does."""

    class Names(list):
        fault = None

    names, report = Names(), barcode._report

    def watched(options, file, picture):
        names.append(file.name)
        if file.name == "last.txt" and names.fault:
            names.fault()
        return report(options, file, picture)

    monkeypatch.setattr(barcode, "_report", watched)
    return names


def interrupt():
    raise KeyboardInterrupt


# What may be replaced


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--plot a.png b.png", "--force"),
        ("pit.txt --plot b.png", "did not write"),
        ("-o a.png b.png --force", "name of a picture"),
        ("-o a.npy b.png", "name of a picture"),
        ("-o dots.txt pit.txt", "table of numbers"),
        ("a.png --plot ./a.png --force", "replace an input"),
        ("pit.txt --mask dots.txt -o dots.txt --force", "replace an input"),
        ("pit.txt -o soft.csv --force", "replace an input"),
        ("pit.txt -o hard.csv --force", "replace an input"),
    ],
)
@posix
def test_the_command_spares_pictures_and_inputs(line, message, capsys):
    os.symlink("pit.txt", "soft.csv")
    os.link("pit.txt", "hard.csv")
    before = folder()
    assert command(line) == 2
    assert message in capsys.readouterr().err
    assert folder() == before


@pytest.mark.parametrize(
    "content",
    [
        *(
            path.read_bytes()
            for path in sorted((DATA / "variants").glob("[!.]*.*"))
            if path.suffix != ".md"
        ),
        "Scan of Monday\nname;x;y\nthe first row;1,5;2\n".encode("utf-16"),
        b"[[1, 2], [3, 4]]",
        b"0110 # the top row of it",
        b'<svg xmlns="http://www.w3.org/2000/svg"/>',
        b"%PDF-1.4\n",
    ],
    ids=len,
)
def test_save_spares_data_of_any_name(content):
    bars = kz.image([[1]]).barcode()
    Path("data.csv").write_bytes(content)
    with pytest.raises(kz.InputError, match="did not write"):
        bars.save("data.csv")
    assert Path("data.csv").read_bytes() == content


def test_a_picture_that_matplotlib_saved_is_no_plot():
    from matplotlib.image import imsave

    for dots in (100, 150):
        imsave("saved.png", np.array([[1, 5, 2], [1, 1, 1]]), dpi=dots)
        assert command("pit.txt --plot saved.png") == 2


@pytest.mark.parametrize(
    ("ink", "frame"), [("C0", "tight"), ("red", "tight"), ("black", None), ("#0072b2", None)]
)
def test_a_figure_of_the_user_is_no_plot(ink, frame):
    from matplotlib.figure import Figure

    figure = Figure((3, 2))
    figure.add_axes((0.3, 0.3, 0.4, 0.4)).plot([1, 3, 2], color=ink)
    figure.savefig("mine.png", dpi=150, bbox_inches=frame)
    assert command("pit.txt --plot mine.png") == 2


def test_prose_survives_a_pattern_after_the_flag(capsys):
    for name in ("about.txt", "about.log"):
        Path(name).write_text("These scans were taken on Monday.\n")
    before = folder()
    assert command(f"-o about.txt {THREE}") == 2
    assert "holds text that kenzopy did not write" in capsys.readouterr().err
    with pytest.raises(SystemExit):
        run(["distance", "-o", "about.txt", *THREE.split()])
    assert folder() == before
    assert command(f"-o about.log {THREE}") == command(f"--force -o about.txt {THREE}") == 0


def test_force_replaces_a_picture_but_no_input(kenzopy_command):
    before, picture = folder(), kz.image("pit.txt", filtration="sublevel", mask="a.png")
    with pytest.raises(kz.InputError, match="did not write"):
        kz.plot(picture, "b.png")
    with pytest.raises(kz.InputError, match="replace an input"):
        kz.plot(picture.barcode(), "a.png", force=True)
    for form, message in [
        ('(plot (image "a.png") "a.png" :force t)', "replace an input"),
        ('(plot (image "a.png") "b.png")', "did not write"),
    ]:
        done = kenzopy_command("-e", form)
        assert done.returncode == 1 and message in done.stderr
    assert folder() == before
    kenzopy_command("-e", '(plot (image "a.png") "b.png" :force t)')
    assert Path("b.png").read_bytes() != before["b.png"]
    assert command("pit.txt -o dots.txt --force") == 0
    assert Path("dots.txt").read_text().startswith("pit.txt: 3 x 3")


@pytest.mark.parametrize("name", sorted(path.name for path in RELEASED.iterdir()))
def test_earlier_outputs_are_replaced_with_no_flag(name):
    shutil.copy(RELEASED / name, name)
    for picture in ("last.txt", "pit.txt"):
        before = Path(name).read_bytes()
        assert command(f"{picture} {'--plot' if 'plot' in name else '-o'} {name}") == 0
        assert Path(name).read_bytes() != before
    assert len(folder()) == 6


def test_a_protected_file_is_not_replaced(monkeypatch, capsys):
    def as_a_user(path, flags, *rest, real=os.open, **options):
        if flags & os.O_WRONLY and os.path.exists(path) and not os.stat(path).st_mode & 0o200:
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        return real(path, flags, *rest, **options)

    monkeypatch.setattr(os, "open", as_a_user)  # root may write any file
    shutil.copy(RELEASED / "bars.csv", "r.csv")
    os.chmod("r.csv", 0o444)
    before = folder()
    assert command("a.png -o r.csv --force") == 1
    assert "cannot write r.csv: Permission denied" in capsys.readouterr().err
    with pytest.raises(kz.InputError, match="Permission denied"):
        kz.image([[1]]).barcode().save("r.csv")
    assert folder() == before


@posix
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_links_and_modes_survive(link):
    shutil.copy(RELEASED / "bars.csv", "real.csv")
    os.chmod("real.csv", 0o640)
    link("real.csv", "link.csv")
    kz.image([[5]], filtration="sublevel").barcode().save("link.csv")
    assert Path("real.csv").read_text() == "degree,birth,death,order,coefficients\n0,5,inf,0,Z\n"
    assert command(f"{THREE} -o link.csv") == 0
    assert "last.txt" in Path("real.csv").read_text()
    assert os.path.samefile("real.csv", "link.csv")
    assert (os.stat("real.csv").st_mode & 0o777, len(folder())) == (0o640, 7)


@posix
def test_an_open_stream_keeps_its_earlier_lines(kenzopy_command):
    Path("log").write_text("1 2 3\n")
    with open("log", "a") as log:
        done = kenzopy_command("barcode", "pit.txt", "--csv", "-o", "/dev/stdout", stdout=log)
    assert done.returncode == 0
    assert Path("log").read_text().startswith("1 2 3\nfile,degree")
    assert command("pit.txt -o /dev/null") == 0


# Stopping and resuming


def test_the_time_limit_is_for_each_file(read, capsys):
    def endless():
        while True:
            time.sleep(0.01)

    read.fault = endless
    assert command("pit.txt last.txt dots.txt -o o.csv --timeout 1") == 1
    assert Path("o.csv").read_bytes() == (RELEASED / "bars.csv").read_bytes()
    err = capsys.readouterr().err
    assert "last.txt: stopped at the time limit" in err and "2 of 3 files are in o.csv" in err


@pytest.mark.parametrize("earlier", [False, True])
@pytest.mark.parametrize("form", ["csv", "json"])
def test_ctrl_c_keeps_the_results_and_resume_does_the_rest(form, earlier, read, capsys):
    command(f"{THREE} -o whole.{form}")
    output, place = Path(f"o.{form}"), Path(f"o.{form}" + ".partial" * earlier)
    if earlier:
        command(f"a.png -o {output}")
    read.fault = interrupt
    assert command(f"{THREE} -o {output}") == 130
    assert f"2 of 3 files are in {place}" in capsys.readouterr().err
    assert place.read_text().count("dots.txt") and ("a.png" in output.read_text()) == earlier
    read.fault, read[:] = None, []
    assert command(f"{THREE} -o {output} --resume") == 0
    assert read[-1] == "last.txt" and "pit.txt" not in read
    assert output.read_bytes() == Path(f"whole.{form}").read_bytes()
    assert not list(Path().glob("*.partial"))


def test_a_full_disk_keeps_whole_records(monkeypatch, capsys):
    def until_full(file, data):
        if b"last.txt" in data:
            file.write(data[:25])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        file.write(data)

    monkeypatch.setattr(outputs, "write_all", until_full)
    assert command(f"{THREE} -o o.csv") == 1
    err = capsys.readouterr().err
    assert "2 of 3 files are in o.csv" in err and "cannot write o.csv: No space left" in err
    assert Path("o.csv").read_bytes() == (RELEASED / "bars.csv").read_bytes()


@posix
def test_a_terminated_run_says_where_its_results_are(capsys):
    os.mkfifo("stuck")
    line = [sys.executable, "-m", "kenzopy_repl", "barcode", "pit.txt", "stuck", "-o", "o.csv"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as process, open("stuck", "w"):
        assert command("pit.txt -o o.csv --resume") == 1
        assert "another run is writing it" in capsys.readouterr().err
        process.send_signal(signal.SIGTERM)
        assert "1 of 2 files are in o.csv" in process.stderr.read()
    assert process.returncode == 143


@pytest.mark.parametrize("options", ["--csv", "--csv --pixels --coefficients 3", "--json --pixels"])
def test_resume_after_a_cut_anywhere(options):
    Path('=a,"b.txt').write_text("4 5 3")
    Path("none.txt").write_text("inf inf")
    line = f'pit.txt none.txt =a,"b.txt {options} -o'
    assert command(f"{line} whole") == 0
    whole = Path("whole").read_bytes()
    ends = {k + step for k, byte in enumerate(whole) if byte == 10 for step in range(-3, 4)}
    for size in sorted(ends | set(range(0, len(whole), 29))):
        Path(f"cut{size}").write_bytes(whole[:size])
        assert command(f"{line} cut{size} --resume") == 0
        assert Path(f"cut{size}").read_bytes() == whole, size


@pytest.mark.parametrize("name", ["bars.csv", "bars.json"])
def test_resume_an_output_of_the_first_release(name):
    shutil.copyfile(RELEASED / name, name)
    os.remove("pit.txt")
    os.remove("dots.txt")
    assert command(f"./pit.txt dots.txt last.txt -o {name} --resume") == 0
    old, new = (RELEASED / name).read_text(), Path(name).read_text()
    assert new.startswith(old) and "last.txt" in new and "dots.txt" not in new[len(old) :]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("bars.csv", "--coefficients 2"),
        ("bars.csv", "--pixels"),
        ("bars.csv", "--filtration superlevel"),
        ("bars.csv", "--max-degree 0"),
        ("bars.csv", "--json"),
        ("bars.json", "--filtration rows"),
        ("bars.json", "--stats"),
        ("bars.json", "--csv"),
        ("bars.txt", "--json"),
    ],
)
def test_resume_refuses_records_of_another_kind(name, options, capsys):
    shutil.copyfile(RELEASED / name, name)
    before = folder()
    assert command(f"{THREE} -o {name} --resume {options}") == 1
    assert f"cannot resume {name}" in capsys.readouterr().err
    assert folder() == before


def test_resume_warns_if_the_last_file_gives_other_bars(capsys):
    shutil.copyfile(RELEASED / "bars.csv", "o.csv")
    assert command(f"{THREE} -o o.csv --resume --filtration rows --threshold 4") == 0
    assert "dots.txt now gives other bars" in capsys.readouterr().err


def test_resume_knows_all_options_of_its_own_outputs(read, capsys):
    try:
        os.setxattr("pit.txt", "user.trial", b"")
    except (OSError, AttributeError):
        pytest.skip("no extended attributes here")
    command("pit.txt dots.txt -o o.csv")
    assert command(f"{THREE} -o o.csv --resume --construction vertex") == 1
    assert 'construction "top"' in capsys.readouterr().err
    assert command(f"{THREE} -o o.csv --resume --construction top --threads 2") == 0
    assert read == THREE.split()


def test_resume_draws_a_missing_plot():
    command("pit.txt -o o.json")
    before = Path("o.json").read_bytes()
    assert command("pit.txt -o o.json --resume --plot {}.svg") == 0
    assert Path("pit.svg").exists() and Path("o.json").read_bytes() == before
