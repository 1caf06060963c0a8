"""The choice of engine, and what surrounds the kernels, through the public functions."""

import os
import random
import shutil
import signal
import subprocess
import sys
import textwrap
import time
import tracemalloc
from pathlib import Path

import pytest
from engines import use_compiled, use_plain

import dpkit
from dpkit import Scoring, example, limits
from dpkit.fast import choice, compiled
from dpkit.fast.kernels import grid

BLAST = Scoring(matrix="BLOSUM62", rho=11, sigma=1)
DNA = Scoring(match=2, mu=3, rho=5, sigma=2)


def python(code, **options):
    command = [sys.executable, "-W", "always", "-c", textwrap.dedent(code)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, **options)
    assert done.returncode == 0, done.stderr
    return done


def on_both_engines(monkeypatch, function, *args):
    answers = []
    for use in (use_compiled, use_plain):
        with monkeypatch.context() as patch:
            use(patch)
            answers.append(function(*args))
    return answers


def test_a_gene_against_its_mrna():
    found = dpkit.align(example("HBB_gene"), example("HBB_mRNA"), DNA)
    assert (found.score, found.cigar) == (-723, "143M130D222M850D261M")


@pytest.mark.parametrize(
    ("v", "w", "local", "whole"),
    [
        ("TSIS_WMSV", "PDGFB_HUMAN", 1075, 1062),
        ("CFTR_HUMAN", "HISP_SALTY", 144, -1030),
        ("HMEN_DROME", "PAX6_HUMAN", 126, -166),
    ],
)
def test_proteins_score_as_in_biopython(v, w, local, whole):
    assert dpkit.score(example(v), example(w), BLAST, "local") == local
    assert dpkit.align(example(v), example(w), BLAST).score == whole


def test_two_genomes_in_linear_space():
    v, w = example("MT_human"), example("MT_orang")
    assert dpkit.edit_distance(v, w) == 3315
    assert dpkit.score(v, w, DNA) == 18184
    tracemalloc.start()
    found = dpkit.align(v, w, DNA)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(v) * len(w) / 8  # less than one bit for each cell
    assert [row.replace("-", "") for row in found.rows] == [v, w]
    pairs = sum(2 if a == b else -3 for a, b in zip(*found.rows) if "-" not in (a, b))
    gaps = 5 * sum(map(found.cigar.count, "DI")) + 2 * "".join(found.rows).count("-")
    assert pairs - gaps == found.score == 18184


@pytest.mark.parametrize("mode", ["global", "local", "fitting", "overlap", "semiglobal"])
def test_linear_space_gives_the_alignment_of_the_full_table(mode, monkeypatch):
    v, w = example("CFTR_HUMAN"), example("MDR1_HUMAN")
    kept_whole = dpkit.align(v, w, BLAST, mode)
    monkeypatch.setattr(grid, "KEPT_BYTES", 0)
    monkeypatch.setattr(grid, "SHORTEST_SIDE", 40)
    assert dpkit.align(v, w, BLAST, mode) == kept_whole


def test_the_k_best_are_the_same(monkeypatch):
    v, w = example("SRC_HUMAN")[80:250], example("CRK_HUMAN")[:200]
    fast, plain = on_both_engines(monkeypatch, dpkit.local_alignments, v, w, BLAST, 3)
    assert fast == plain
    assert [found.score for found in fast[:2]] == [106, 105]


def test_large_alphabets(monkeypatch):
    rng = random.Random(0)
    items = [None, (1, 2), *range(400)]
    v, w = (rng.choices(items, k=150) for _ in "vw")
    texts = [
        "".join(
            rng.choices("a\0é😀\ud800\ufeffá" + "".join(map(chr, range(0x4E00, 0x4F00))), k=150)
        )
        for _ in "vw"
    ]
    for function in (dpkit.lcs, dpkit.edit_distance):
        for pair in ((v, w), texts, (texts[0], list(texts[1]))):
            fast, plain = on_both_engines(monkeypatch, function, *pair)
            assert fast == plain


