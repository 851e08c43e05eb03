package fileio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
)

func content(path string) string { return string(value(os.ReadFile(path))) }

// save writes text in pieces of the given size.
func save(path, text string, size int) error {
	out, err := Create(path)
	if err != nil {
		return err
	}
	defer out.Abort()
	for piece := range slices.Chunk([]byte(text), size) {
		if _, err := out.Write(piece); err != nil {
			return err
		}
	}
	return out.Commit()
}

func TestOutputReplacesWholeOrNotAtAll(t *testing.T) {
	for _, want := range []string{"old", "new"} {
		path := tempFile(t, "old")
		must(os.Chmod(path, 0o664))
		mode := value(os.Stat(path)).Mode()
		out := value(Create(path))
		value(io.WriteString(out, "new"))
		must(out.Flush())
		must(out.Sync())
		if got := content(path); got != "old" || !out.IsFile() {
			t.Errorf("before Commit the file has %q", got)
		}
		if want == "new" {
			must(out.Commit())
		}
		out.Abort()
		out.Abort()
		if err := out.Commit(); (err == nil) != (want == "new") {
			t.Errorf("a last Commit of %q gives %v", want, err)
		}
		left := value(os.ReadDir(filepath.Dir(path)))
		if got := content(path); got != want || len(left) != 1 || value(os.Stat(path)).Mode() != mode {
			t.Errorf("got %q among %v; want %q with mode %v", got, left, want, mode)
		}
	}
}

func TestCompressedOutputDependsOnlyOnTheText(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	long := rows(5 * compressedBlockBytes)
	for _, name := range []string{"a.csv.gz", "a.csv.ZST"} {
		for _, text := range []string{"", sample, long[:compressedBlockBytes], long} {
			path := filepath.Join(t.TempDir(), name)
			runtime.GOMAXPROCS(1)
			must(save(path, text, 1000))
			first := content(path)
			runtime.GOMAXPROCS(4)
			must(save(path, text, 1<<22))
			got, err := readString(first, Options{})
			if err != nil || got != text || content(path) != first || compressionOf([]byte(first)) != compressions[extension(name)] {
				t.Errorf("%s of %d bytes reads back as %d, %v, or differs between runs", name, len(text), len(got), err)
			}
			if r, err := gzip.NewReader(strings.NewReader(first)); err == nil {
				if r.Multistream(false); !bytes.Equal(value(io.ReadAll(r)), []byte(text)) {
					t.Errorf("the first gzip member is not all %d bytes", len(text))
				}
			}
		}
	}
}

// synctest fails a test that leaves a goroutine waiting.
func TestAbortLeavesNoFileAndNoGoroutine(t *testing.T) {
	text := strings.Repeat(longASCII, 50)
	for _, name := range []string{"a.gz", "a.zst"} {
		synctest.Test(t, func(t *testing.T) {
			dir := t.TempDir()
			out := value(Create(filepath.Join(dir, name)))
			value(io.WriteString(out, text))
			out.Abort()
			out.Abort()
			if left := value(os.ReadDir(dir)); len(left) > 0 {
				t.Errorf("%s leaves %v", name, left)
			}
		})
	}
}

func TestCreateNamesTheUsersPathAndTheCause(t *testing.T) {
	dir := t.TempDir()
	for path, want := range map[string]error{
		filepath.Join(dir, "no", "a.csv"): fs.ErrNotExist,
		filepath.Join(dir, "a.zip"):       ErrOutputCompression,
		"":                                fs.ErrNotExist,
	} {
		if _, err := Create(path); !errors.Is(err, want) || !strings.HasPrefix(err.Error(), "create "+path+": ") {
			t.Errorf("Create(%q) gives %v; want %v", path, err, want)
		}
	}
	for _, path := range []string{dir, dir + "/new/"} {
		if _, err := Create(path); err == nil || err.Error() != "create "+path+": is a directory" {
			t.Errorf("Create(%q) gives %v", path, err)
		}
	}
}

func TestTrimCompression(t *testing.T) {
	for name, want := range map[string]string{"a.csv.gz": "a.csv", "a.gpx.ZST": "a.gpx", "a.csv": "a.csv", "a.gz/b": "a.gz/b"} {
		if got := TrimCompression(name); got != want {
			t.Errorf("TrimCompression(%q) = %q; want %q", name, got, want)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	text := rows(16 << 20)
	for _, name := range []string{"csv", "csv.gz", "csv.zst"} {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "a."+name)
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				must(save(path, text, blockBytes))
			}
			b.ReportMetric(float64(len(text))/float64(len(content(path))), "ratio")
		})
	}
}
