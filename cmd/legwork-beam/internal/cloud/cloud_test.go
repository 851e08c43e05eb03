package cloud

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestPatternsMatchAsInAShellAndTwoStarsCrossFolders(t *testing.T) {
	for _, c := range []struct{ pattern, matched, missed string }{
		{"a/*.csv", "a/1.csv a/.csv", "a/b/1.csv a/1.csv.gz"},
		{"a/?[0-2].csv", "a/10.csv a/é2.csv", "a/13.csv a/1.csv a//1.csv"},
		{"a/**/1.csv", "a/1.csv a/b/1.csv a/b/c/1.csv", "a/b1.csv b/1.csv"},
		{"a/**.csv", "a/1.csv a/b/c/1.csv", "a/b/1.tsv"},
		{"**/y=2024/**", "y=2024/1 a/y=2024/m=1/1", "ay=2024/1"},
	} {
		for _, key := range strings.Fields(c.matched) {
			if !matches(c.pattern, key) || !strings.HasPrefix(key, fixedStart(c.pattern)) {
				t.Errorf("%s misses %s", c.pattern, key)
			}
		}
		for _, key := range strings.Fields(c.missed) {
			if matches(c.pattern, key) {
				t.Errorf("%s matches %s", c.pattern, key)
			}
		}
	}
}

// flaky has one object, and ends each transfer of it early with an error.
type flaky struct {
	service
	text      string
	eachBytes int64
	err       error
}

func (f flaky) read(_ context.Context, _ place, _ version, part span) (io.ReadCloser, version, error) {
	rest := io.NewSectionReader(strings.NewReader(f.text), part.offset, min(part.length, f.eachBytes))
	if part.length <= f.eachBytes {
		return io.NopCloser(rest), version{}, nil
	}
	return io.NopCloser(io.MultiReader(rest, iotest.ErrReader(f.err))), version{}, nil
}

func (f flaky) open(t *testing.T) *Object {
	size := int64(len(f.text))
	return &Object{transfer: transfer{ctx: t.Context(), url: "s3://a/b", service: f, version: version{"1", size}, left: span{0, size}}}
}

func TestATransferThatBreaksOffIsTakenUpOrFails(t *testing.T) {
	const text = "0123456789abcdefghijklmnopqrstuvwxyz"
	for _, cause := range []error{io.EOF, io.ErrUnexpectedEOF, errors.New("connection reset")} {
		if got, err := io.ReadAll(flaky{text: text, eachBytes: 5, err: cause}.open(t)); string(got) != text || err != nil {
			t.Errorf("%v: got %q, %v; want all", cause, got, err)
		}
		part := make([]byte, 20)
		if n, err := (flaky{text: text, eachBytes: 5, err: cause}).open(t).ReadAt(part, 23); string(part[:n]) != text[23:] || !errors.Is(err, io.EOF) {
			t.Errorf("%v: got %q, %v; want the end", cause, part[:n], err)
		}
		_, err := io.ReadAll(flaky{text: text, err: cause}.open(t))
		if err == nil || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || !strings.Contains(err.Error(), "s3://a/b") {
			t.Errorf("%v: got %v, want an error that names the object and is no end of input", cause, err)
		}
	}
}
