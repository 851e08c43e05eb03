package nmea

import (
	"strconv"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/topic"
)

// fleet makes rows of AIS messages, and remembers what each ship has said of itself.
type fleet struct {
	ships map[uint32]*ship // by MMSI
}

type ship struct {
	mmsi                           [len("1073741823")]byte
	name                           [nameChars]byte
	mmsiBytes, nameBytes, shipType uint8
}

const nameChars = 20

func (f *fleet) senderOf(p *payload) *ship {
	mmsi := uint32(p.unsigned(mmsiField))
	s := f.ships[mmsi]
	if s == nil {
		s = new(ship)
		s.mmsiBytes, f.ships[mmsi] = uint8(copy(s.mmsi[:], strconv.Itoa(int(mmsi)))), s
	}
	return s
}

// take adds the row of a message that is a position report, and reports whether it is one. The caller sets the time.
func (f *fleet) take(t *rowwise.Table, m *message) bool {
	p := &m.payload
	layout := reportLayouts[p.unsigned(typeField)]
	name, shipType := identityFields(p)
	isIdentity := name.bits+shipType.bits > 0
	switch {
	case !p.has(mmsiField), layout != nil && p.bits < layout.bits, isIdentity && !p.has(name) && !p.has(shipType):
		t.Note(topic.DamagedSentence, m.line)
		return false
	case layout == nil && !isIdentity:
		t.Note(topic.OtherSentence, m.line)
		return false
	}
	s := f.senderOf(p)
	if isIdentity {
		s.identify(p, name, shipType)
	}
	if layout != nil {
		s.addRow(t, m, layout)
	}
	return layout != nil
}

// identify keeps what it has heard before, where a message says "not available".
func (s *ship) identify(p *payload, name, shipType field) {
	var room [nameChars]byte
	if text := p.appendText(room[:0], name); p.has(name) && len(text) > 0 {
		s.nameBytes = uint8(copy(s.name[:], text))
	}
	if code := p.unsigned(shipType); p.has(shipType) && code != 0 {
		s.shipType = uint8(code)
	}
}

func (s *ship) addRow(t *rowwise.Table, m *message, l *reportLayout) {
	p := &m.payload
	lat, lon := l.position(p)
	t.Add(m.line)
	t.SetText(trackColumn, s.mmsi[:s.mmsiBytes])
	t.SetFloat(latColumn, lat)
	t.SetFloat(lonColumn, lon)
	t.SetFloat(speedColumn, l.knots(p))
	t.SetFloat(courseColumn, l.courseDegrees(p))
	t.SetInt(headingColumn, p.below(l.heading, 360))
	t.SetInt(statusColumn, p.below(l.status, 16))
	t.SetInt(messageTypeColumn, p.unsigned(typeField))
	t.SetText(nameColumn, s.name[:s.nameBytes])
	if s.shipType != 0 {
		t.SetInt(shipTypeColumn, int64(s.shipType))
	}
}
