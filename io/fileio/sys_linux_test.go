package fileio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

func fifo(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "fifo")
	must(unix.Mkfifo(path, 0o600))
	return path
}

// soonCancelled gives a call the time to start waiting. It must pass either way.
func soonCancelled(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(20*time.Millisecond, cancel)
	return ctx
}

func TestANamedPipeCarriesOutputToInput(t *testing.T) {
	path, text := fifo(t), rows(1<<20)
	if members, err := Members(path); members != nil || err != nil {
		t.Fatalf("Members = %q, %v", members, err)
	}
	saved := make(chan error)
	go func() { saved <- save(path, text, 5000) }()
	got, err := readAll(Open(t.Context(), path, Options{}))
	if err = errors.Join(err, <-saved); err != nil || got != text || value(os.Stat(path)).Mode().IsRegular() {
		t.Errorf("got %d of %d bytes, %v", len(got), len(text), err)
	}
}

func TestWaitsOnPipesCanBeCancelled(t *testing.T) {
	var ends [2]int // blocking, as standard input is
	must(unix.Pipe(ends[:]))
	r, w := os.NewFile(uintptr(ends[0]), "r"), os.NewFile(uintptr(ends[1]), "w")
	defer r.Close()
	defer w.Close()
	value(w.WriteString(sample))
	_, rest, err := Sniff(t.Context(), r)
	must(err)

	unread := fifo(t)
	defer value(os.OpenFile(unread, os.O_RDWR, 0)).Close()

	errs := map[string]error{}
	_, errs["read"] = NewInput(soonCancelled(t), "pipe", rest, Options{})
	_, errs["open"] = Open(soonCancelled(t), fifo(t), Options{})
	_, errs["create"] = CreateContext(soonCancelled(t), fifo(t))
	out, err := CreateContext(soonCancelled(t), unread)
	if errs["write"] = err; err == nil {
		defer out.Abort()
		_, errs["write"] = out.Write(make([]byte, 4<<20))
	}
	for name, err := range errs {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestOutputFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(os.MkdirAll("deep/er", 0o700))
	must(os.Symlink("deep/er", "shortcut"))
	must(os.Symlink("../real.csv", "deep/er/link"))
	must(os.Symlink("loop", "loop"))
	for _, text := range []string{"dangling", "existing"} {
		if !SamePath("shortcut/link", "deep/real.csv") || !SamePath("shortcut/../real.csv", "./deep/real.csv") || SamePath("shortcut/link", "real.csv") {
			t.Errorf("SamePath is wrong for a %s link", text)
		}
		must(save("shortcut/link", text, 100))
		if got := content("deep/real.csv"); got != text || value(os.Lstat("deep/er/link")).Mode()&fs.ModeSymlink == 0 {
			t.Errorf("got %q; want %q", got, text)
		}
	}
	if err := save("loop", "", 1); err == nil {
		t.Error("a loop of links was written")
	}
	if SamePath(os.DevNull, os.DevNull) {
		t.Error("a device counts as one file")
	}
}

func TestAnOpenDescriptorIsAppendedTo(t *testing.T) {
	path := tempFile(t, "old,")
	file := value(os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0))
	defer file.Close()
	out := value(Create(strings.Replace(fmt.Sprint("/proc/self/fd/", file.Fd()), "/proc/self", "/dev", 1)))
	value(io.WriteString(out, "new,"))
	must(out.Commit())
	value(file.WriteString("more"))
	if got := content(path); got != "old,new,more" || out.IsFile() {
		t.Errorf("got %q, IsFile %t", got, out.IsFile())
	}
}

func TestAFullDiskIsReportedWithTheUsersPath(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	for _, name := range []string{"a.csv", "a.gz", "a.zst"} {
		path := filepath.Join(t.TempDir(), name)
		must(os.Symlink("/dev/full", path))
		for _, text := range []string{sample, strings.Repeat(longASCII, 100)} {
			if err := save(path, text, blockBytes); !errors.Is(err, unix.ENOSPC) || !strings.Contains(err.Error(), path) {
				t.Errorf("%d bytes to %s give %v", len(text), name, err)
			}
		}
	}
}
