version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    misspell:
      ignore-rules: [latitudine] # Italian
    # Imports point one way; see docs/architecture.md.
    depguard:
      rules:
        leaves:
          list-mode: lax
          files: ["**/geodesy/dms/*.go", "**/geodesy/internal/kernel/*.go", "**/io/record/*.go", "**/io/store/*.go", "**/io/fileio/**.go", "!$test"]
          allow:
            - github.com/legwork-geo/legwork/io/store$
            - github.com/legwork-geo/legwork/io/fileio/internal/
          deny: [{pkg: github.com/legwork-geo/legwork, desc: this package imports nothing above it}]
        geodesy:
          list-mode: lax
          files: ["**/geodesy/*.go", "**/geodesy/internal/*/*.go", "!$test"]
          allow:
            - github.com/legwork-geo/legwork/geodesy/internal/
          deny: [{pkg: github.com/legwork-geo/legwork, desc: geodesy imports only its internal packages}]
        indexes:
          list-mode: lax
          files: ["**/geodesy/{route,zone}/*.go", "!$test"]
          allow:
            - github.com/legwork-geo/legwork/geodesy$
          deny: [{pkg: github.com/legwork-geo/legwork, desc: an index imports only geodesy}]
        io:
          list-mode: lax
          files: ["**/io/**/*.go", "**/internal/*/*.go", "!**/{cmd,pipeline,geodesy,bench}/**", "!$test"]
          allow:
            - github.com/legwork-geo/legwork/internal/
            - github.com/legwork-geo/legwork/io/
            - github.com/legwork-geo/legwork/geodesy/dms
          deny: [{pkg: github.com/legwork-geo/legwork, desc: formats know no operation}]
        pipeline:
          list-mode: lax
          files: ["**/pipeline/*.go", "**/pipeline/**/*.go", "!$test"]
          allow:
            - github.com/legwork-geo/legwork/io/
            - github.com/legwork-geo/legwork/geodesy
            - github.com/legwork-geo/legwork/internal/
            - github.com/legwork-geo/legwork/pipeline/internal/
          deny: [{pkg: github.com/legwork-geo/legwork, desc: pipeline knows no command}]
        # The order of the rooms among themselves is kept by pipeline/structure_test.go.
        rooms:
          list-mode: lax
          files: ["**/pipeline/*.go", "**/pipeline/**/*.go", "!**/pipeline/internal/tempfile/*.go", "!$test"]
          deny:
            - {pkg: os$, desc: "files go through a store, and temporary ones through tempfile"}
            - {pkg: io/ioutil, desc: "files go through a store"}
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
