package parquet

import (
	"bufio"
	"encoding/binary"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/internal/thrift"
)

// ownName is in the form that Java's reader must find, to trust the statistics of text.
const ownName = "legwork version 1.0.0"

// Writer writes a file from its start to its end, so that it may go to a pipe.
// A row group is the portions of any copied chunks, and then the new ones.
type Writer struct {
	out   counter
	spool spool

	groups     []writtenGroup
	groupStart int64
}

type writtenGroup struct {
	fields thrift.Struct
	chunks []writtenChunk
}

type writtenChunk struct {
	meta                     thrift.Value
	columnIndex, offsetIndex []byte
	fields                   thrift.Struct // where those have gone
}

// counter keeps the first error, as its buffer does.
type counter struct {
	*bufio.Writer
	at  int64
	err error
}

func (c *counter) Write(data []byte) (n int, err error) {
	n, c.err = c.Writer.Write(data)
	c.at += int64(n)
	return n, c.err
}

func (c *counter) put(data []byte) { _, _ = c.Write(data) }

// NewWriter returns a writer that keeps any temporary file in tempDir, or else in the system's folder.
func NewWriter(out io.Writer, tempDir string) *Writer {
	w := &Writer{out: counter{Writer: bufio.NewWriter(out)}, spool: spool{dir: tempDir}, groupStart: int64(len(magic))}
	w.out.put([]byte(magic))
	return w
}

// Copy writes the next portion of a row group.
func (w *Writer) Copy(p *Portion) error {
	w.out.put(p.bytes)
	return w.out.err
}

// Spill moves what a chunk holds to the temporary file.
func (w *Writer) Spill(c *ChunkBuffer) error {
	e, err := w.spool.put(c.held)
	c.extents, c.held = append(c.extents, e), c.held[:0]
	return err
}

// EndGroup writes the new chunks of a row group, after its last portion if that is not nil.
func (w *Writer) EndGroup(last *Portion, chunks []ChunkBuffer) error {
	var g writtenGroup
	var rows, plainBytes int64
	starts := make([]int64, len(chunks))
	for i := range chunks {
		c := &chunks[i]
		starts[i], rows, plainBytes = w.out.at, c.rows, plainBytes+c.plainBytes
		if err := w.spool.copyTo(&w.out, c.extents); err != nil {
			return err
		}
		w.out.put(c.held)
	}
	storedBytes := w.out.at - w.groupStart
	if last != nil {
		start := w.groupStart
		for _, c := range last.chunks {
			g.chunks = append(g.chunks, c.describe(start, w.out.at))
			w.out.put(c.bloomFilter)
			start, plainBytes = start+c.end-c.start, plainBytes+c.PlainBytes()
		}
		if rows, g.fields = last.group.Rows, last.group.fields.Without(groupChunks, groupOrdinal); len(last.chunks) < len(last.group.Chunks) {
			g.fields = g.fields.Without(groupSorting) // which goes by the numbers of columns
		}
	}
	for i := range chunks {
		g.chunks = append(g.chunks, chunks[i].describe(starts[i]))
	}
	g.fields = g.fields.With(groupBytes, thrift.Int64(plainBytes)).With(groupRows, thrift.Int64(rows)).
		With(groupOffset, thrift.Int64(w.groupStart)).With(groupCompressedBytes, thrift.Int64(storedBytes))
	w.groups, w.groupStart, w.spool.end = append(w.groups, g), w.out.at, 0
	return w.out.err
}

