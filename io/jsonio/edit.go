package jsonio

import (
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// Edit implements record.Editor. The values that it does not change stay as they
// were written, and a cell that the record has no member for becomes its last.
func (w *Writer) Edit(b *record.Batch, row int, cells []record.Cell) {
	frame := b.Frames[row]
	var room [8]edit
	edits := room[:0]
	for i := range cells {
		if edits = append(edits, edit{cell: &cells[i], path: cells[i].Column}); frame.Shape == rebuilt {
			edits[i].path = w.nameOf(cells[i].Column)
		}
	}
	var path [128]byte
	e := editor{old: b.Text[:frame.End], out: b.Text, copied: int(frame.Start)}
	e.editObject(int(frame.Start), path[:0], edits)
	out := append(e.out, e.old[e.copied:frame.Hole]...)
	for _, edit := range edits {
		if !edit.done && len(edit.cell.Text) > 0 && !w.added[edit.path] && frame.Shape == copied {
			out = append(rawjson.AppendQuoted(rawjson.AppendComma(out), edit.path), ':')
			out = appendEdited(out, edit.cell, 'n')
		}
	}
	edited := record.Frame{Start: uint32(len(b.Text)), Hole: uint32(len(out)), Shape: frame.Shape}
	b.Text = append(out, e.old[frame.Hole:]...)
	edited.End = uint32(len(b.Text))
	b.Frames[row] = edited
}

// nameOf returns the member that a table's column becomes. Inputs may spell it in different cases.
func (w *Writer) nameOf(column string) string {
	names := w.output.Names
	if at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, column) }); at >= 0 && !slices.Contains(names, column) {
		return names[at]
	}
	return column
}

// edit is a cell, and the path of the member that it is for.
type edit struct {
	cell *record.Cell
	path string
	done bool
}

// editor copies a valid record from old to out, changing values on the way.
type editor struct {
	old, out []byte
	copied   int // of old
}

// editObject edits the object at i, whose members' paths start with prefix, and returns its end.
func (e *editor) editObject(i int, prefix []byte, edits []edit) int {
	i, more := rawjson.FirstItem(e.old, i, '}')
	for more {
		name, start := rawjson.NameEnd(e.old, i)
		path := append(prefix, rawjson.Unquote(e.old[i:name])...)
		if opensPath(e.old, start, len(path)) {
			i = e.editObject(start, append(path, '.'), edits)
		} else {
			i = rawjson.SkipValue(e.old, start)
			if at := slices.IndexFunc(edits, func(e edit) bool { return e.path == string(path) }); at >= 0 {
				e.out = appendEdited(append(e.out, e.old[e.copied:start]...), edits[at].cell, e.old[start])
				e.copied, edits[at].done = i, true
			}
		}
		i, more = rawjson.NextItem(e.old, i, '}')
	}
	return i
}

// appendEdited appends a cell in place of a value that starts with the given
// byte. A number that was in quotes stays so, and an array stays one.
func appendEdited(dst []byte, c *record.Cell, was byte) []byte {
	switch {
	case len(c.Text) == 0:
		return append(dst, "null"...)
	case c.Type == record.TypeFloat && was != '"', was == '[' && c.Text[0] == '[':
		return append(dst, c.Text...)
	}
	return rawjson.AppendQuoted(dst, c.Text)
}
