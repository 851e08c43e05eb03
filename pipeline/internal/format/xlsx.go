package format

import (
	"io"
	"slices"

	xlsxio "github.com/legwork-geo/legwork/internal/xlsx"
	"github.com/legwork-geo/legwork/io/csvio"
	"github.com/legwork-geo/legwork/io/record"
)

// A workbook is known by its members alone. What has only the name of one is often CSV.
var xlsx = &Format{
	Name: xlsxio.Format, Extensions: []string{".xlsx", ".xlsm"}, Binary: true, Signature: func([]byte) Score { return Unlike },
	Header: true, HasSheets: true,
	MainMember: func(members []string) string {
		if slices.Contains(members, xlsxio.MainPart) {
			return xlsxio.MainPart
		}
		return ""
	},
	NewReader: func(name string, _ io.Reader, o ReadOptions) (record.Reader, error) {
		return xlsxio.NewReader(name, o.Companions.Member, xlsxio.Options{
			Sheet: o.Sheet, HasPositions: o.HasPositions,
			Table: csvio.Options{SkipLines: o.SkipLines, NoHeader: o.NoHeader, IsHeader: o.IsHeader, ChunkBytes: o.ChunkBytes},
		})
	},
}
