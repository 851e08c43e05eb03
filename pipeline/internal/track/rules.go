package track

import (
	"math"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
)

// Limits say which fixes and legs count. Each applies if it is positive.
type Limits struct {
	MaxGap   time.Duration
	MaxSpeed float64 // metres a second

	// A fix is left out unless it is this far from the last that was kept.
	ThinTime   time.Duration
	ThinMetres float64

	// Dedupe leaves out a fix that its track has just had, at the same time.
	Dedupe bool
}

// Thins reports whether the limits may leave rows out.
func (l Limits) Thins() bool { return l.ThinTime > 0 || l.ThinMetres > 0 || l.Dedupe }

// NeedTime reports whether any of the limits is on time.
func (l Limits) NeedTime() bool { return l.MaxGap > 0 || l.MaxSpeed > 0 || l.ThinTime > 0 || l.Dedupe }

// Rules say how fixes are linked.
type Rules struct {
	Limits
	Earth geodesy.Earth
	Late  LateRule

	// Timed is set if results depend on durations, Dated if on the times themselves.
	Timed, Dated bool

	// OwnLegs is set if each row is a leg of its own.
	OwnLegs bool

	// AnySequenced is set if an input has sequence numbers in place of times, and AllSequenced if every one has.
	AnySequenced, AllSequenced bool
}

// A candidate is the leg from a track's last fix to its next, before it is judged.
// Comparisons with a NaN duration are false, so a missing time breaks no rule.
type candidate struct {
	from, to Fix
	seconds  float64
}

func (r *Rules) metres(c candidate) float64 { return r.Earth.Distance(c.from.Point, c.to.Point) }

func (r *Rules) isTooNear(c candidate) bool {
	return math.Abs(c.seconds) < r.ThinTime.Seconds() || r.ThinMetres > 0 && r.metres(c) < r.ThinMetres
}

// isGap is true of a jump of the clock either way.
func (r *Rules) isGap(c candidate) bool {
	return r.MaxGap > 0 && math.Abs(c.seconds) > r.MaxGap.Seconds()
}

func (r *Rules) isTooFast(c candidate) bool {
	return r.MaxSpeed > 0 && c.seconds >= 0 && r.metres(c) > Reach(r.MaxSpeed, c.from.Nanos, c.to.Nanos)
}

// Reach returns the most metres that a speed covers between two times, which may
// have been cut to any unit that both are multiples of. It looks at the leg
// alone, so that it is the same however a log is split.
func Reach(metresPerSecond float64, start, end int64) float64 {
	resolution := time.Millisecond
	for _, unit := range [...]time.Duration{time.Minute, time.Second, 100 * time.Millisecond, 10 * time.Millisecond} {
		if start%int64(unit) == 0 && end%int64(unit) == 0 {
			resolution = unit
			break
		}
	}
	return metresPerSecond * (Seconds(start, end) + resolution.Seconds())
}
