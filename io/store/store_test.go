package store

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// namedDrafts is the disk as it is on systems that have no unnamed files.
type namedDrafts struct{ Disk }

func (namedDrafts) Create(_ context.Context, name string, _ CreateOptions) (Draft, error) {
	folder, _ := resolveNearest(name)
	d := &draft{folder: folder, target: name}
	return d, d.prepare(nil)
}

// eachStore runs a test of what every store promises, in an empty folder of each.
func eachStore(t *testing.T, test func(t *testing.T, files Store, dir string)) {
	for name, files := range map[string]Store{"disk": Disk{}, "named drafts": namedDrafts{}, "memory": new(Memory)} {
		t.Run(name, func(t *testing.T) { test(t, files, filepath.ToSlash(t.TempDir())) })
	}
}

func closedDraft(t *testing.T, files Store, name, text string) Draft {
	t.Helper()
	d, err := files.Create(t.Context(), name, CreateOptions{MakeFolders: true})
	check(t, err)
	_, err = io.WriteString(d, text)
	check(t, cmp.Or(err, d.Close()))
	return d
}

func contentOf(t *testing.T, files Store, name string) string {
	t.Helper()
	file, err := files.Open(t.Context(), name)
	check(t, err)
	defer file.Close()
	content, err := io.ReadAll(file)
	check(t, err)
	return string(content)
}

func filesBelow(t *testing.T, files Store, dir string, skip ...string) (names []string) {
	t.Helper()
	below, err := files.List(t.Context(), dir, func(base string) bool { return slices.Contains(skip, base) })
	check(t, err)
	for _, info := range below {
		if info.Kind == Regular {
			names = append(names, filepath.ToSlash(info.Name)[len(dir)+1:])
		}
	}
	return names
}

func TestOnlyACommitReplacesAFile(t *testing.T) {
	eachStore(t, func(t *testing.T, files Store, dir string) {
		name := dir + "/a.csv"
		check(t, closedDraft(t, files, name, "old").Commit())
		closedDraft(t, files, name, "aborted").Abort()
		d := closedDraft(t, files, name, "new")
		if got := contentOf(t, files, name); got != "old" {
			t.Errorf("before the commit the file has %q", got)
		}
		check(t, d.Commit())
		d.Abort()
		if got, all := contentOf(t, files, name), filesBelow(t, files, dir); got != "new" || len(all) != 1 {
			t.Errorf("got %q among %q, want only the new file", got, all)
		}
	})
}

func TestFoldersAreMadeByTheCommit(t *testing.T) {
	eachStore(t, func(t *testing.T, files Store, dir string) {
		d := closedDraft(t, files, dir+"/lake/day=1/a.csv", "rows")
		if _, err := files.Stat(t.Context(), dir+"/lake"); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("before the commit the folder gives %v", err)
		}
		check(t, d.Commit())
		if info, err := files.Stat(t.Context(), dir+"/lake"); info.Kind != Folder {
			t.Errorf("after it the folder is %+v, %v", info, err)
		}
	})
}

func TestListIsInOrderAndSkipsWholeFolders(t *testing.T) {
	eachStore(t, func(t *testing.T, files Store, dir string) {
		for _, name := range []string{"b/2", "b.csv", "a", "_tmp/3", "b/_tmp", "gone"} {
			check(t, closedDraft(t, files, dir+"/"+name, name).Commit())
		}
		check(t, files.Remove(t.Context(), dir+"/gone"))
		if got, want := filesBelow(t, files, dir, "_tmp"), []string{"a", "b.csv", "b/2"}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestAFileIsReadByRangeAndItsReplacementIsSeen(t *testing.T) {
	eachStore(t, func(t *testing.T, files Store, dir string) {
		name, part := dir+"/a", make([]byte, 3)
		check(t, closedDraft(t, files, name, "0123456789").Commit())
		file, err := files.Open(t.Context(), name)
		check(t, err)
		defer file.Close()
		if _, err := file.ReadAt(part, 4); string(part) != "456" || file.Info().SizeBytes != 10 {
			t.Errorf("got %q, %v, of %+v", part, err, file.Info())
		}
		same, _ := files.Stat(t.Context(), dir+"/./a")
		check(t, closedDraft(t, files, name, "9876543210").Commit())
		if later, _ := files.Stat(t.Context(), name); !file.Info().Unchanged(same) || file.Info().Unchanged(later) {
			t.Errorf("the versions are %+v, %+v and then %+v", file.Info(), same, later)
		}
	})
}

func TestResolveSeesThroughLinksToWhatIsNotThereYet(t *testing.T) {
	dir := t.TempDir()
	if err := os.Symlink(dir, dir+"/link"); err != nil {
		t.Skip(err)
	}
	if a, b := (Disk{}).Resolve(dir+"/link/new/a.csv"), (Disk{}).Resolve(dir+"/new/a.csv"); a != b {
		t.Errorf("got %s and %s", a, b)
	}
}
