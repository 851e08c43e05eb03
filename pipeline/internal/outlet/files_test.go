package outlet

import (
	"errors"
	"io"
	"testing"

	"github.com/legwork-geo/legwork/io/store"
)

func TestNoFileIsInPlaceBeforeTheCommit(t *testing.T) {
	for _, commits := range []bool{true, false} {
		stored := new(store.Memory)
		stored.Put("state", []byte("old"))
		files := NewFiles(t.Context(), stored)
		_, outletErr := files.NewOutlet("rows", store.CreateOptions{})
		stateErr := files.StartState("state")
		if err := errors.Join(outletErr, stateErr); err != nil {
			t.Fatal(err)
		}
		_, err := io.WriteString(files.State(), "new")
		if err = errors.Join(err, files.Finish()); commits {
			err = errors.Join(err, files.Commit())
		}
		if err = errors.Join(err, files.Abort()); err != nil {
			t.Fatal(err)
		}
		_, hasRows := stored.Get("rows")
		if text, _ := stored.Get("state"); hasRows != commits || (string(text) == "new") != commits {
			t.Errorf("with a commit %v: got rows %v and the state %q", commits, hasRows, text)
		}
	}
}
