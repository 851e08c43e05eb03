package geojsonio

import (
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// A row is put together in slots, one for each name that is selected.
const (
	noSlot    = 0 // takes the values that nobody asked for
	emptySlot = 1 // is never filled
)

// selection is the columns that a reader locates.
type selection struct {
	slotOfName    map[string]int
	slotOfColumn  []int
	columnsOfSlot map[int][]int
	rests         []rawjson.Rest
}

func newSelection(columns []record.Field) *selection {
	s := &selection{slotOfName: map[string]int{}, columnsOfSlot: map[int][]int{}, rests: rawjson.RestsOf(columns)}
	for i, column := range columns {
		slot, known := s.slotOfName[column.Name]
		if column.Name == "" {
			slot = emptySlot
		} else if !known {
			slot = s.slots()
			s.slotOfName[column.Name] = slot
		}
		s.slotOfColumn = append(s.slotOfColumn, slot)
		s.columnsOfSlot[slot] = append(s.columnsOfSlot[slot], i)
	}
	return s
}

func (s *selection) slots() int { return emptySlot + 1 + len(s.slotOfName) }

func (s *selection) slot(name []byte) int { return s.slotOfName[string(name)] }

// named returns the columns that have been chosen under a name.
func (s *selection) named(name []byte) []int { return s.columnsOfSlot[s.slot(name)] }

func setCells(b *record.Batch, columns []int, row int, cell record.Span) {
	for _, column := range columns {
		b.Cells[column][row] = cell
	}
}
