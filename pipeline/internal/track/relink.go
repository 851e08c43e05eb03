package track

import (
	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
)

// Place is where a linked row stands among the tracks and segments. Unlike its
// step, that holds whichever other rows are then left out or added.
type Place struct {
	// Slot is that of its track. Tracks that a format delimits share one, in turn.
	Slot int32

	// Step is what the row was to its track when it was linked.
	Step Step

	stretch stretch
	gaps    Gap // all of its track so far
}

// IsFix reports whether the row is a fix of a track.
func (p *Place) IsFix() bool { return p.Step <= Break }

// stretch counts the tracks, and all the segments, that a slot has begun.
type stretch struct{ tracks, segments uint32 }

// Link is how a row joins its track.
type Link struct {
	Slot int32
	Step Step
	Gap  Gap // since the last row of its track
}

// Relinker links the rows that come out of a change to a stream of linked rows.
// It judges nothing, but keeps every break. The zero value is ready to use.
type Relinker struct {
	slots Table[relinked]

	// lasts are the last fixes to come out. Only Join uses them, so it may run beside the others.
	lasts Table[Fix]
}

type relinked struct {
	in, out         stretch
	gapsIn, gapsOut Gap
}

// Place sets p to the place of the next row to go in.
func (r *Relinker) Place(links *Links, row int, p *Place) {
	step := links.Steps[row]
	if step > Break {
		*p = Place{Step: step}
		return
	}
	s := r.slots.At(links.Slots[row])
	in := &s.in
	switch step {
	case First:
		in.tracks++
		s.gapsIn = Gap{}
	case Break:
		if gap, found := links.GapAt(row); found {
			s.gapsIn = s.gapsIn.plus(gap, 1)
		}
	}
	if step != Leg {
		in.segments++
	}
	p.Slot, p.Step, p.stretch, p.gaps = links.Slots[row], step, *in, s.gapsIn
}

// Link says, in a zero link, how the next row to come out joins its track. Those of one slot must keep their order.
func (r *Relinker) Link(place *Place, link *Link) {
	if !place.IsFix() {
		link.Step = place.Step
		return
	}
	s := r.slots.At(place.Slot)
	link.Slot = place.Slot
	if s.out.tracks != place.stretch.tracks {
		link.Step, s.gapsOut = First, Gap{}
	} else if s.out.segments != place.stretch.segments {
		link.Step = Break
	}
	if link.Step != Leg {
		link.Gap, s.gapsOut = place.gaps.plus(s.gapsOut, -1), place.gaps
	}
	s.out = place.stretch
}

func (g Gap) plus(other Gap, times int64) Gap {
	return Gap{Count: g.Count + times*other.Count, Metres: g.Metres + float64(float64(times)*other.Metres), Seconds: g.Seconds + float64(float64(times)*other.Seconds)}
}

// Keeper returns the relinker as a part of the state. A track that it has no
// memory of goes on from its last fix.
func (r *Relinker) Keeper(name string) Keeper {
	save := func(slot int32) Memory {
		s, last := r.slots.At(slot), r.lasts.At(slot)
		behind := func(in, out uint32) float64 { return float64(min(in-out, 1)) }
		gaps := s.gapsIn.plus(s.gapsOut, -1)
		return Memory{
			Numbers: []float64{
				last.Lat, last.Lon, behind(s.in.tracks, s.out.tracks), behind(s.in.segments, s.out.segments), float64(gaps.Count), gaps.Metres, gaps.Seconds,
			},
			Times: []int64{last.Nanos},
		}
	}
	restore := func(slot int32, last Fix, m Memory) bool {
		s := r.slots.At(slot)
		if *s, *r.lasts.At(slot) = (relinked{}), last; len(m.Numbers) == 7 && len(m.Times) == 1 {
			*r.lasts.At(slot) = Fix{geodesy.Point{Lat: m.Numbers[0], Lon: m.Numbers[1]}, m.Times[0]}
			s.in = stretch{uint32(m.Numbers[2]), uint32(m.Numbers[3])}
			s.gapsIn = Gap{Count: int64(m.Numbers[4]), Metres: m.Numbers[5], Seconds: m.Numbers[6]}
		}
		return true
	}
	return Keeper{name, save, restore}
}

// Join links a batch of the rows that have come out, given the link of each. It runs in order.
func (r *Relinker) Join(b *record.Batch, links []Link, l *Links) {
	l.reset(len(links))
	for row := range links {
		link := &links[row]
		if l.Slots[row] = link.Slot; link.Step != Leg {
			if l.noLeg(row, link.Step); link.Gap.Count > 0 {
				link.Gap.Row = row
				l.Gaps = append(l.Gaps, link.Gap)
			}
		}
		if link.Step > Break {
			continue
		}
		last := r.lasts.At(link.Slot)
		if link.Step == Leg {
			l.Previous[row], l.StartNanos[row] = int32(len(b.Lat)), last.Nanos
			b.Lat, b.Lon = append(b.Lat, last.Lat), append(b.Lon, last.Lon)
		}
		*last = FixAt(b, row)
	}
}
