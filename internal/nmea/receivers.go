package nmea

import (
	"github.com/legwork-geo/legwork/internal/rowwise"
)

// receivers gathers the sentences of each receiver into a row for each time of day.
// A row is added once it is complete, which is when the next one of its track begins.
type receivers struct {
	tracks   []*receiver
	calendar calendar

	// timekeeper is the first track to have had a dated fix. Its latest is at nowNanos.
	timekeeper *receiver
	nowNanos   int64
}

// receiver is a track, and the row that it has open.
type receiver struct {
	name []byte

	line              int64 // 0 until it has had a sentence
	clockNanos, nanos int64
	has               [gll + 1]bool // by kind
	fixes             [gll + 1]fix
}

// take adds a sentence of a talker.
func (r *receivers) take(t *rowwise.Table, line int64, talker []byte, k kind, f *fix) {
	r.calendar.learn(f)
	track, nanos := r.trackOf(talker), r.calendar.timeOf(f.clockNanos)
	if k == zda {
		if f.dateNanos != none && f.clockNanos == track.clockNanos {
			track.nanos = nanos
		}
		return
	}
	if track.line == 0 || f.clockNanos != track.clockNanos || f.clockNanos == none && track.has[k] {
		track.addRow(t)
		track.line, track.clockNanos, track.nanos, track.has = line, f.clockNanos, nanos, [gll + 1]bool{}
	}
	if track.has[k] {
		return
	}
	track.has[k], track.fixes[k] = true, *f
	// After a pause of days, the GGA that opened the row knew only the old date.
	if f.dateNanos != none {
		track.nanos = nanos
	}
	if track.nanos != none && f.hasPosition() && (r.timekeeper == nil || r.timekeeper == track) {
		r.timekeeper, r.nowNanos = track, track.nanos
	}
}

// trackOf joins the talkers of all satellite systems, as one receiver speaks for each under its own.
func (r *receivers) trackOf(talker []byte) *receiver {
	name := string(talker)
	if talker[0] == 'G' || name == "BD" || name == "QZ" {
		name = "gnss"
	}
	for _, track := range r.tracks {
		if string(track.name) == name {
			return track
		}
	}
	r.tracks = append(r.tracks, &receiver{name: []byte(name), clockNanos: none})
	return r.tracks[len(r.tracks)-1]
}

// end adds the rows that are still open.
func (r *receivers) end(t *rowwise.Table) {
	for _, track := range r.tracks {
		track.addRow(t)
	}
}

func (r *receiver) addRow(t *rowwise.Table) {
	if r.line == 0 {
		return
	}
	t.Add(r.line)
	t.SetText(trackColumn, r.name)
	t.SetInt(timeColumn, r.nanos)
	for k := gga; k <= gll; k++ {
		if f := &r.fixes[k]; r.has[k] && (f.isVoid || f.hasPosition()) {
			t.SetFloat(latColumn, f.lat)
			t.SetFloat(lonColumn, f.lon)
			break
		}
	}
	if f := &r.fixes[gga]; r.has[gga] {
		t.SetFloat(eleColumn, f.eleMetres)
		t.SetInt(satellitesColumn, f.satellites)
		t.SetFloat(hdopColumn, f.hdop)
	}
	if f := &r.fixes[rmc]; r.has[rmc] {
		t.SetFloat(speedColumn, f.knots)
		t.SetFloat(courseColumn, f.courseDegrees)
	}
}

// calendar gives a date to each time of day.
type calendar struct {
	// knownNanos is the latest time that is known in full, or else the log's first, or none.
	knownNanos int64

	// givenNanos is the date that the job gives to a log that has none, or none.
	givenNanos int64
}

func (c *calendar) learn(f *fix) {
	switch {
	case f.dateNanos != none:
		c.knownNanos = f.dateNanos + f.clockNanos
	case c.givenNanos != none && f.clockNanos != none && f.hasPosition(): // without a fix, the clock may be anywhere
		c.knownNanos = c.timeOf(f.clockNanos)
	}
}

func (c *calendar) timeOf(clockNanos int64) int64 {
	switch {
	case clockNanos == none:
		return none
	case c.knownNanos != none:
		return nearest(c.knownNanos, clockNanos)
	case c.givenNanos != none:
		return c.givenNanos + clockNanos
	}
	return none
}