// writeIndexes puts all column indexes together, and then all offset indexes, as readers
// fetch them. Some refuse a file in which only a part of the chunks have an offset index.
func (w *Writer) writeIndexes() {
	var chunks []*writtenChunk
	for _, g := range w.groups {
		for i := range g.chunks {
			chunks = append(chunks, &g.chunks[i])
		}
	}
	if slices.ContainsFunc(chunks, func(c *writtenChunk) bool { return c.offsetIndex == nil }) {
		return
	}
	write := func(c *writtenChunk, index []byte, offset, length int16) {
		if index != nil {
			c.fields = c.fields.With(offset, thrift.Int64(w.out.at)).With(length, thrift.Int32(len(index)))
			w.out.put(index)
		}
	}
	for _, c := range chunks {
		write(c, c.columnIndex, chunkColumnIndexOffset, chunkColumnIndexLength)
	}
	for _, c := range chunks {
		write(c, c.offsetIndex, chunkOffsetIndexOffset, chunkOffsetIndexLength)
	}
}

// Reorder returns a schema with its fields in another order, given by their numbers, and lists the chunks
// that have been written in that order. Only the footer says where a chunk lies, so none need move.
func (w *Writer) Reorder(schema *Node, numbers []int) *Node {
	var fields []*Node
	for _, number := range numbers {
		fields = append(fields, schema.Children[number])
	}
	for i := range w.groups {
		g := &w.groups[i]
		chunks := make([]writtenChunk, 0, len(g.chunks))
		for _, leaf := range LeavesOf(fields) {
			chunks = append(chunks, g.chunks[leaf.Index])
		}
		g.chunks, g.fields = chunks, g.fields.Without(groupSorting)
	}
	return NewSchema(fields)
}

// Close writes the footer. Copied is nil, or the outline of the first file whose chunks were
// copied. That keeps the name of its writer, by which readers know the faults of its pages.
func (w *Writer) Close(schema *Node, pairs []Pair, copied *Outline) error {
	w.writeIndexes()
	var groups, keyValues []thrift.Value
	var rows int64
	for _, g := range w.groups {
		var chunks []thrift.Value
		for _, c := range g.chunks {
			chunks = append(chunks, c.fields.With(chunkOffset, thrift.Int64(0)).With(chunkMeta, c.meta).Value())
		}
		groups, rows = append(groups, g.fields.With(groupChunks, thrift.List(chunks...)).Value()), rows+g.fields.Get(groupRows).Int()
	}
	footer := thrift.Struct{}.With(fileVersion, thrift.Int32(1)).With(fileCreatedBy, thrift.Binary(ownName))
	orders := slices.Repeat([]thrift.Value{union(orderOfType, nil)}, len(schema.Leaves))
	if copied != nil {
		footer = copied.footer.Without(fileKeyValues)
		copied.keepOrders(orders, schema)
	}
	for _, pair := range pairs {
		fields := thrift.Struct{}.With(pairKey, thrift.Binary(pair.Key))
		if !pair.IsNull {
			fields = fields.With(pairValue, thrift.Binary(pair.Value))
		}
		keyValues = append(keyValues, fields.Value())
	}
	if keyValues != nil {
		footer = footer.With(fileKeyValues, thrift.List(keyValues...))
	}
	encoded := footer.With(fileSchema, thrift.List(schema.appendElements(nil)...)).With(fileRows, thrift.Int64(rows)).
		With(fileRowGroups, thrift.List(groups...)).With(fileColumnOrders, thrift.List(orders...)).Append(nil)
	w.out.put(append(binary.LittleEndian.AppendUint32(encoded, uint32(len(encoded))), magic...))
	return w.out.Flush()
}

// keepOrders gives each leaf of a schema the order of its statistics in the file, if it is from there.
func (o *Outline) keepOrders(orders []thrift.Value, schema *Node) {
	own, byPath := slices.Collect(o.footer.Get(fileColumnOrders).Elements()), map[string]thrift.Struct{}
	for i, leaf := range o.Schema.Leaves[:min(len(own), len(o.Schema.Leaves))] {
		byPath[leaf.Path()] = own[i].Struct()
	}
	for i, leaf := range schema.Leaves {
		if order := byPath[leaf.Path()]; order != nil {
			orders[i] = order.Value()
		}
	}
}

// Release removes any temporary file, however the writing has gone.
func (w *Writer) Release() error { return w.spool.close() }
