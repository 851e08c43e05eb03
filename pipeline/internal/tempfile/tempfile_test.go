package tempfile

import (
	"errors"
	"os"
	"testing"
)

func TestAFileHoldsWhatIsWrittenAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	file, err := New(dir, "test")
	if err != nil {
		t.Fatal(err)
	}
	got := make([]byte, 3)
	_, writeErr := file.WriteString("a fix")
	_, readErr := file.ReadAt(got, 2)
	if err := errors.Join(writeErr, readErr, file.Close()); err != nil || string(got) != "fix" {
		t.Errorf("got %q (%v), want fix", got, err)
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("got %v (%v), want an empty folder", left, err)
	}
}
