package format

import (
	"io"

	nmeaio "github.com/legwork-geo/legwork/internal/nmea"
	"github.com/legwork-geo/legwork/io/record"
)

var nmea = &Format{
	Name: nmeaio.Format, Extensions: []string{".nmea", ".nma", ".ais", ".nm4"}, Signature: scoreIf(nmeaio.HasSentences, Likely),
	Header: true, HasOwnTypes: true, TrackColumn: nmeaio.TrackColumn, IsNoisy: true, MayBeTable: true, TakesStartDate: true,
	Outline: func(name string, r io.Reader) (NewReader, error) {
		outline, err := nmeaio.ReadOutline(name, r)
		return func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
			return outline.NewReader(name, r, nmeaio.Options{StartDate: o.StartDate, Times: o.Times, ChunkBytes: o.ChunkBytes})
		}, err
	},
}
