package parquet

import "encoding/binary"

// Packer gives the rows of vectors one by one, each as bytes that stand by themselves. For
// each leaf those are its entries: a level of definition and any value. Within a list a
// level of repetition follows each entry, which is that of the next, and 0 after the last.
type Packer struct {
	leaves  []*Node
	vectors []Vector
	next    []struct{ entry, value int }
}

// NewPacker takes a vector without a dictionary for each leaf.
func NewPacker(leaves []*Node, vectors []Vector) *Packer {
	return &Packer{leaves, vectors, make([]struct{ entry, value int }, len(leaves))}
}

// AppendRow appends the next row.
func (p *Packer) AppendRow(dst []byte) []byte {
	for i, leaf := range p.leaves {
		v, next := &p.vectors[i], &p.next[i]
		for more := true; more; {
			def := v.Def[next.entry]
			if dst = append(dst, def); def == leaf.Def {
				dst = append(dst, v.Values.Data[v.Values.start(next.value):v.Values.start(next.value+1)]...)
				next.value++
			}
			next.entry++
			if more = next.entry < len(v.Rep) && v.Rep[next.entry] > 0; more {
				dst = append(dst, v.Rep[next.entry])
			} else if leaf.Rep > 0 {
				dst = append(dst, 0)
			}
		}
	}
	return dst
}

// UnpackRow adds a row that a Packer has given to the vectors of the same leaves.
func UnpackRow(vectors []Vector, leaves []*Node, row []byte) {
	for i, leaf := range leaves {
		v := &vectors[i]
		for rep := uint8(0); ; {
			def := row[0]
			if v.Def, row = append(v.Def, def), row[1:]; def == leaf.Def {
				size := leaf.Width
				if size == 0 {
					size = lengthBytes + int(binary.LittleEndian.Uint32(row))
					v.Values.ends = append(v.Values.ends, uint32(len(v.Values.Data)+size))
				}
				v.Values.Data, row = append(v.Values.Data, row[:size]...), row[size:]
			}
			if leaf.Rep == 0 {
				break
			}
			if v.Rep, rep, row = append(v.Rep, rep), row[0], row[1:]; rep == 0 {
				break
			}
		}
	}
}
