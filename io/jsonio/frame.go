package jsonio

import (
	"math"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// The shapes of a frame, which is always a whole object with its hole after the last value.
const (
	copied = iota
	rebuilt
)

// Frame puts each row in output form. It returns a *record.ClashError if a row
// has a member of the same name as a new one, unless those are to be replaced.
// Different batches may be framed at once.
func (w *Writer) Frame(b *record.Batch) (err error) {
	b.Frames = record.Resize(b.Frames, b.Len())
	if isRecords(b.Source) && !w.options.FromCells {
		err = w.frameRecords(b)
	} else {
		err = w.frameCells(b)
	}
	if err == nil && len(b.Text) >= math.MaxInt32 {
		err = b.Locate(0, record.Error{Problem: record.OverLimit, Reason: "the rows that start here make more than 2 GiB of output"})
	}
	return err
}

// frameRecords looks only into the rows that the parser has marked, until one
// has a member to replace. The others are framed where they stand.
func (w *Writer) frameRecords(b *record.Batch) error {
	var members []rawjson.Member
	marks, replaces := b.Marks, false
	for row, span := range b.Records {
		text, whole := b.Text, rawjson.Span{Start: int(span.Start), End: int(span.End)}
		isMarked := len(marks) > 0 && int(marks[0]) == row
		if isMarked {
			marks = marks[1:]
		} else if b.Status[row] == record.Dropped {
			b.Frames[row] = record.Frame{}
			continue
		}
		if isMarked || replaces {
			members = rawjson.MembersOf(members, text, whole)
			name, clashes := w.added.FirstIn(members)
			if clashes && !w.output.Replace {
				return &record.ClashError{File: b.Source.Name, Column: name}
			}
			if replaces = replaces || clashes; clashes || rawjson.SpansLines(whole.In(text)) {
				b.Text = append(rawjson.AppendExcept(append(text, '{'), text, members, w.added), '}')
				span = b.Since(len(text))
			}
		}
		hole := span.End - 1
		for rawjson.IsSpace(b.Text[hole-1]) {
			hole--
		}
		b.Frames[row] = record.Frame{Start: span.Start, Hole: hole, End: span.End, Shape: copied}
	}
	return nil
}

func (w *Writer) frameCells(b *record.Batch) error {
	if err := rawjson.CheckCells(b.Source, w.output, w.added); err != nil {
		return err
	}
	text, spelling := b.Text, rawjson.SpellingOf(b.Source)
	for row := 0; row < b.Len() && len(text) < math.MaxInt32; row++ {
		start := len(text)
		text = append(text, '{')
		for i := range w.cells {
			text = spelling.AppendMember(text, b, &w.cells[i], row)
		}
		text = append(rawjson.AppendRest(text, b, &w.output, row), '}')
		b.Frames[row] = record.Frame{Start: uint32(start), Hole: uint32(len(text) - 1), End: uint32(len(text)), Shape: rebuilt}
	}
	b.Text = text
	return nil
}
