package sink

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// groupKeys encode the keys of a fix as bytes that are quick to compare: a word
// for each, and after the word of an input's cell, which is its length, the cell.
type groupKeys struct {
	keys     []spec.GroupKey
	labels   []int // by key, the index in Batch.Labels of one that is a column
	calendar calendar

	// Those of the batch at hand.
	segments, stops, trips []float64
	zones                  []int32
}

// noKey is the word of an empty key.
const noKey = math.MinInt64

func newGroupKeys(s *spec.Settings, keys []spec.GroupKey) groupKeys {
	g := groupKeys{keys: keys, calendar: calendar{zone: s.Choice.Zone}}
	for _, key := range keys {
		g.labels = append(g.labels, slices.Index(s.Needs.Texts, key.Name))
	}
	return g
}

func (g *groupKeys) start(b *ops.Batch) {
	for _, key := range g.keys {
		switch key.Kind {
		case spec.BySegment:
			g.segments = b.Running(spec.RunningSegment)
		case spec.ByTrip:
			g.stops, g.trips = b.Stays()
		case spec.ByZone:
			g.zones = b.Zones()
		}
	}
}

func (g *groupKeys) appendKey(dst []byte, b *ops.Batch, row int) []byte {
	for i := range g.keys {
		var cell []byte
		word := int64(noKey)
		switch key := &g.keys[i]; key.Kind {
		case spec.ByHour, spec.ByDay, spec.ByMonth:
			word = g.calendar.periodOf(b.Time[row], key.Kind)
		case spec.BySegment:
			word = int64(g.segments[row])
		case spec.ByTrip:
			if !math.IsNaN(g.trips[row]) {
				word = int64(g.trips[row])
			}
		case spec.ByZone:
			word = int64(g.zones[row])
		case spec.ByColumn:
			cell = b.Bytes(b.Labels[g.labels[i]][row])
			word = int64(len(cell))
		}
		dst = append(appendWord(dst, word), cell...)
	}
	return dst
}

// withoutTrip returns a copy of encoded keys in which the trip is empty.
func (g *groupKeys) withoutTrip(encoded []byte) []byte {
	changed, at := slices.Clone(encoded), 0
	for _, key := range g.keys {
		switch key.Kind {
		case spec.ByTrip:
			appendWord(changed[:at], noKey)
		case spec.ByColumn:
			at += int(binary.LittleEndian.Uint64(encoded[at:]))
		}
		at += 8
	}
	return changed
}

func appendWord(dst []byte, word int64) []byte {
	return binary.LittleEndian.AppendUint64(dst, uint64(word))
}

// textsOf appends the keys as they are written.
func (g *groupKeys) textsOf(texts []string, encoded []byte, zoneName func(int32) string) []string {
	for _, key := range g.keys {
		var text string
		word := int64(binary.LittleEndian.Uint64(encoded))
		switch encoded = encoded[8:]; {
		case word == noKey:
		case key.Kind == spec.ByColumn:
			text, encoded = string(encoded[:word]), encoded[word:]
		case key.Kind == spec.ByZone:
			text = zoneName(int32(word))
		case key.IsCount():
			text = strconv.FormatInt(word, 10)
		default:
			text = time.Unix(word, 0).UTC().Format(periodLayouts[key.Kind])
		}
		texts = append(texts, text)
	}
	return texts
}

var periodLayouts = map[spec.KeyKind]string{spec.ByHour: "2006-01-02T15", spec.ByDay: time.DateOnly, spec.ByMonth: "2006-01"}
