# Needs Go, Node and make. The tests also need Chromium and Firefox, and use WebKit if it is there.

STATICCHECK_VERSION := v0.8.2

GOROOT_WASM := $(shell go env GOROOT)/lib/wasm
FOR_WASM := GOOS=js GOARCH=wasm
# It cannot read the standard library of a Go that is newer than the one that built it.
STATICCHECK := .cache/staticcheck-$(STATICCHECK_VERSION)-$(firstword $(shell go env GOVERSION | tr : -))/staticcheck
NODE_MODULES := site/node_modules/.package-lock.json
BUILD := node site/scripts/build.js
# Node's default leaves a core free, and so runs one file at a time on two cores. The timeout ends a file whose browser hangs.
NODE_TEST = node --test --test-timeout=600000 --test-reporter=spec --test-concurrency=$(shell node -p 'os.availableParallelism()')
# The lint targets have run all of go vet.
GO_TEST := go test -vet=off
QUICK_TESTS := module/analyze module/native shipping/jumps shipping/manual-pages shipping/single-file

# Go's compiler and linker, staticcheck and the tests spend much of their time collecting garbage.
export GOGC ?= 400
STRIP := -ldflags='-s -w'

.PHONY: serve build package check test lint format test-go test-site bench accuracy screenshot clean
.PHONY: site module command wasm browsers quick-lint test-native test-wasm

build: site command

serve: site
	@node site/scripts/serve.js

package: build module
	$(BUILD) html tarball

# For everyday work. It leaves out the simulations that judge auto, and all but a few of the browser tests.
check: quick-lint build module
	$(GO_TEST) -skip '^TestAuto' ./...
	$(BUILD) html
	cd site && $(NODE_TEST) $(QUICK_TESTS:%=test/%.test.js)

test: browsers lint test-go test-site

lint: quick-lint $(STATICCHECK)
	$(STATICCHECK) ./...
	$(FOR_WASM) $(STATICCHECK) ./wasm

quick-lint: $(NODE_MODULES)
	@unformatted=$$(gofmt -l docs estimator wasm) && test -z "$$unformatted" || { echo "Run make format for: $$unformatted"; exit 1; }
	go vet ./...
	$(FOR_WASM) go vet ./wasm
	cd site && npx tsc && npx tsc --project scripts && npx biome ci --error-on-warnings

format: $(NODE_MODULES)
	gofmt -w docs estimator wasm
	cd site && npx biome check --write

# Each half ends with one slow package, which alone would leave a core idle.
test-go:
	@$(MAKE) --no-print-directory -j2 test-native test-wasm

test-native:
	$(GO_TEST) ./...

# The packages that the binary is made of. The simulations that judge auto take three times as long here, and so run only natively.
test-wasm:
	$(FOR_WASM) $(GO_TEST) -skip '^TestAuto' -exec 'node "$(CURDIR)/site/scripts/wasm/run-test.js" "$(GOROOT_WASM)/go_js_wasm_exec"' \
		$$($(FOR_WASM) go list -deps -f '{{if not .Standard}}{{.ImportPath}}{{end}}' ./wasm)

test-site: browsers package
	cd site && $(NODE_TEST) $$(find test -name '*.test.js' | sort)
	@node site/test/support/report-skipped.js

bench: site module command
	@node --expose-gc site/bench/main.js

accuracy:
	@go run ./estimator/internal/accuracy $(if $(FOLDER),-folder "$(FOLDER)") $(ARGS)

screenshot: site browsers
	node site/scripts/screenshot.js

clean:
	rm -rf dist .cache

site: wasm $(NODE_MODULES)
	$(BUILD) site

module: wasm $(NODE_MODULES)
	$(BUILD) module

command: $(NODE_MODULES)
	go build -trimpath -o dist/clockfit ./estimator/cmd/clockfit
	$(BUILD) notices

# A wasm binary runs only with the wasm_exec.js of the toolchain that built it.
wasm:
	@cmp -s "$(GOROOT_WASM)/wasm_exec.js" wasm_exec.js || cat "$(GOROOT_WASM)/wasm_exec.js" > wasm_exec.js
	@echo 'Building .cache/clockfit.wasm'
	@$(FOR_WASM) go build -trimpath -buildvcs=false $(STRIP) -o .cache/clockfit.wasm ./wasm

browsers: $(NODE_MODULES)
	@node site/test/support/check-browsers.js

$(NODE_MODULES): site/package.json site/package-lock.json
	cd site && npm ci

# Installed apart from go.mod, so that importers of the Go packages do not inherit it.
$(STATICCHECK):
	GOBIN="$(CURDIR)/$(@D)" go install honnef.co/go/tools/cmd/staticcheck@$(STATICCHECK_VERSION)
