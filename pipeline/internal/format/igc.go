package format

import (
	"io"

	igcio "github.com/legwork-geo/legwork/internal/igc"
	"github.com/legwork-geo/legwork/io/record"
)

var igc = &Format{
	Name: igcio.Format, Extensions: []string{".igc"}, Signature: scoreIf(igcio.IsLog, Likely), Header: true, MayBeTable: true, TakesStartDate: true,
	Outline: func(name string, r io.Reader) (NewReader, error) {
		outline, err := igcio.ReadOutline(name, r)
		return func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
			return outline.NewReader(name, r, o.StartDate, o.ChunkBytes)
		}, err
	},
}
