package parquetio

import (
	"cmp"
	"io"
	"slices"
	"sync/atomic"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/wkb"
	"github.com/legwork-geo/legwork/io/record"
)

// Writer is a record.Writer and a record.Editor. It writes a file from its start to its end, so that it may go to a pipe.
type Writer struct {
	*layout
	output  record.Output
	options WriterOptions
	err     error // of the layout

	carried map[int][]carriedLeaf // by source
	edits   map[string]editable   // by column

	file   *parquet.Writer
	groups *groups               // unless chunks are copied
	chunks []parquet.ChunkBuffer // if they are, the new ones of a row group
	rows   int64
	types  geometryTypes // of a geometry that is made
	nulled atomic.Int64
	unfit  atomic.Pointer[parquet.Node] // a leaf that could not hold an edit
}

// encoded is a writer's part of a batch.
type encoded struct {
	vectors []parquet.Vector // by leaf
	picks   []pick
	rows    int
	types   geometryTypes

	encoder parquet.Encoder
	pages   []parquet.Page

	row    []parquet.Vector // of one that is being changed
	value  []byte
	floats []float64
}

func (w *Writer) encodedIn(b *record.Batch) *encoded {
	e, ok := b.Encoded.(*encoded)
	if !ok || len(e.vectors) != len(w.schema.Leaves) {
		e = &encoded{vectors: make([]parquet.Vector, len(w.schema.Leaves))}
		b.Encoded = e
	}
	return e
}

// NewWriter returns a Writer to w. Call Release when done, whatever happened.
func NewWriter(w io.Writer, output record.Output, options WriterOptions) *Writer {
	writer := &Writer{output: output, options: options, file: parquet.NewWriter(w, options.TempDir), types: geometryTypes{}}
	if writer.layout, writer.err = newLayout(output, options); writer.err != nil {
		return writer
	}
	writer.edits = writer.editables()
	if writer.carried, writer.err = writer.carriedLeaves(); writer.copies {
		writer.chunks = make([]parquet.ChunkBuffer, len(writer.encoded()))
		writer.resetChunks()
	} else {
		writer.groups = newGroups(writer.file, writer.schema, writer.codec, options.Workers)
	}
	return writer
}

// Frame gives the leaves their values. It packs them into a frame for each row only
// if rows are to move or some are left out. Different batches may be framed at once.
func (w *Writer) Frame(b *record.Batch) error {
	if w.err != nil {
		return w.err
	}
	e := w.encodedIn(b)
	resetVectors(e.vectors, w.schema.Leaves)
	convert := w.carry
	if w.options.FromCells {
		convert = w.convertCells
	}
	if err := convert(b, e); err != nil {
		return err
	}
	if w.made != nil && !w.options.Legs {
		w.makeGeometry(b, e)
	}
	if b.Frames = b.Frames[:0]; w.options.Sorted || w.options.Reshaped || w.options.Legs || b.Count(record.Dropped) > 0 {
		return w.pack(b, e)
	}
	return nil
}

func resetVectors(vectors []parquet.Vector, leaves []*parquet.Node) {
	for i := range vectors {
		vectors[i].Reset(leaves[i])
	}
}

// Fill adds the new columns. Beside chunks that are copied it encodes them too. Different batches may be filled at once.
func (w *Writer) Fill(b *record.Batch) {
	if w.err != nil {
		return
	}
	e := w.encodedIn(b)
	if len(b.Frames) > 0 || len(b.Status) == 0 {
		resetVectors(e.vectors, w.schema.Leaves)
		w.unpack(b, e)
	} else {
		w.pickAll(b, e)
	}
	for i, leaf := range w.added {
		e.addComputed(b, &b.Columns[i], leaf)
	}
	if w.made != nil {
		e.types = typesIn(&e.vectors[w.made.Index].Values)
	}
	if !w.copies || e.rows == 0 {
		return
	}
	e.encoder.Codec, e.pages = w.codec, record.Resize(e.pages, len(w.chunks))
	for i, leaf := range w.encoded() {
		e.encoder.Encode(&e.pages[i], leaf, &e.vectors[leaf.Index])
	}
}

// mostHeldBytes limits what the new chunks of a copied row group take in memory.
const mostHeldBytes = 16 << 20

// Write sends the rows of b, or keeps them until their row group is whole.
func (w *Writer) Write(b *record.Batch) (err error) {
	if w.err != nil {
		return w.err
	}
	e := w.encodedIn(b)
	if err := w.editErr(); err != nil || e.rows == 0 {
		return err
	}
	w.rows += int64(e.rows)
	if w.types.add(e.types); !w.copies {
		return w.groups.add(e.vectors, e.rows)
	}
	h := heldBy(b)
	portion := &h.portions[slices.IndexFunc(h.carriers, w.isLike)]
	err = w.file.Copy(portion)
	for i := range w.chunks {
		if w.chunks[i].Add(&e.pages[i]); w.chunks[i].HeldBytes() > mostHeldBytes/len(w.chunks) && err == nil {
			err = w.file.Spill(&w.chunks[i])
		}
	}
	if err != nil || !portion.EndsGroup() {
		return err
	}
	defer w.resetChunks()
	return w.file.EndGroup(portion, w.chunks)
}

func (w *Writer) resetChunks() {
	for i, leaf := range w.encoded() {
		w.chunks[i].Reset(leaf, w.codec)
	}
}

// Close writes the footer. It does not close the underlying stream.
func (w *Writer) Close() (err error) {
	var copied *parquet.Outline
	switch {
	case w.err != nil:
	case w.copies:
		copied = w.origins[0].outline
	default:
		err = w.groups.close()
	}
	if err = cmp.Or(w.err, err, w.editErr()); err != nil {
		return err
	}
	schema := w.schema
	if w.order != nil {
		schema = w.file.Reorder(schema, w.order)
	}
	return w.file.Close(schema, w.metadata(), copied)
}

// Release waits for any work in the background, and removes any temporary file.
func (w *Writer) Release() error {
	if w.groups != nil {
		w.groups.wait()
	}
	return w.file.Release()
}

// Notes counts the cells that their columns could not hold.
func (w *Writer) Notes() []record.Note {
	if count := w.nulled.Load(); count > 0 {
		return []record.Note{{Topic: record.NulledCells, Count: count}}
	}
	return nil
}

// geometryTypes is a set of them.
type geometryTypes map[wkb.Type]bool

func typesIn(geometries *parquet.Values) geometryTypes {
	types, last := geometryTypes{}, wkb.Type{}
	for i := range geometries.Len() {
		if t := wkb.TypeOf(geometries.At(i)); t != last {
			types[t], last = true, t
		}
	}
	return types
}

func (types geometryTypes) add(others geometryTypes) {
	for t := range others {
		types[t] = true
	}
}
