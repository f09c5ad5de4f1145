VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
LINT_VERSION := v2.15.0
LINT := .ci/bin/$(LINT_VERSION)/golangci-lint
PROXY_VERSION := v7.15.6
PROXY := .ci/bin/$(PROXY_VERSION)/oauth2-proxy
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := .ci/bin/$(APIDIFF_VERSION)/apidiff
RELEASE_1 := .ci/bin/release-1/mintmark
PYTHON ?= python3
VENV := .venv/installed

PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
DIST ?= dist
BUILD = CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=$(VERSION)"

.PHONY: build test lint dist bench fuzz oauth2-proxy compat python

build:
	$(BUILD) -o mintmark ./cmd/mintmark

# One archive for each platform, and SHA256SUMS. Windows gets a zip, which needs the zip program.
dist:
	mkdir -p "$(DIST)" && rm -rf "$(DIST)"/mintmark_* "$(DIST)"/SHA256SUMS
	set -e; for platform in $(PLATFORMS); do \
	  os=$${platform%/*} arch=$${platform#*/}; name=mintmark_$(VERSION)_$${os}_$$arch; \
	  GOOS=$$os GOARCH=$$arch $(BUILD) -o "$(DIST)/$$name/" ./cmd/mintmark; \
	  cp -R README.md config.example.yaml docs "$(DIST)/$$name/"; \
	  (cd "$(DIST)"; if [ $$os = windows ]; then zip -qr $$name.zip $$name; else tar -czf $$name.tar.gz $$name; fi; rm -r $$name); \
	done
	cd "$(DIST)" && $$(command -v sha256sum || echo shasum -a 256) mintmark_* >SHA256SUMS

# For example: make bench BENCH="-scale 1000000". docs/performance.md explains the output.
bench: build node_modules $(RELEASE_1)
	go run ./cmd/loadtest -against $(RELEASE_1) $(BENCH)

# No row may fall below 0.9 of this.
$(RELEASE_1):
	set -e; dir=$$(mktemp -d); trap 'rm -r "$$dir"' EXIT; tar -xzf internal/e2e/testdata/releases/1/source.tar.gz -C "$$dir"; \
	  cd "$$dir"; $(BUILD) -o "$(abspath $@)" ./cmd/mintmark

# Every fuzz target in turn. `go test` runs only their seeds. Go would spend up to a minute on shortening each new
# input, and fuzz nothing meanwhile.
FUZZTIME ?= 2m
fuzz:
	set -e; grep -rE --include='*_test.go' '^func Fuzz' . | sed -E 's|^(.*)/[^/]*:func ([A-Za-z]*).*|\1 \2|' | \
	  while read -r package target; do go test $$package -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x; done

test:
	go test ./...

lint: $(LINT) node_modules python
	go mod tidy -diff
	go vet ./...
	$(LINT) run
	npm run --silent lint
	.venv/bin/ruff check
	.venv/bin/ruff format --check
	.venv/bin/mypy

# Built on its own, to keep its dependencies out of go.mod.
$(LINT):
	GOBIN="$(abspath $(dir $@))" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

# A stock client that the tests sign in through.
oauth2-proxy: $(PROXY)
$(PROXY):
	GOBIN="$(abspath $(dir $@))" go install github.com/oauth2-proxy/oauth2-proxy/v7@$(PROXY_VERSION)

# What the tests need to compare with each release and to build it: apidiff, and the modules of both sides.
compat: $(APIDIFF)
	go mod download
	set -e; dir=$$(mktemp -d); trap 'rm -r "$$dir"' EXIT; for source in internal/e2e/testdata/releases/*/source.tar.gz; do \
	  tar -xzf $$source -C "$$dir" go.mod go.sum; go -C "$$dir" mod download; \
	done
$(APIDIFF):
	GOBIN="$(abspath $(dir $@))" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

node_modules: package-lock.json
	npm ci
	touch $@

# The Python verifier, editable, with its frameworks and checkers. The marker comes last, so a run that was cut short starts over.
python: $(VENV)
$(VENV): verify/python/requirements-dev.txt verify/python/pyproject.toml
	rm -rf $@ .venv
	$(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet --no-deps --no-compile --requirement $<
	.venv/bin/pip install --quiet --no-deps --no-build-isolation --editable verify/python
	touch $@
