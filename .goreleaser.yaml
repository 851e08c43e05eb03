# `goreleaser release --snapshot --clean` builds every archive in dist/.
version: 2
project_name: legwork

before:
  hooks:
    - go run ./cmd/legwork man share/man/man1
    - mkdir -p share/completions
    - sh -c 'for shell in bash zsh fish powershell; do go run ./cmd/legwork completion $shell >share/completions/legwork.$shell || exit; done'

builds:
  - main: ./cmd/legwork
    env: [CGO_ENABLED=0]
    targets: [linux_amd64, linux_arm64, darwin_amd64, darwin_arm64, windows_amd64, windows_arm64]
    flags: [-trimpath, -buildvcs=true]
    ldflags: [-s -w] # Go itself records the tag and the commit, for --version
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - wrap_in_directory: true
    format_overrides:
      - goos: windows
        formats: [zip]
    files: [README.md, docs, share, testdata/voyages.csv, testdata/recipes]

checksum:
  name_template: checksums.txt
