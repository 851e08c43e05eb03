package format

import (
	"io"

	"github.com/legwork-geo/legwork/io/fitio"
	"github.com/legwork-geo/legwork/io/record"
)

var fit = &Format{
	Name: record.FIT, Extensions: []string{".fit"}, Binary: true, Header: true,
	Signature: scoreIf(fitio.HasHeader, Certain),
	Outline: func(name string, r io.Reader) (NewReader, error) {
		outline, err := fitio.ReadOutline(name, r)
		return func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
			return outline.NewReader(name, r, o.ChunkBytes)
		}, err
	},
}
