package gpxio

import (
	"bytes"
	"math"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// slot is an element of a schema, and the columns that could fill it.
type slot struct {
	element
	tags
	columns []int
}

// layout says where in a point each of the output's names goes.
type layout struct {
	beforeLink, linkAddress, inLink, afterLink, inGarmin []slot

	// own is by name, for a value that no slot takes. It is zero for a column that a new one replaces.
	own []tags

	// The indices of the columns that a source's own tracks have, or -1.
	track, segment, trackName, lineName int

	hasRest bool
}

func newLayout(output record.Output, uses extensionNames) layout {
	plain := plainNames(output)
	slotsOf := func(elements ...element) (slots []slot) {
		for _, e := range elements {
			if columns := e.columnsIn(plain); len(columns) > 0 {
				slots = append(slots, slot{e, tagsOf(e.name), columns})
			}
		}
		return slots
	}
	l := layout{
		beforeLink: slotsOf(beforeLink...), linkAddress: slotsOf(linkAddress), inLink: slotsOf(inLink...),
		afterLink: slotsOf(afterLink...), inGarmin: slotsOf(inGarmin...), own: make([]tags, len(output.Names)),
		track: slices.Index(output.Names, "track"), segment: slices.Index(output.Names, "track_segment"),
		trackName: slices.Index(output.Names, "track_name"), lineName: slices.Index(output.Names, "name"), hasRest: output.HasRest,
	}
	for i, name := range output.Names {
		if !slices.Contains(output.Added, name) {
			l.own[i] = uses.tagsFor(name)
		}
	}
	return l
}

// nameEnd follows the name that a frame gives its track, if it gives one. No text has it.
const nameEnd = 0

// Frame puts the cells of each fix in output form. Before the hole is any name
// of its track and what GPX itself defines, and after it are the extensions.
func (w *TrackWriter) Frame(b *record.Batch) error {
	b.Frames = record.Resize(b.Frames, b.Len())
	clear(b.Frames)
	f := framer{layout: &w.layout, b: b, text: b.Text, roles: w.options.Roles[b.Source.Number], cells: make([][]byte, len(w.layout.own))}
	for row, status := range b.Status {
		if status != record.Positioned {
			continue
		}
		start := len(f.text)
		f.takeCells(row)
		f.addTrackName(row, w.options.IsOneTrack)
		f.addChildren()
		hole := len(f.text)
		if f.addExtensions(); w.layout.hasRest {
			f.addRest(b.Cells[len(f.own)][row])
		}
		if len(f.text) >= math.MaxInt32 {
			return b.Locate(row, record.Error{Problem: record.OverLimit, Reason: "the rows up to here make more than 2 GiB of output at once"})
		}
		b.Frames[row] = record.Frame{Start: uint32(start), Hole: uint32(hole), End: uint32(len(f.text))}
	}
	b.Text = f.text
	w.replaced.Add(f.replaced)
	return nil
}

// framer frames the rows of one batch.
type framer struct {
	*layout
	b     *record.Batch
	roles []record.Role

	cells    [][]byte // of the row at hand; each is emptied once it has its place
	text     []byte
	room     [64]byte
	replaced int64
}

// takeCells finds the values that a row's fix and track do not stand for.
func (f *framer) takeCells(row int) {
	b := f.b
	inPart := len(b.Parts) > 0 && b.Parts[row].Track != 0
	for i, role := range f.roles {
		switch {
		case f.own[i].open == "", role == record.RolePosition, role == record.RoleTime && b.Time[row] != record.NoTime,
			role == record.RoleTrack && !inPart, inPart && (i == f.track || i == f.segment):
			f.cells[i] = nil
		default:
			f.cells[i] = plainCell(b.Bytes(b.Cells[i][row]), b.Source.Dialect.DecimalComma)
		}
	}
}

// plainCell returns a cell without its padding, and with a point as any decimal mark.
func plainCell(cell []byte, decimalComma bool) []byte {
	if cell = bytes.Trim(cell, " \x00"); decimalComma && bytes.IndexByte(cell, ',') >= 0 {
		if _, ok := number.Parse(cell, true); ok {
			return bytes.Replace(cell, []byte{','}, []byte{'.'}, 1)
		}
	}
	return cell
}

// addTrackName gives a track that its source delimits the name that it has there, or none.
func (f *framer) addTrackName(row int, isOneTrack bool) {
	if len(f.b.Parts) == 0 || f.b.Parts[row].Track == 0 || isOneTrack {
		return
	}
	switch {
	case f.trackName >= 0 && len(f.cells[f.trackName]) > 0 && !f.b.Parts[row].Vertex:
		f.addText(f.cells[f.trackName])
		f.cells[f.trackName] = nil
	case f.lineName >= 0 && f.b.Parts[row].Vertex: // it may be the vertex's own, so the point has it too
		f.text, _ = appendText(f.text, f.cells[f.lineName])
	}
	f.text = append(f.text, nameEnd)
}

func (f *framer) addChildren() {
	f.addSlots(f.beforeLink)
	for i := range f.linkAddress {
		if address := f.take(&f.linkAddress[i]); address != nil {
			f.text = append(f.text, `<link href="`...)
			f.addText(address)
			f.text = append(f.text, `">`...)
			f.addSlots(f.inLink)
			f.text = append(f.text, "</link>"...)
		}
	}
	f.addSlots(f.afterLink)
}

func (f *framer) addExtensions() {
	const open, end = "<" + garminPrefix + ":TrackPointExtension>", "</" + garminPrefix + ":TrackPointExtension>"
	start := len(f.text)
	f.text = append(f.text, open...)
	if f.addSlots(f.inGarmin); len(f.text) == start+len(open) {
		f.text = f.text[:start]
	} else {
		f.text = append(f.text, end...)
	}
	for i, cell := range f.cells {
		f.addElement(f.own[i], cell)
	}
}

// addRest adds an extension for each member of a cell that gathers rare columns.
func (f *framer) addRest(cell record.Span) {
	text := f.b.Text
	for _, m := range rawjson.MembersOf(nil, text, rawjson.Span{Start: int(cell.Start), End: int(cell.End)}) {
		if !m.Value.IsNull(text) {
			f.addElement(tagsOf(ownPrefix+":"+elementName(string(m.Name))), rawjson.Unquote(m.Value.In(text)))
		}
	}
}

func (f *framer) addSlots(slots []slot) {
	for i := range slots {
		f.addElement(slots[i].tags, f.take(&slots[i]))
	}
}

// take returns the first value that fits a slot, or nil.
func (f *framer) take(s *slot) []byte {
	for _, column := range s.columns {
		if value := s.spell(f.room[:0], f.cells[column]); len(value) > 0 {
			f.cells[column] = nil
			return value
		}
	}
	return nil
}

func (f *framer) addElement(t tags, value []byte) {
	if len(value) > 0 {
		f.text = append(f.text, t.open...)
		f.addText(value)
		f.text = append(f.text, t.close...)
	}
}

func (f *framer) addText(text []byte) {
	var replaced int64
	f.text, replaced = appendText(f.text, text)
	f.replaced += replaced
}
