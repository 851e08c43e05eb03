package format

import (
	"bytes"
	"io"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/tcxio"
)

var (
	startsAsXML = startsLike(`^\s*<(\?xml|!)`, Likely)
	startsAsTCX = startsLike(`(?s)^\s*(<\?.*?\?>\s*|<!--.*?-->\s*)*<(\w+:)?TrainingCenterDatabase[\s>/]`, Certain)
)

var tcx = &Format{
	Name: record.TCX, Extensions: []string{".tcx"},
	Signature: func(start []byte) Score {
		if !bytes.Contains(start, []byte("TrainingCenterDatabase")) { // spares other XML a slow search
			return startsAsXML(start)
		}
		return max(startsAsXML(start), startsAsTCX(start))
	},
	NewReader: func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
		return tcxio.NewReader(name, r, tcxio.Options{Survey: o.Survey, ChunkBytes: o.ChunkBytes, NoSample: o.IsDescribed, Skims: true})
	},
}
