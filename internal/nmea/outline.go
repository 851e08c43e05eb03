package nmea

import (
	"bytes"
	"io"

	"github.com/legwork-geo/legwork/internal/lines"
	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/io/record"
)

// Outline is what must be known of a whole log before its first row.
type Outline struct {
	has        [other + 1]bool // by kind
	firstNanos int64           // the first time with a date, or none
	stampPlace stampPlace
}

// ReadOutline looks through a log. It decodes only the blocks of lines that may tell
// something new, which in most logs is the first, and stops once none can.
func ReadOutline(name string, r io.Reader) (*Outline, error) {
	o, text, trial := &Outline{firstNanos: none}, lines.NewReader(r), newLog(Options{})
	trial.votes = new(votes)
	discarded := rowwise.NewTable(columns(true, true))
	for o.firstNanos == none || trial.votes.reports < mostVotes || !o.hasReceivers() {
		block, err := text.NextBlock()
		if err == io.EOF { //nolint:errorlint // one that wraps it is a failure
			break
		} else if err != nil {
			return nil, err
		}
		marks := "$!"
		if trial.votes.reports == mostVotes { // only AIS starts with !, and all is known of that
			marks = "$"
		}
		has := kindsIn(block, marks)
		for k := range has {
			o.has[k] = o.has[k] || has[k]
		}
		if o.firstNanos == none && (has[rmc] || has[zda]) || trial.votes.reports < mostVotes && has[vdm] {
			o.decode(trial, discarded, block)
		}
	}
	if o.stampPlace = trial.votes.winner(); o.has == [other + 1]bool{} {
		return nil, &record.Error{Problem: record.NoData, File: name, Reason: "the input has no NMEA sentence"}
	}
	return o, nil
}

func (o *Outline) decode(trial *log, discarded *rowwise.Table, block []byte) {
	discarded.Clear()
	for line := range bytes.FieldsFuncSeq(block, isLineEnd) {
		if trial.take(discarded, 1, line); o.firstNanos == none {
			o.firstNanos = trial.receivers.calendar.knownNanos
		}
	}
}

func isLineEnd(r rune) bool { return r == '\r' || r == '\n' }

// kindsIn goes by addresses alone, which a vector search finds far sooner than lines are decoded.
func kindsIn(block []byte, marks string) (has [other + 1]bool) {
	for _, mark := range []byte(marks) {
		for rest := block; ; {
			at := bytes.IndexByte(rest, mark)
			if at < 0 {
				break
			}
			if rest = rest[at+1:]; len(rest) > len("GPGGA") && rest[len("GPGGA")] == ',' {
				has[kindOf(rest[:len("GPGGA")])] = true
			}
		}
	}
	return has
}

func (o *Outline) hasReceivers() bool { return o.has[gga] || o.has[rmc] || o.has[gll] }