@pytest.mark.parametrize("size", [29, 30, 31, 32, 140])
def test_matrices_around_the_size_that_vectors_look_up(size, monkeypatch):
    rng = random.Random(size)
    letters = [chr(0x4E00 + k) for k in range(size)]
    scoring = Scoring(matrix={(a, b): rng.randint(-9, 4) for a in letters for b in letters}, rho=9)
    v, *targets = ("".join(rng.sample(letters, 29)) for _ in range(20))

    def results():
        hits = dpkit.search(v, targets, scoring)
        return dpkit.align(v, targets[0], scoring), [(hit.name, hit.score) for hit in hits]

    fast, plain = on_both_engines(monkeypatch, results)
    assert fast == plain


@pytest.mark.parametrize("power", [2, 4, 9, 16, 17, 30])
def test_totals_of_any_size_are_exact(power):
    match = 10**power + 1
    assert dpkit.align("AC" * 60, "AC" * 59, Scoring(match, 1, 7)).score == 118 * match - 14


def test_scores_beyond_64_bits_stop_at_the_plain_tables_limit():
    with pytest.raises(ValueError, match="fit in 64 bits"):
        dpkit.align("A" * 3000, "A" * 3000, Scoring(10**20))


def test_a_long_sequence_against_an_empty_one():
    assert dpkit.align("A" * 20_000, "", DNA).cigar == "20000D"
    assert dpkit.score("", "A" * 20_000, DNA) == -40_005
    assert dpkit.align("", "A" * 20_000, DNA, "local").rows == ("", "")


def test_the_narrowest_safe_type_is_chosen():
    kinds = [compiled.safe_dtype(BLAST.weights, n, n) for n in (1500, 10**4, 10**9)]
    assert kinds == ["int16", "int32", "int64"]


def test_small_inputs_never_load_numba():
    python(
        "import sys, dpkit\n"
        "dpkit.align('A' * 90, 'C' * 90), dpkit.lcs('AC', 'CA')\n"
        "dpkit.search('ACG', ['CG'], dpkit.Scoring())[0].alignment\n"
        "assert not {'numba', 'numpy', 'tqdm'} & set(sys.modules)"
    )


def test_the_cells_asked_for_so_far_decide(monkeypatch):
    monkeypatch.setattr(limits, "PLAIN_CELLS", 100)
    many = choice.Demand()
    assert [many.calls_for_kernel(cells) for cells in (60, 40, 1, 1)] == [False, False, True, True]
    assert choice.Demand().calls_for_kernel(101)


@pytest.mark.parametrize("call", ["score", "align", "edit_distance", "lcs"])
def test_a_loop_of_toy_calls_starts_in_plain_python_and_ends_in_a_kernel(call):
    python(f"""
        import sys, dpkit
        from dpkit.fast import bitwise, sweep
        first = dpkit.{call}("AC" * 45, "CCA" * 30)
        assert "numba" not in sys.modules
        answers = [dpkit.{call}("AC" * 45, "CCA" * 30) for _ in range(1100)]
        del sweep.rows, bitwise.edit_distance, bitwise.common_places
        assert {{first, dpkit.{call}("AC" * 45, "CCA" * 30)}} == set(answers)
    """)


def test_checks_never_load_numba():
    python("""
        import sys, dpkit
        for name in ("edit_distance", "lcs", "palindrome_length", "common_substring"):
            dpkit.check(name, lambda v, w="": 0)
        assert "numba" not in sys.modules
    """)


def test_without_numba_two_genomes_get_their_distance_and_lcs_with_no_warning():
    done = python("""
        import sys, dpkit
        sys.modules["numba"] = None
        v, w = dpkit.example("MT_human"), dpkit.example("MT_orang")
        print(dpkit.edit_distance(v, w), len(dpkit.lcs(v, w)))
    """)
    assert (done.stdout, done.stderr) == ("3315 13966\n", "")


