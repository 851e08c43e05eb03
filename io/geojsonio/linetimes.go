package geojsonio

import (
	"bytes"
	"iter"
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/internal/timestamp"
)

// findOtherTimes looks where a line may have its times, but may as well have
// something else: so the values must look like times too.
func (f *feature) findOtherTimes() {
	l, text := &f.line, f.text
	for _, name := range []string{"times", "datetimes"} { // the latter is that of OGC Moving Features
		switch array := rawjson.Find(l.shared, name); {
		case !startsWithTime(text, array):
		case !l.fits(text, array):
			l.unevenTimes = true
		default:
			l.times = array
			l.shared = slices.DeleteFunc(l.shared, func(m rawjson.Member) bool { return string(m.Name) == name })
			return
		}
	}
	if l.hasFourth && f.hasTimeOrdinates() {
		l.times = f.coordinates
	}
}

// startsWithTime judges an array, which may be nested, by its first value that is
// not null. Text with a digit may be a time in a spelling that the job states.
func startsWithTime(text []byte, array rawjson.Span) bool {
	first := firstValue(text, array)
	if array.First(text) != '[' || first.Missing() {
		return false
	}
	return first.First(text) == '"' && bytes.ContainsAny(first.In(text), "0123456789") || readsAsTime(first.In(text))
}

func firstValue(text []byte, array rawjson.Span) rawjson.Span {
	for value := range rawjson.Elements(text, array) {
		if value.First(text) == '[' {
			value = firstValue(text, value)
		}
		if !value.IsNull(text) {
			return value
		}
	}
	return rawjson.Span{}
}

// hasTimeOrdinates reports whether most fourth ordinates are times, and not measures along the line.
func (f *feature) hasTimeOrdinates() bool {
	lead := 0
	for _, value := range f.vertexValues(f.coordinates) {
		if readsAsTime(value.In(f.text)) {
			lead++
		} else if !value.IsNull(f.text) {
			lead--
		}
	}
	return lead > 0
}

func readsAsTime(value []byte) bool {
	var anySpelling timestamp.Format
	_, err := anySpelling.Parse(rawjson.Unquote(value))
	return len(value) > 0 && err == nil
}

// vertexValues yields the index of each vertex and its value in an array that
// fits. In the coordinates that is the fourth ordinate, which may be missing.
func (f *feature) vertexValues(array rawjson.Span) iter.Seq2[int, rawjson.Span] {
	return func(yield func(int, rawjson.Span) bool) {
		for vertex, value := range f.line.values(f.text, array) {
			if array == f.coordinates {
				value = fourthOrdinate(f.text, value)
			}
			if !yield(vertex, value) {
				return
			}
		}
	}
}

func fourthOrdinate(text []byte, position rawjson.Span) rawjson.Span {
	n := 0
	for ordinate := range rawjson.Elements(text, position) {
		if n++; n == 4 {
			return ordinate
		}
	}
	return rawjson.Span{}
}
