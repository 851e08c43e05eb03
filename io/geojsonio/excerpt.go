package geojsonio

import "github.com/legwork-geo/legwork/internal/rawjson"

// excerpt is some tokens of a feature, with text to go before and after them.
type excerpt struct {
	before string
	tokens rawjson.Span
	after  string
}

// beforeProperties is a feature up to the brace that opens its properties, with whatever of that it lacks.
func beforeProperties(f *feature) excerpt {
	switch {
	case f.isBare():
		return excerpt{after: `{"type":"Feature","properties":{`}
	case f.properties.Missing():
		return excerpt{"", rawjson.Span{Start: f.whole.Start, End: f.whole.End - 1}, `,"properties":{`}
	}
	return excerpt{"", rawjson.Span{Start: f.whole.Start, End: f.properties.Start}, "{"}
}

// afterProperties is a feature from the brace that closes its properties.
func afterProperties(f *feature) excerpt {
	switch {
	case f.isBare():
		return excerpt{`},"geometry":`, f.whole, "}"}
	case f.properties.Missing():
		return excerpt{after: "}}"}
	}
	return excerpt{"}", rawjson.Span{Start: f.properties.End, End: f.whole.End}, ""}
}

// appendTo copies the excerpt of a text without the space between its tokens.
func (e excerpt) appendTo(dst, text []byte) []byte {
	return append(rawjson.AppendCompact(append(dst, e.before...), e.tokens.In(text)), e.after...)
}

// each passes on in pieces what appendTo would copy.
func (e excerpt) each(text []byte, take func(...[]byte)) {
	piece := [][]byte{[]byte(e.before)}
	for rest := e.tokens.In(text); len(rest) > 0; piece[0], rest = rawjson.CutSpace(rest) {
		take(piece...)
	}
	take(piece[0], []byte(e.after))
}
