package format

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/record"
)

// Score says how well a start fits a format.
type Score int

// The scores. An extension adds one, so it decides only between near equals.
const (
	Unlike   Score = 0
	Likely   Score = 2 // other formats may start so too
	Likelier Score = 3 // one of those may be meant if it has the extension
	Certain  Score = 4
)

// Detect returns the format that best fits an input's name and start, or else the first.
func Detect(name string, start []byte) *Format {
	best, most, extension := Default(), Unlike, Extension(name)
	for _, f := range Table {
		score := Unlike
		if f.Signature != nil {
			score = f.Signature(start)
		}
		if slices.Contains(f.Extensions, extension) && (score > Unlike || !f.Binary) {
			score++
		}
		if score > most {
			best, most = f, score
		}
	}
	return best
}

// IsBinary reports whether a start is that of a format that is not text.
func IsBinary(start []byte) bool {
	return First(func(f *Format) bool { return f.Binary && f.Signature(start) > Unlike }) != nil
}

// IsNoisy reports whether a start is that of a format whose text may have any bytes among it.
func IsNoisy(start []byte) bool {
	return First(func(f *Format) bool { return f.IsNoisy && f.Signature(start) > Unlike }) != nil
}

// OfZip returns the format of a file that is a zip with these members, and the one that is read, or nil.
func OfZip(members []string) (_ *Format, main string) {
	for _, f := range Table {
		if f.MainMember == nil {
			continue
		}
		if main := f.MainMember(members); main != "" {
			return f, main
		}
	}
	return nil, ""
}

// Default is the format of an input that fits no other, and of an output that no other is chosen for.
func Default() *Format { return Table[0] }

// First returns the first format that passes a test, or nil.
func First(test func(*Format) bool) *Format {
	if at := slices.IndexFunc(Table, test); at >= 0 {
		return Table[at]
	}
	return nil
}

// Named returns the format of that name, or nil.
func Named(name record.Format) *Format { return First(func(f *Format) bool { return f.Name == name }) }

// OfPath returns the format that a path's extension stands for, or nil.
func OfPath(path string) *Format {
	extension := Extension(path)
	return First(func(f *Format) bool { return slices.Contains(f.Extensions, extension) })
}

// OfPathAfter is OfPath for the output of an input. Of formats that share the
// extension, one that is kin to the input's goes first.
func OfPathAfter(path string, input *Format) *Format {
	extension := Extension(path)
	return cmp.Or(First(func(f *Format) bool { return f.IsKin(input) && slices.Contains(f.Extensions, extension) }), OfPath(path))
}

// Names returns the names of the formats that pass a test.
func Names(test func(*Format) bool) []string {
	var names []string
	for _, f := range Table {
		if test(f) {
			names = append(names, string(f.Name))
		}
	}
	return names
}

// Extensions returns those of every format.
func Extensions() (all []string) {
	for _, f := range Table {
		all = append(all, f.Extensions...)
	}
	return all
}

// Extension returns a path's extension in lower case, less any compression.
func Extension(path string) string {
	return strings.ToLower(filepath.Ext(fileio.TrimCompression(path)))
}

// foreignExtensions promise a format that the table may not have.
var foreignExtensions = []string{".xls", ".ods", ".gpkg", ".html", ".svg"}

// PromisesUnwritten reports whether a path's extension stands for a format that is never written.
func PromisesUnwritten(path string) bool {
	if f := OfPath(path); f != nil {
		return !f.Writes()
	}
	return slices.Contains(foreignExtensions, Extension(path))
}
