package geojsonio

import (
	"bytes"

	"github.com/legwork-geo/legwork/internal/rawjson"
)

// addDamaged adds a bad row for the record at i, which is no JSON object, and returns its end.
func (p *parser) addDamaged(i int) int {
	end := rawjson.SeparatedEnd(p.text, i)
	text := bytes.TrimRight(p.text[:end], " \t\r\n")
	p.b.Faults = append(p.b.Faults, grammar.Damaged(p.b.Len(), text, i))
	clear(p.slots)
	p.addRow(rawjson.Span{Start: i, End: len(text)}, damaged)
	return end
}
