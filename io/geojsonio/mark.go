package geojsonio

import (
	"math"

	"github.com/legwork-geo/legwork/internal/rawjson"
)

// patterns is how many a parser holds at once. Optional properties make a few
// kinds of feature take turns.
const patterns = 8

// mark is what the parser tells the writer of a row, in Batch.Marks: that its
// feature is the model of a pattern, or repeats one and has its hole at a given
// index. The writer need then look into the model only.
type mark uint32

const (
	unmarked mark = 0
	damaged  mark = math.MaxUint32 // the record is not JSON
)

// modelHole stands for the hole of a model. No feature has one this early.
const modelHole = 1

func newMark(pattern, hole int) mark { return mark(hole*patterns + pattern) }

func (m mark) pattern() int { return int(m % patterns) }

func (m mark) hole() int { return int(m / patterns) }

func (m mark) isModel() bool { return m.hole() == modelHole }

func (m mark) isRepeat() bool { return m.hole() > modelHole }

// patternSet holds the latest patterns of a batch.
type patternSet struct {
	all     [patterns]pattern
	learned int
	likely  int // the last to match
}

func (s *patternSet) reset() { s.learned, s.likely = 0, 0 }

// learn makes a pattern from a feature, in place of the oldest.
func (s *patternSet) learn(f *feature, fields []field, columns *selection) mark {
	s.likely = s.learned % patterns
	s.learned++
	s.all[s.likely].learn(f, fields, columns)
	return newMark(s.likely, modelHole)
}

// match tries each pattern on the feature at i, and returns its end, or invalid.
func (s *patternSet) match(text []byte, i int, slots []rawjson.Span) (int, mark) {
	held := min(s.learned, patterns)
	for range held {
		if end, hole := s.all[s.likely].match(text, i, slots); end != rawjson.Invalid {
			return end, newMark(s.likely, hole)
		}
		s.likely = (s.likely + 1) % held
	}
	return rawjson.Invalid, unmarked
}
