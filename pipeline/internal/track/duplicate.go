package track

import (
	"cmp"
	"maps"
	"slices"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
)

// instant is the positions that a track has had since its time last changed.
type instant struct {
	first  Fix
	others map[geodesy.Point]bool // nil until there is one
}

// repeats takes a track's next fix, and reports whether that is a duplicate.
func (in *instant) repeats(fix Fix, startsTrack bool) bool {
	switch {
	case startsTrack || fix.Nanos != in.first.Nanos && fix.Nanos != record.NoTime:
		in.first = fix
		clear(in.others)
		return false
	case fix.Nanos == record.NoTime:
		return false
	case fix == in.first || in.others[fix.Point]:
		return true
	case in.others == nil:
		in.others = map[geodesy.Point]bool{}
	}
	in.others[fix.Point] = true
	return false
}

// Keepers returns what the linker remembers of a track besides its last fix.
func (k *Linker) Keepers() []Keeper {
	if !k.rules.Dedupe {
		return nil
	}
	save := func(slot int32) Memory {
		in := k.instants.At(slot)
		if len(in.others) == 0 && in.first == k.fixes[slot].public() {
			return Memory{}
		}
		m := Memory{Numbers: []float64{in.first.Lat, in.first.Lon}, Times: []int64{in.first.Nanos}}
		byPlace := func(a, b geodesy.Point) int { return cmp.Or(cmp.Compare(a.Lat, b.Lat), cmp.Compare(a.Lon, b.Lon)) }
		for _, p := range slices.SortedFunc(maps.Keys(in.others), byPlace) {
			m.Numbers = append(m.Numbers, p.Lat, p.Lon)
		}
		return m
	}
	restore := func(slot int32, last Fix, m Memory) bool {
		in := k.instants.At(slot)
		in.repeats(last, true)
		for i := 0; i+1 < len(m.Numbers) && len(m.Times) == 1; i += 2 {
			in.repeats(Fix{geodesy.Point{Lat: m.Numbers[i], Lon: m.Numbers[i+1]}, m.Times[0]}, i == 0)
		}
		return true
	}
	return []Keeper{{"positions at the last time", save, restore}}
}
