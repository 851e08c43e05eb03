package nmea

import (
	"bytes"
	"slices"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// log takes the lines of one input, in order, and passes their sentences to the receivers and the fleet.
type log struct {
	receivers receivers
	joiner    joiner
	fleet     fleet

	// checked are the addresses that have come with a checksum, so that one without has lost it.
	checked [other][]uint32

	// The times of ships are looked for at stampPlace, or everywhere while votes is set.
	stampPlace stampPlace
	votes      *votes
	lineClock  lineClock
	pghpNanos  int64 // of the latest sentence

	sentence sentence
	fix      fix
}

func newLog(options Options) *log {
	l := &log{
		receivers: receivers{calendar: calendar{none, none}, nowNanos: none}, fleet: fleet{map[uint32]*ship{}},
		stampPlace: nowhere, pghpNanos: none,
	}
	l.lineClock.format, _ = timestamp.Detect(nil, options.Times) // only a pattern can be wrong
	return l
}

// take reads a line, which has several sentences where a line end was lost.
func (l *log) take(t *rowwise.Table, number int64, line []byte) {
	s := &l.sentence
	found := s.find(line)
	switch {
	case found:
	case len(bytes.TrimSpace(line)) == 0:
	case line[0] == '#':
		t.Note(record.SkippedComment, number)
	case bytes.ContainsAny(line, "$!*"): // it has one end of a sentence
		t.Note(topic.DamagedSentence, number)
	default:
		t.Note(topic.NoSentence, number)
	}
	for ; found; found = len(s.after) > 0 && s.find(s.after) {
		l.takeSentence(t, number, s)
	}
}

func (l *log) takeSentence(t *rowwise.Table, line int64, s *sentence) {
	k, pghpNanos := kindOf(s.address), l.pghpNanos
	l.pghpNanos = none
	switch {
	case !l.isWhole(s, k):
		t.Note(topic.DamagedSentence, line)
	case k == other:
		t.Note(topic.OtherSentence, line)
	case k == pghp:
		l.pghpNanos = pghpTime(s)
	case k == vdm:
		l.takePart(t, line, s, pghpNanos)
	case l.fix.read(s, k):
		l.receivers.take(t, line, s.address[:2], k, &l.fix)
	default:
		t.Note(topic.DamagedSentence, line)
	}
}

func (l *log) isWhole(s *sentence, k kind) bool {
	if s.proof == damaged || k == other {
		return s.proof != damaged
	}
	// The last letter tells VDM from VDO.
	key := uint32(s.address[0])<<16 | uint32(s.address[1])<<8 | uint32(s.address[len(s.address)-1])
	hadChecksum := slices.Contains(l.checked[k], key)
	if s.proof == sound && !hadChecksum {
		l.checked[k] = append(l.checked[k], key)
	}
	return s.proof == sound || !hadChecksum
}

func (l *log) takePart(t *rowwise.Table, line int64, s *sentence, pghpNanos int64) {
	m := l.joiner.take(t, line, s)
	if m == nil {
		return
	}
	if l.stampPlace != nowhere || l.votes != nil {
		l.stamp(m, s, pghpNanos)
	}
	if m.have < m.parts || !l.fleet.take(t, m) {
		return
	}
	nanos := l.receivers.nowNanos
	if l.stampPlace != nowhere {
		if nanos = m.stamps[l.stampPlace]; nanos == none {
			t.Note(topic.UnstampedReport, m.line)
		}
	}
	if t.SetInt(timeColumn, nanos); l.votes != nil {
		l.votes.add(m.stamps)
	}
}

// stamp gives a message the times that stand by one of its parts, unless an earlier part had them.
func (l *log) stamp(m *message, s *sentence, pghpNanos int64) {
	wants := func(place stampPlace) bool {
		return m.stamps[place] == none && (l.stampPlace == place || l.votes != nil)
	}
	before, tags := cutTagBlock(s.before)
	if wants(inTagBlock) {
		m.stamps[inTagBlock] = tagTime(tags)
	}
	if wants(onLine) {
		m.stamps[onLine] = l.lineClock.find(before)
	}
	if wants(onLine) {
		m.stamps[onLine] = l.lineClock.find(s.trailer())
	}
	if wants(inPGHP) {
		m.stamps[inPGHP] = pghpNanos
	}
}

// end adds what only the end of the input completes.
func (l *log) end(t *rowwise.Table) {
	l.receivers.end(t)
	l.joiner.end(t)
}
