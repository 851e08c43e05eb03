package format

import (
	"io"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/tcxio"
)

var tcx = &Format{
	Name: record.TCX, Extensions: []string{".tcx"}, Signature: startsAsXMLWith("TrainingCenterDatabase"),
	NewReader: func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
		return tcxio.NewReader(name, r, tcxio.Options{Survey: o.Survey, ChunkBytes: o.ChunkBytes, NoSample: o.IsDescribed, Skims: true})
	},
}
