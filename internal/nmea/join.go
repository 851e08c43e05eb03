package nmea

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/topic"
)

// mostUnfinished is more messages than a busy feed has under way at once.
const mostUnfinished = 64

// message is an AIS message, or the parts of one that have come so far.
type message struct {
	payload
	line   int64 // of its first part
	stamps stamps

	key         messageKey
	parts, have int64
}

// messageKey is the same for all parts of a message.
type messageKey struct {
	address           [len("AIVDM")]byte
	sequence, channel int64
}

// joiner puts the parts of AIS messages together.
type joiner struct {
	unfinished []message // the oldest first
	latest     message
}

// take returns the message that a VDM or VDO sentence belongs to, valid until the next call, or
// nil if the sentence is of no use. It counts those, and the parts of messages that it gives up on.
func (j *joiner) take(t *rowwise.Table, line int64, s *sentence) *message {
	var field [6][]byte // parts, this one's number, sequence, channel, characters, bits of padding
	s.split(field[:])
	parts, number, padding := parseDigits(field[0]), parseDigits(field[1]), field[5]
	var m *message
	switch {
	case number < 1 || number > parts || len(padding) == 0 || padding[0]-'0' >= charBits:
	case parts == 1:
		j.latest = message{line: line, stamps: noStamps, parts: 1}
		m = &j.latest
	default:
		m = j.resume(t, messageKey{[5]byte(s.address), parseDigits(field[2]), lastOf(field[3])}, line, parts, number)
	}
	if m == nil || !m.add(field[4], int(padding[0]-'0')) {
		if m != nil {
			m.parts = none // so that no part can follow
		}
		t.Note(topic.DamagedSentence, line)
		return nil
	}
	m.have++
	return m
}

func lastOf(field []byte) int64 {
	if len(field) == 0 {
		return none
	}
	return int64(field[len(field)-1])
}

// resume returns the message that awaits a part, or a new one for a first part, or else nil.
func (j *joiner) resume(t *rowwise.Table, key messageKey, line, parts, number int64) *message {
	at := slices.IndexFunc(j.unfinished, func(m message) bool { return m.key == key })
	if at >= 0 {
		switch m := &j.unfinished[at]; {
		case m.parts != parts || m.have+1 != number:
			j.giveUp(t, at)
		case number < parts:
			return m
		default:
			j.latest = *m
			j.unfinished = slices.Delete(j.unfinished, at, at+1)
			return &j.latest
		}
	}
	if number > 1 {
		return nil
	}
	if len(j.unfinished) == mostUnfinished {
		j.giveUp(t, 0)
	}
	j.unfinished = append(j.unfinished, message{line: line, stamps: noStamps, key: key, parts: parts})
	return &j.unfinished[len(j.unfinished)-1]
}

func (j *joiner) giveUp(t *rowwise.Table, at int) {
	for m := &j.unfinished[at]; m.have > 0; m.have-- {
		t.Note(topic.DamagedSentence, m.line)
	}
	j.unfinished = slices.Delete(j.unfinished, at, at+1)
}

// end counts the parts of the messages that are still unfinished.
func (j *joiner) end(t *rowwise.Table) {
	for len(j.unfinished) > 0 {
		j.giveUp(t, 0)
	}
}
