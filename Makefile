PYTHON ?= python3
BIN := .venv/bin
PAPER := proofs/claims/paper-r4.csv proofs/claims/paper-r6.csv
# The powers of 2 and of 10 above the first number and up to the second.
powers = $(shell $(PYTHON) -c "print(*sorted({b**j for b in (2, 10) for j in range(42) if $(1) < b**j <= $(2)}), sep=',')")

.PHONY: audit coq test lowest lint bench bench-frames bench-sieve bench-textbook atlas records cross-check certificates mutants

# Prove the paper's 30 rows from scratch, and write the report.
audit: .venv/installed
	@mkdir -p build
	$(BIN)/exactcg audit $(PAPER) --report build/report.html

# Write the same 30 optima as theorems, and have Coq check them. It first names any package that is missing.
coq:
	@sh exactcg/coq/project/guard/needs.sh
	@$(MAKE) --no-print-directory --silent .venv/installed
	$(BIN)/exactcg audit $(PAPER) --strict --coq build/coq
	$(MAKE) --no-print-directory -C build/coq

test: .venv/installed-test
	$(BIN)/pytest -q -rs -n auto --dist worksteal

# The tests, with the lowest allowed version of each dependency. TESTS=tests/cli runs some of them.
lowest:
	PYTHON=$(PYTHON) .ci/lowest $(TESTS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# BENCH=--quick samples the one baseline that is otherwise run in full.
bench: .venv/installed
	$(BIN)/python -m benchmarks.frontier $(BENCH)

bench-frames: .venv/installed
	$(BIN)/python -m benchmarks.frames

bench-sieve: .venv/installed
	$(BIN)/python -m benchmarks.sieve

# Against linear codes and Hopf foliations. It asks what proofs/data/textbook.csv lacks.
bench-textbook: .venv/installed
	$(BIN)/python -m benchmarks.textbook

# Frames and the sieve against the sweep, on the atlas. If it is interrupted, run it again: it goes on where it stopped.
cross-check: .venv/installed
	$(BIN)/python proofs/data/cross_check.py

# This too goes on where it stopped.
atlas: .venv/installed
	$(BIN)/exactcg table -n 3..6 -M 2..1024 -n 7,8 -M 2..512 -n 9..14 -M 2..128 \
		-n 15,16 -M 2..64 -n 17..24 -M 2..48 \
		-n 3 -M $(call powers,1024,2**31) -n 4 -M $(call powers,1024,2**40) -n 5 -M $(call powers,1024,2**41) \
		-n 6 -M $(call powers,1024,10**8) -n 7 -M $(call powers,512,10**8) -n 8 -M $(call powers,512,10**5) \
		-n 9 -M $(call powers,128,4096) -n 10..12 -M 256 -n 16 -M 128,256 \
		-n 20,24 -M 64 --budget 2e10 --output proofs/data/atlas.csv

# The best codes found in high dimensions. This too goes on where it stopped.
records: .venv/installed
	$(BIN)/python proofs/data/records.py --plot docs/pictures/records.png

# Check the stored certificates against the paper's rows, and make any that are missing.
certificates: .venv/installed
	$(BIN)/exactcg audit $(PAPER) --certificates proofs/certificates

# Mutation-test the checker. JOBS=2 uses two cores.
mutants: .venv/installed-dev
	PYTHON=$(BIN)/python .ci/mutants

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-%: .venv/installed
	$(BIN)/pip install --quiet --editable '.[$*]'
	@touch $@
