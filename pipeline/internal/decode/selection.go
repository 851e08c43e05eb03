package decode

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
)

// selection is the columns that a reader locates in one input: those that the
// results' writers want, and last those that the job itself reads.
type selection struct {
	fields []record.Field

	// firstCells says where the columns of each result start. Results that want the same share them.
	firstCells []int

	// spelled are the columns that a reader may give as values, and that a writer needs as text.
	spelled []int
}

func selectColumns(in schema.Input, cargoes []schema.Cargo) *selection {
	s := &selection{firstCells: make([]int, len(cargoes))}
	wanted := make([][]record.Field, len(cargoes))
	for result, cargo := range cargoes {
		if cargo.Fields != nil {
			wanted[result] = cargo.Fields(in)
		}
		if len(wanted[result]) == 0 {
			continue
		}
		if same := slices.IndexFunc(wanted, func(other []record.Field) bool { return slices.Equal(other, wanted[result]) }); same < result {
			s.firstCells[result] = s.firstCells[same]
		} else {
			s.firstCells[result], s.fields = len(s.fields), append(s.fields, wanted[result]...)
		}
		first := s.firstCells[result]
		for i := 0; len(in.Types) > 0 && i < len(wanted[result]); i++ {
			// A writer can spell a column itself only where that has the number that its reader knows it by.
			if i >= len(cargo.Types) || cargo.Types[i] == record.TypeText || first > 0 {
				s.spelled = append(s.spelled, first+i)
			}
		}
	}
	s.fields = append(s.fields, in.Layout.Fields()...)
	return s
}

func (s *selection) equal(other *selection) bool {
	return slices.Equal(s.fields, other.fields) && slices.Equal(s.firstCells, other.firstCells) && slices.Equal(s.spelled, other.spelled)
}