def test_without_numba_the_plain_engine_answers_with_one_warning():
    work = (
        "v, w = dpkit.example('HBB_HUMAN'), dpkit.example('MYG_HUMAN')\n"
        "blast = dpkit.Scoring(matrix='BLOSUM62', rho=11, sigma=1)\n"
        "print(dpkit.align(v, w, blast).cigar, dpkit.score(v, w, blast, 'local'))\n"
        "print(dpkit.significance(v[:40], w[:40], blast, 60).null_scores)\n"
    )
    refusal = "try: dpkit.align('A' * 3000, 'A' * 3000)\nexcept ValueError as error: print(error)"
    plain = python(f"import sys, dpkit\nsys.modules['numba'] = None\n{work}{refusal}")
    assert plain.stderr.count("Numba cannot be used") == 1
    assert plain.stdout.startswith(python(f"import dpkit\n{work}").stdout)
    assert "3,000 × 3,000 letters needs Numba" in plain.stdout


def test_it_works_with_nowhere_to_keep_compiled_code(tmp_path):
    """Files stand where the folders would go, since an administrator ignores permissions."""
    ignored = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(Path(dpkit.__file__).parent, tmp_path / "dpkit", ignore=ignored)
    blocked = copy / "fast" / "kernels" / "__pycache__"
    blocked.touch()
    folders = ("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR")
    env = os.environ | dict.fromkeys(folders, str(blocked / "below"))
    code = "import dpkit; print(dpkit.__file__, dpkit.score('A' * 400, 'A' * 400))"
    assert python(code, cwd=tmp_path, env=env).stdout == f"{copy / '__init__.py'} 400\n"


def test_compiled_code_is_reused_until_a_file_that_it_imports_changes(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(Path(dpkit.__file__).parent, tmp_path / "dpkit", ignore=ignored)
    code = (
        "import dpkit.fast.kernels.tile\n"
        "dpkit.score('A' * 400, 'A' * 400)\n"
        "print(len(dpkit.fast.kernels.tile.fill.stats.cache_hits))"
    )
    hits = [python(code, cwd=tmp_path).stdout for _ in range(2)]
    with (copy / "fast" / "kernels" / "lanes.py").open("a") as file:
        file.write("# a new release\n")
    assert [*hits, python(code, cwd=tmp_path).stdout] == ["0\n", "1\n", "0\n"]


def test_a_damaged_cache_is_compiled_again_and_then_reused(tmp_path):
    code = (
        "import dpkit.fast.kernels.bits as bits, dpkit\n"
        "kernels = [k for k in vars(bits).values() if hasattr(k, 'stats')]\n"
        "distance = dpkit.edit_distance('A' * 4000, 'AC' * 1800)\n"
        "print(distance, any(k.stats.cache_hits for k in kernels))"
    )
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert python(code, env=env).stdout == "2200 False\n"
    for suffix, damaged in [
        ("nbi", lambda data: b""),
        ("nbc", lambda data: data[:100]),
        ("nbc", lambda data: data[:1000] + bytes(1000) + data[2000:]),
    ]:
        for file in tmp_path.rglob(f"*.{suffix}"):
            file.write_bytes(damaged(file.read_bytes()))
        assert python(code, env=env).stdout == "2200 False\n"
    assert python(code, env=env).stdout == "2200 True\n"


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
@pytest.mark.parametrize(
    "job",
    [
        "dpkit.align(v * size, v * size, dna)",
        "dpkit.significance(v, v, dna, 50 * size)",
        "dpkit.edit_distance(v * size, v[::-1] * size)",
        "dpkit.lcs(v * size, v[::-1] * size)",
    ],
)
def test_an_interrupt_ends_hours_of_work(job):
    code = (
        "import dpkit, signal\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "v, dna = dpkit.example('MT_human')[:5000], dpkit.Scoring(20, 30, 20, 50)\n"
        f"size = 1; {job}; print('started', flush=True); size = 2000; {job}"
    )
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline().strip() == b"started"
            time.sleep(1)
            process.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in process.communicate(timeout=15)[1]
        finally:
            process.kill()
