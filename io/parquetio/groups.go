package parquetio

import (
	"fmt"
	"sync/atomic"

	"github.com/parquet-go/parquet-go/format"
	"golang.org/x/sync/errgroup"

	"github.com/legwork-geo/legwork/internal/parquet"
)

// A row group ends with the row that brings it to one of these, so that a file does not depend on where batches end.
const groupRows, groupBytes = 120 << 10, 16 << 20

// groups gathers rows into row groups. While one fills, the columns of the one
// before are encoded in the background. Only the caller's goroutine writes.
type groups struct {
	file   *parquet.Writer
	leaves []*parquet.Node
	codec  format.CompressionCodec

	filling     []parquet.Vector
	rows, bytes int

	// These belong to the background from the start of a group's encoding until wait.
	full       []parquet.Vector
	chunks     []parquet.ChunkBuffer
	encoders   []parquet.Encoder
	background errgroup.Group
	isPending  bool
}

func newGroups(file *parquet.Writer, schema *parquet.Node, codec format.CompressionCodec, workers int) *groups {
	count := len(schema.Leaves)
	g := &groups{
		file: file, leaves: schema.Leaves, codec: codec, filling: make([]parquet.Vector, count), full: make([]parquet.Vector, count),
		chunks: make([]parquet.ChunkBuffer, count), encoders: make([]parquet.Encoder, min(max(workers, 1), count)),
	}
	resetVectors(g.filling, g.leaves)
	return g
}

// add copies whole rows.
func (g *groups) add(vectors []parquet.Vector, rows int) error {
	bytes := bytesOf(vectors)
	if g.rows+rows >= groupRows || g.bytes+bytes >= groupBytes {
		return g.addEach(parquet.NewPacker(g.leaves, vectors), rows)
	}
	for i := range vectors {
		g.filling[i].Append(&vectors[i])
	}
	g.rows, g.bytes = g.rows+rows, g.bytes+bytes
	return nil
}

// addEach is the slow way to add rows, for those among which a group ends.
func (g *groups) addEach(from *parquet.Packer, rows int) (err error) {
	var row []byte
	for ; rows > 0 && err == nil; rows-- {
		row = from.AppendRow(row[:0])
		parquet.UnpackRow(g.filling, g.leaves, row)
		if g.rows, g.bytes = g.rows+1, bytesOf(g.filling); g.rows >= groupRows || g.bytes >= groupBytes {
			err = g.next()
		}
	}
	return err
}

func bytesOf(vectors []parquet.Vector) (bytes int) {
	for i := range vectors {
		bytes += vectors[i].Bytes()
	}
	return bytes
}

// next writes any group that is pending, and starts to encode the rows that have been added since.
func (g *groups) next() error {
	err := g.background.Wait()
	if err == nil && g.isPending {
		err = g.file.EndGroup(nil, g.chunks)
	}
	if g.isPending = err == nil && g.rows > 0; !g.isPending {
		return err
	}
	g.filling, g.full, g.rows, g.bytes = g.full, g.filling, 0, 0
	resetVectors(g.filling, g.leaves)
	var taken atomic.Int64
	for i := range g.encoders {
		g.background.Go(func() error { return g.encode(&g.encoders[i], &taken) })
	}
	return nil
}

func (g *groups) encode(encoder *parquet.Encoder, taken *atomic.Int64) (err error) {
	defer func() {
		if value := recover(); value != nil { // on this goroutine nobody else could
			err = fmt.Errorf("encoding a row group panicked: %v", value)
		}
	}()
	encoder.Codec = g.codec
	for i := int(taken.Add(1) - 1); i < len(g.leaves); i = int(taken.Add(1) - 1) {
		g.chunks[i].Reset(g.leaves[i], g.codec)
		encoder.EncodeChunk(&g.chunks[i], &g.full[i])
	}
	return nil
}

func (g *groups) close() error {
	if err := g.next(); err != nil {
		return err
	}
	return g.next()
}

func (g *groups) wait() { _ = g.background.Wait() }
