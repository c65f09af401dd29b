# Short names for the CMake commands. Each installs the Debian packages that it lacks.

PRESET ?= release
CMAKE_FLAGS ?=
FUZZ_SECONDS ?= 300
FUZZ_TARGETS ?=
JOBS ?= $(shell nproc)
BUILD = $(if $(filter release,$(PRESET)),build,build-$(PRESET))

BUILD_TARGET = cmake --build $(BUILD) --parallel $(JOBS) --target

.PHONY: all demo test bench coverage fuzz package clean configure test-packages

all: configure
	@$(BUILD_TARGET) product

demo: all
	@$(BUILD)/cfasim demo

test: test-packages configure
	@$(BUILD_TARGET) all
	@ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

bench: test-packages configure
	@$(BUILD_TARGET) bench

coverage:
	@cmake/install-packages coverage
	@[ ! -d build-coverage ] || find build-coverage -name '*.gcda' -delete
	@$(MAKE) --no-print-directory test PRESET=coverage
	@gcovr --config cmake/gcovr.cfg --html-details build-coverage/coverage.html build-coverage

fuzz:
	@cmake/install-packages build test fuzz
	@$(MAKE) --no-print-directory configure PRESET=fuzz
	@cmake --build build-fuzz --parallel $(JOBS) --target fuzzer
	@tests/fuzz/run-fuzzers $(FUZZ_SECONDS) $(FUZZ_TARGETS)

package: all
	@cmake/install-packages package
	@cd $(BUILD) && cpack

clean:
	rm -rf build build-sanitize build-coverage build-fuzz

configure:
	@cmake/install-packages build
	@cmake --preset $(PRESET) --log-level=WARNING $(CMAKE_FLAGS) >/dev/null

test-packages:
	@cmake/install-packages build package test

.NOTPARALLEL:
