package paths

import (
	"testing"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

func checker(t *testing.T) Checker {
	files := new(store.Memory)
	for _, name := range []string{"in/a.csv", "in/b.csv", "old.csv"} {
		files.Put(name, []byte("lat,lon\n"))
	}
	return Checker{t.Context(), files}
}

func TestOneFileCannotHaveTwoRoles(t *testing.T) {
	c := checker(t)
	for pair, clashes := range map[[2]string]bool{
		{"old.csv", "./old.csv"}: true, {"new.csv", "in/../new.csv"}: true, {"s3://b/a.csv", "s3://b/a.csv"}: true,
		{"old.csv", "new.csv"}: false, {"", ""}: false,
	} {
		if err := c.Written(phrase.Of("{Rejects}"), pair[0]).CheckSpare(c.Read(phrase.Of("an input"), pair[1])); (err != nil) != clashes {
			t.Errorf("%q: got %v, want an error: %v", pair, err, clashes)
		}
	}
}

func TestAnOutputIsNotPutWhereItWouldBeReadAsData(t *testing.T) {
	c := checker(t)
	for path, clashes := range map[string]bool{"in/a.csv": true, "in/new.csv": true, "in/_new.csv": false, "in/run.state": false, "new.csv": false} {
		if err := c.CheckFolders([]File{c.Read(phrase.Of("an input"), "in")}, []File{c.Written(phrase.Of("the output"), path)}); (err != nil) != clashes {
			t.Errorf("%s: got %v, want an error: %v", path, err, clashes)
		}
	}
}
