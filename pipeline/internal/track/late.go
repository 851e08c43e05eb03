package track

import (
	"time"

	"github.com/legwork-geo/legwork/io/record"
)

// LateRule says what becomes of a fix that is earlier than its track's saved last fix.
// Linking it would add a leg back in time, which no later run could take away.
type LateRule uint8

// The rules. KeepFewLate is KeepLate for a job that will fail if most of an input is late.
const (
	KeepFewLate LateRule = iota
	KeepLate
	DropLate
	StopAtLate
)

func (r LateRule) status() record.Status {
	if r == DropLate {
		return record.Dropped
	}
	return record.Late
}

// LateError reports the first late row of a batch, and the time of its track's saved fix.
type LateError struct {
	Row        int
	SavedNanos int64
}

func (LateError) Error() string { return "the fix is late" }

// mostLateSeconds is how late a fix can be. Past that, either its clock or the saved one is wrong.
const mostLateSeconds = float64(366 * 24 * time.Hour / time.Second)

type timing uint8

const (
	inTime timing = iota
	late
	wrongClock
)

// savedTrack is a track as the last run left it.
type savedTrack struct {
	nanos int64
	isMet bool // this run has had a fix of it, if only one that was skipped
}

// meetSaved compares the time of a fix with that at which its track was saved, if it was.
// IsDated says that the time is certain to be an instant.
func (k *Linker) meetSaved(slot int32, nanos int64, isDated bool) timing {
	if slot == lineSlot || int(slot) >= len(k.saved) {
		return inTime
	}
	saved := &k.saved[slot]
	if !saved.isMet {
		saved.isMet, *k.lastTimed.At(slot) = true, record.NoTime
	}
	switch {
	case !isDated || nanos == record.NoTime || nanos >= saved.nanos:
		return inTime
	case Seconds(nanos, saved.nanos) <= mostLateSeconds:
		return late
	case Seconds(k.fixes[slot].time, saved.nanos) > mostLateSeconds:
		return inTime // the track has gone over to that clock already
	}
	k.hasWrongClock = true
	return wrongClock
}
