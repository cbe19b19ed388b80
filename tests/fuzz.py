"""`make fuzz`: the generated tests again and again, on new seeds, for a number of minutes."""

import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

TESTS = Path(__file__).parent
TARGETS = [
    "translator/functional/test_theorem.py",
    "translator/functional/test_sequences.py",
    "translator/functional/test_twins.py",
    "translator/functional/test_passes.py::test_operations_on_arrays_are_folded_to_what_they_compute",
    "verifier/clauses/test_solving.py",
    "verifier/clauses/test_blocks.py",
    "verifier/words/test_words.py",
    "translator/core/test_floats.py",
    "translator/cor/test_cor_generated.py",
    "translator/rust/test_generated_rust.py",
    "translator/rust/test_generated_chains.py",
    "translator/rust/test_generated_owners.py::test_generated_owners_agree_with_their_native_runs",
    "translator/rust/test_sequence_models.py",
    "translator/rust/test_collection_models.py",
    "translator/rust/test_text_models.py",
    "translator/rust/test_rust_reader.py::test_damaged_mir_is_lowered_or_refused",
    "verifier/clauses/test_array_clauses.py",
    "verifier/evidence/test_evidence.py::test_fuzzed_solver_output_is_read_or_refused_and_proves_nothing",
    "verifier/engines/test_outside.py::test_fuzzed_output_is_no_crash",
    "verifier/evidence/test_witness.py::test_a_fuzzed_witness_runs_or_is_refused",
]


def main(minutes):
    began, seed = time.monotonic(), int(os.environ.get("COR2X_SEED", time.time() % 1_000_000))
    with tempfile.NamedTemporaryFile("r") as tally:
        while time.monotonic() - began < minutes * 60:
            settings = {"COR2X_SEED": str(seed), "COR2X_FUZZ": "3"}
            print(" ".join(f"{name}={value}" for name, value in settings.items()), flush=True)
            command = [sys.executable, "-m", "pytest", "-xq", "-k", "not planted", *(TESTS / name for name in TARGETS)]
            if subprocess.run(command, env={**os.environ, **settings, "COR2X_TALLY": tally.name}).returncode:
                sys.exit("A case failed. Run its test again with the settings above.")
            seed += 1
        cases = Counter()
        for count, test in map(str.split, tally):
            cases[test] += int(count)
    print(f"No fault in {(time.monotonic() - began) / 60:.0f} minutes:")
    for test, count in cases.items():
        print(f"{count:10,}  {test}")


if __name__ == "__main__":
    main(float(sys.argv[1]))
