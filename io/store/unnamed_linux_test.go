package store

import (
	"os"
	"path/filepath"
	"testing"
)

func TestADraftHasNoNameToLeaveBehind(t *testing.T) {
	dir := t.TempDir()
	probe := createUnnamed(dir, 0o600)
	if probe == nil {
		t.Skip("the file system has no unnamed files")
	}
	check(t, probe.Close())
	defer closedDraft(t, Disk{}, filepath.Join(dir, "a.csv"), "text").Abort()
	if left, err := os.ReadDir(dir); len(left) > 0 || err != nil {
		t.Errorf("the folder has %v, %v", left, err)
	}
}
