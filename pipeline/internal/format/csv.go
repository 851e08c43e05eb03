package format

import (
	"io"
	"slices"

	"github.com/legwork-geo/legwork/io/csvio"
	"github.com/legwork-geo/legwork/io/record"
)

var csv = &Format{
	Name: record.CSV, Extensions: []string{".csv", ".tsv", ".tab"}, Header: true,
	NewReader: func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
		return csvio.NewReader(name, r, csvio.Options{
			Delimiter: o.Delimiter, NoQuotes: o.NoQuotes, SkipLines: o.SkipLines, NoHeader: o.NoHeader, IsHeader: o.IsHeader, ChunkBytes: o.ChunkBytes,
		})
	},
	Retire: func(r record.Reader) NewReader {
		again := r.(*csvio.Reader).Retire()
		return func(name string, r io.Reader, _ ReadOptions) (record.Reader, error) { return again(name, r) }
	},
	EscapesFormulas: true, HoldsUnits: true,
	NewWriter: func(w io.Writer, out Output) record.Writer {
		escape := map[string]csvio.Escape{"all": csvio.EscapeAll, "none": csvio.EscapeNone}[out.Escape]
		return csvio.NewWriter(w, out.Output, csvio.WriterOptions{Dialect: dialectOf(out), BOM: out.BOM, Escape: escape, FromCells: out.FromCells})
	},
	Copies: copiesRows,
}

func dialectOf(out Output) record.Dialect {
	dialect := out.Dialect
	if out.Extension == ".tsv" || out.Extension == ".tab" {
		dialect.Delimiter = '\t'
	}
	// Cells of any other dialect or format may hold what only quoting can write. A table of the job's own has neither.
	isOther := func(source *record.Source) bool {
		return source.Format != "" && source.Dialect.Delimiter != dialect.Delimiter
	}
	dialect.NoQuotes = dialect.NoQuotes && dialect.Delimiter == out.Dialect.Delimiter && !slices.ContainsFunc(out.Sources, isOther)
	return dialect
}

// copiesRows reports whether the rows of every source can stand under the output's header as they are.
func copiesRows(out Output) bool {
	dialect := dialectOf(out)
	differs := func(source *record.Source) bool {
		// Readers take LF and CRLF in one file, but not a bare CR beside them.
		return source.Format != record.CSV || source.Dialect.Delimiter != dialect.Delimiter || !slices.Equal(source.Columns, out.Names) ||
			source.Dialect.NoQuotes != dialect.NoQuotes || (source.Dialect.LineEnd == "\r") != (dialect.LineEnd == "\r")
	}
	replaces := slices.ContainsFunc(out.Added, func(name string) bool { return slices.Contains(out.Names, name) })
	return out.Escape != "all" && out.Order == nil && !replaces && !slices.ContainsFunc(out.Sources, differs)
}
