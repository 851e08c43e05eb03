package parquetio

import (
	"cmp"
	"io"

	"github.com/legwork-geo/legwork/internal/parquet"
)

const (
	defaultChunkBytes = 1 << 20
	mostBatchRows     = 4 << 10
)

// scan is one pass over some columns of a file. Only next changes it, in what no batch looks at.
type scan struct {
	*table
	file    *parquet.File
	columns []column
	options *Options

	cursors  []*parquet.Cursor
	leaves   []*parquet.Node // of the cursors
	slots    map[int]int     // by the index of a leaf, that of its cursor
	carriers []*Carrier
	copiers  []*parquet.Copier // by carrier; nil for one that does not copy chunks

	groupAt            func(int) *parquet.Group
	group, endGroup    int // the next, and the one after the last
	doneRows, leftRows int64
	batchRows          int64
}

// newScan returns one that also brings what the carriers need.
func (r *Reader) newScan(columns []column, carriers []*Carrier) *scan {
	s := &scan{
		table: r.table, file: r.file, columns: columns, options: &r.options, slots: map[int]int{}, groupAt: r.file.Group, endGroup: r.file.Groups(),
		carriers: carriers, copiers: make([]*parquet.Copier, len(carriers)),
	}
	for _, c := range columns {
		s.decode(c.node)
	}
	s.decode(s.position)
	s.decode(s.times.node)
	for i, carrier := range carriers {
		if carrier.copies {
			s.copiers[i] = r.file.NewCopier(parquet.LeavesOf(carrier.kept(r.file.Schema)))
		} else {
			s.decode(r.file.Schema)
		}
	}
	return s
}

// decode adds the leaves of a node, which may be nil.
func (s *scan) decode(node *parquet.Node) {
	for i := 0; node != nil && i < len(node.Leaves); i++ {
		leaf := node.Leaves[i]
		if _, has := s.slots[leaf.Index]; !has {
			s.slots[leaf.Index] = len(s.cursors)
			s.cursors, s.leaves = append(s.cursors, s.file.NewCursor(leaf)), append(s.leaves, leaf)
		}
	}
}

// limit keeps a new scan to a range of row groups.
func (s *scan) limit(first, end int) {
	for s.endGroup = min(end, s.endGroup); s.group < min(first, s.endGroup); s.group++ {
		s.doneRows += s.file.Group(s.group).Rows
	}
}

// next gives h the pages of up to so many rows, all of one row group, or returns io.EOF.
func (s *scan) next(h *held, mostRows int64) error {
	if s.leftRows == 0 {
		if s.group >= s.endGroup {
			return io.EOF
		}
		if err := s.enter(s.groupAt(s.group)); err != nil {
			return err
		}
		s.group++
	}
	h.reset(s, int(min(s.leftRows, s.batchRows, mostRows)))
	for i, cursor := range s.cursors {
		if err := cursor.Cut(h.rows, &h.slices[i]); err != nil {
			return err
		}
	}
	for i, copier := range s.copiers {
		if copier == nil {
			continue
		}
		if err := copier.Cut(h.rows, &h.portions[i]); err != nil {
			return err
		}
	}
	s.doneRows, s.leftRows = s.doneRows+int64(h.rows), s.leftRows-int64(h.rows)
	return nil
}

// enter also works out how many of the group's rows make a batch.
func (s *scan) enter(g *parquet.Group) error {
	const entryBytes = 8
	rowBytes := int64(1)
	for i, cursor := range s.cursors {
		if err := cursor.Enter(g); err != nil {
			return err
		}
		chunk := &g.Chunks[s.leaves[i].Index]
		rowBytes += chunk.PlainBytes()/g.Rows + min(chunk.Entries()/g.Rows, 1<<24)*int64(entryBytes+cursor.MostSharedBytes())
	}
	copies := false
	for _, copier := range s.copiers {
		if copier != nil {
			copies = true
			copier.Enter(g)
		}
	}
	if copies {
		// Each batch becomes a page of the new columns. Going by the whole row keeps those
		// pages the same whichever columns are selected, unless their text would be far larger.
		const mostExcess = 4
		wholeBytes := int64(1)
		for i := range g.Chunks {
			wholeBytes += g.Chunks[i].PlainBytes()/g.Rows + entryBytes
		}
		rowBytes = max(wholeBytes, rowBytes/mostExcess)
	}
	s.leftRows, s.batchRows = g.Rows, max(int64(cmp.Or(s.options.ChunkBytes, defaultChunkBytes))/rowBytes, 1)
	return nil
}
