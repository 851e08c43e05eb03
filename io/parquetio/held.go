package parquetio

import (
	"math"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/internal/wkb"
	"github.com/legwork-geo/legwork/io/record"
)

// held is a reader's part of a batch: some of a file's rows, by leaf.
type held struct {
	*scan
	firstRow int64 // how many of the file's came before
	rows     int

	slices   []parquet.Slice   // by cursor
	portions []parquet.Portion // by carrier

	// With a geometry for the position, these have an entry for each row of the
	// batch: its vertex, and which of the rows here it comes of.
	vertices []wkb.Vertex
	owners   []int32

	entries record.Typed // of a dictionary
}

func heldBy(b *record.Batch) *held {
	h, ok := b.Held.(*held)
	if !ok {
		h = new(held)
		b.Held = h
	}
	return h
}

func (h *held) reset(s *scan, rows int) {
	h.scan, h.firstRow, h.rows = s, s.doneRows, rows
	h.portions = record.Resize(h.portions, len(s.carriers))
	h.slices, h.vertices, h.owners = record.Resize(h.slices, len(s.cursors)), h.vertices[:0], h.owners[:0]
}

func (h *held) vector(leaf *parquet.Node) *parquet.Vector {
	return &h.slices[h.slots[leaf.Index]].Vector
}

func (h *held) parse(b *record.Batch) error {
	if err := parquet.Load(h.slices); err != nil {
		return err
	}
	if h.position == nil {
		b.Lines = record.Resize(b.Lines, h.rows)
		for row := range b.Lines {
			b.Lines[row] = h.firstRow + int64(row) + 1
		}
	} else {
		h.findVertices(b)
	}
	b.Records, b.Typed = record.Resize(b.Records, len(b.Lines)), record.Resize(b.Typed, len(h.columns))
	b.Kinds = record.Resize(b.Kinds, len(h.columns))
	clear(b.Records)
	for i := range h.columns {
		b.Kinds[i] = record.Kinds{ByRow: b.Kinds[i].ByRow[:0]}
		if h.setValues(&b.Typed[i], &h.columns[i]); b.Typed[i].Type != record.TypeText {
			continue
		}
		if err := h.spellColumn(b, i); err != nil {
			return err
		}
	}
	if h.shapes.lines {
		return h.finishLines(b)
	}
	return nil
}

// Spell implements record.Speller, for numbers and times.
func (h *held) Spell(b *record.Batch, column int) {
	_ = h.spellColumn(b, column) // only what is long or nested can fail
}

// spellColumn gives a selected column its cells, and declares their kind.
func (h *held) spellColumn(b *record.Batch, column int) (err error) {
	c := &h.columns[column]
	if b.Cells[column], err = h.spell(b, c, b.Cells[column]); err != nil {
		return err
	}
	switch {
	case c.holds != values, c.node.Kind == parquet.Float: // NaN is a string
		rawjson.DeclareColumn(b, column)
	case c.node.Kind == parquet.Boolean, c.node.Kind == parquet.Signed, c.node.Kind == parquet.Unsigned, c.node.Kind == parquet.Decimal:
		b.Kinds[column].All = record.KindLiteral
	default:
		b.Kinds[column].All = record.KindString
	}
	return nil
}

// spell sets cells to one for each row of the batch.
func (h *held) spell(b *record.Batch, c *column, cells []record.Span) (_ []record.Span, err error) {
	cells = record.Resize(cells, b.Len())
	own := cells[:h.rows] // one for each row of the file, as each makes one of the batch at least
	switch c.holds {
	case nothing, trackNumber:
		clear(cells)
	case constant:
		parquet.Fill(cells, addConstant(b, c.pair))
	case values:
		spellValues(b, c, h.vector(c.node), own)
		h.repeat(cells)
	case nested:
		err = h.spellNested(b, c.node, own)
		h.repeat(cells)
	case perVertex:
		err = h.spellNested(b, c.node, own)
		h.repeat(cells)
		shareOut(b, cells)
	case otherShape:
		h.spellOthers(b, own, c.isPlain)
		h.repeat(cells)
	default:
		h.spellOrdinates(b, c.holds, cells)
	}
	if err == nil && len(b.Text) >= math.MaxInt32 {
		err = &record.Error{Problem: record.OverLimit, Column: c.name, Reason: "the rows that start here make more than 2 GiB of text"}
	}
	return cells, err
}

// repeat turns a cell for each row of the file, at the start of cells, into one for each vertex.
func (h *held) repeat(cells []record.Span) {
	for row := len(cells) - 1; len(cells) > h.rows && row >= 0; row-- {
		cells[row] = cells[h.owners[row]]
	}
}
