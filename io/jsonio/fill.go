package jsonio

import (
	"slices"
	"sync"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// newMember is a computed column on its way into the records.
type newMember struct {
	column *record.Column
	key    []byte // a comma and the quoted name

	// If isShort, the key is in keySlot too, and block has the colon and number of each row at hand.
	isShort bool
	keySlot number.Slot
	block   number.Block
}

var memberLists = sync.Pool{New: func() any { return new([]newMember) }}

// Fill sets b.Out to the framed records with the new values in them. Different
// batches may be filled at once.
func (w *Writer) Fill(b *record.Batch) {
	list := memberLists.Get().(*[]newMember)
	defer memberLists.Put(list)
	members := (*list)[:0]
	for i := range b.Columns {
		if column := &b.Columns[i]; !column.Total {
			members = record.Resize(members, len(members)+1)
			m := &members[len(members)-1]
			m.column, m.key = column, rawjson.AppendQuoted(append(m.key[:0], ','), column.Name)
		}
	}
	*list, b.Out = members, slices.Grow(b.Out[:0], len(b.Text)+len(b.Frames)*len(members)*number.SlotBytes)
	for first := 0; first < len(b.Frames); first += number.BlockRows {
		end := min(first+number.BlockRows, len(b.Frames))
		for i := range members {
			m := &members[i]
			m.isShort = !m.column.IsText && m.keySlot.Set(m.key) &&
				w.printer.Print(&m.block, m.column.Numbers[first:end], m.column.Places, m.column.Circular)
		}
		b.Out = w.appendBlock(b.Out, b, first, end, members)
	}
}

// appendBlock appends the rows whose numbers have been printed.
func (w *Writer) appendBlock(out []byte, b *record.Batch, first, end int, members []newMember) []byte {
	for row := first; row < end; row++ {
		if b.Status[row] == record.Dropped {
			continue
		}
		frame := b.Frames[row]
		if !w.options.Lines {
			out = append(out, ",\n"...)
		}
		start := len(out)
		out = append(out, b.Text[frame.Start:frame.Hole]...)
		hole := len(out)
		for rest := members; len(rest) > 0; {
			if out, rest = appendShort(out, rest, row-first); len(rest) > 0 {
				out = rawjson.AppendComputed(append(append(out, rest[0].key...), ':'), b, rest[0].column, row)
				rest = rest[1:]
			}
		}
		if frame.Hole-frame.Start == uint32(len("{")) && len(members) > 0 {
			out = slices.Delete(out, hole, hole+1) // the first member follows no comma
		}
		if frame.End-frame.Hole == 1 {
			out = append(out, '}')
		} else {
			out = append(out, b.Text[frame.Hole:frame.End]...)
		}
		if w.order != nil {
			w.order.Apply(out[start:])
		}
		if w.options.Lines {
			out = append(out, '\n')
		}
	}
	return out
}

// appendShort appends members until one has no number in its block, and returns the rest.
// It copies whole slots, which takes no call, and leaves their excess past the end.
func appendShort(out []byte, members []newMember, slot int) ([]byte, []newMember) {
	at := len(out)
	out = slices.Grow(out, 2*number.SlotBytes*len(members))
	out = out[:cap(out)]
	for i := range members {
		m := &members[i]
		value := &m.block[slot]
		if !m.isShort || value.Len() <= len(":") {
			return out[:at], members[i:]
		}
		copySlot((*number.Slot)(out[at:]), &m.keySlot)
		at += len(m.key)
		copySlot((*number.Slot)(out[at:]), value)
		at += value.Len()
	}
	return out[:at], nil
}

// copySlot moves halves, each of which fits a register.
func copySlot(to, from *number.Slot) {
	const half = number.SlotBytes / 2
	*(*[half]byte)(to[:half]) = [half]byte(from[:half])
	*(*[half]byte)(to[half:]) = [half]byte(from[half:])
}
