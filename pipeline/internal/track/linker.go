package track

import (
	"bytes"
	"math"

	"github.com/legwork-geo/legwork/io/record"
)

// mostOutliers is how many fixes in a row may be outliers. The next shows that
// the track has really moved.
const mostOutliers = 3

// lineSlot serves every track that has a line key, one after the other.
const lineSlot = 0

// fix is the last position of a track.
type fix struct {
	lat, lon float64
	time     int64
	row      int64 // counted through all batches; or one of the following
}

const (
	noFix    = -2 // the track has had no position yet
	savedFix = -1 // it comes from an earlier run
)

// Linker links each row to the last fix of its track. It takes batches in
// order, one at a time.
type Linker struct {
	rules     Rules
	index     index
	fixes     []fix
	shifts    Table[int64] // what reading the last fix's date month-first would add to its time
	outliers  Table[uint8]
	sequenced Table[bool]  // the last fix has a sequence number for a time
	lastTimed Table[int64] // the last time of a track whose last fix has none
	ambiguous bool         // some date could have been day-first or month-first
	lineKey   []byte

	// lines has the suffix of the key of each track's last fix, once hasLines is set.
	lines         Table[[lineSuffixBytes]byte]
	hasLines      bool
	saved         []savedTrack // by slot; empty without state
	hasWrongClock bool         // a track has gone back past the times that are late, and may come to them again
	instants      Table[instant]

	rowsDone int64
	fetched  int64 // keeps the compiler from dropping the loads of fetchFixes
}

// NewLinker returns a linker that knows no track.
func NewLinker(rules Rules) *Linker {
	return &Linker{rules: rules, index: newIndex(), fixes: []fix{{row: noFix}}}
}

// MeetsSequences reports whether Link needs to be told which rows have sequence numbers.
func (k *Linker) MeetsSequences() bool { return k.rules.AnySequenced }

// Link fills links for a batch whose keys have the given tags. Sequenced says which
// rows have a sequence number for a time. Those are never compared with a real time.
func (k *Linker) Link(b *record.Batch, tags []Tag, sequenced []bool, links *Links) error {
	if k.rules.OwnLegs {
		return links.pair(b, k.rules.Timed)
	}
	rows := len(b.Status)
	links.reset(rows)
	k.ambiguous = k.ambiguous || len(b.Doubt) > 0
	mixed := k.rules.AnySequenced && !k.rules.AllSequenced
	plain := !k.ambiguous && !mixed && k.rules.MaxSpeed <= 0 && !k.rules.Thins()
	if plain {
		k.index.quickFindAll(tags, links.Slots)
		k.fetchFixes(links.Slots)
	}
	for row := 0; row < rows; row++ {
		if plain = plain && !k.hasWrongClock; plain && !k.hasLines {
			if row = k.linkPlain(b, links, row); row == rows {
				break
			}
		}
		if err := k.linkRow(b, tags[row], links, row, mixed && sequenced[row]); err != nil {
			return err
		}
		if plain && !k.hasWrongClock && links.Steps[row] <= Break {
			row = k.linkAlong(b, tags, links, row)
		}
	}
	k.rowsDone += int64(rows)
	return nil
}

// fetchFixes brings the tracks' last fixes into this core's cache. Another core
// wrote them, and these bare loads wait for it side by side.
func (k *Linker) fetchFixes(slots []int32) {
	var sum int64
	for _, slot := range slots {
		sum += k.fixes[slot].row
	}
	k.fetched = sum
}

// linkPlain is linkRow for the usual row: a fix of a known track, later than
// the last and by no gap, with no other rule to check. It returns the first row that is not.
func (k *Linker) linkPlain(b *record.Batch, links *Links, row int) int {
	rows, fixes, done := len(b.Status), k.fixes, k.rowsDone
	status, times, slots, previous, starts := b.Status[:rows], b.Time[:rows], links.Slots[:rows], links.Previous[:rows], links.StartNanos[:rows]
	mostNanos := k.mostPlainNanos()
	// Whether the last fix is in this batch is a coin toss, so every one is
	// written as if carried over, and kept only if it is.
	carried := len(b.Lat)
	lat, lon := record.Resize(b.Lat, 2*rows), record.Resize(b.Lon, 2*rows)
	for ; row < rows && status[row] == record.Positioned; row++ {
		last := &fixes[slots[row]]
		if slots[row] == 0 || last.row < 0 || times[row] < last.time || uint64(times[row]-last.time) > mostNanos {
			break
		}
		lat[carried], lon[carried], starts[row] = last.lat, last.lon, last.time
		start := int(last.row - done)
		earlier := start >> 63 // all ones or all zeros
		previous[row] = int32(start&^earlier | carried&earlier)
		carried -= earlier
		*last = fix{lat[row], lon[row], times[row], done + int64(row)}
	}
	b.Lat, b.Lon = lat[:carried], lon[:carried]
	return row
}

// linkAlong is linkPlain for the rows that directly follow a fix and have its key,
// as in a line or a sorted log. Their track may be new, or have a key of any
// length. It returns the last row that is linked.
func (k *Linker) linkAlong(b *record.Batch, tags []Tag, links *Links, first int) int {
	row, slot, key, times, mostNanos := first, links.Slots[first], b.Keys[first], b.Time, k.mostPlainNanos()
	for next := row + 1; next < len(b.Status) && b.Status[next] == record.Positioned && tags[next] == tags[first]; row, next = next, next+1 {
		isSameKey := tags[next].high != longKey || b.Keys[next] == key || bytes.Equal(b.Bytes(b.Keys[next]), b.Bytes(key))
		if !isSameKey || times[next] < times[row] || uint64(times[next]-times[row]) > mostNanos {
			break
		}
		links.Slots[next], links.Previous[next], links.StartNanos[next] = slot, int32(row), times[row]
	}
	k.fixes[slot] = fix{b.Lat[row], b.Lon[row], times[row], k.rowsDone + int64(row)}
	return row
}

// mostPlainNanos returns the longest time of a plain leg. The step from no time to a time is longer too.
func (k *Linker) mostPlainNanos() uint64 {
	if k.rules.MaxGap > 0 {
		return min(1<<61, uint64(k.rules.MaxGap))
	}
	return 1 << 61
}

func (k *Linker) linkRow(b *record.Batch, tag Tag, links *Links, row int, isSequenced bool) error {
	key := b.Bytes(b.Keys[row])
	switch {
	case b.Status[row] != record.Positioned:
		links.noLeg(row, Skipped)
		return nil
	case len(key) == 0:
		links.noLeg(row, Keyless)
		links.Keyless.Add(row)
		return nil
	}
	slot, step := k.find(tag, key)
	last := &k.fixes[slot]
	leg := candidate{last.public(), FixAt(b, row), math.NaN()}
	shift, agrees, err := k.checkDate(b, row, slot, step == Leg && leg.from.Nanos != record.NoTime)
	if err != nil {
		return err
	}
	if !agrees || k.rules.AnySequenced && *k.sequenced.At(slot) != isSequenced {
		leg.from.Nanos = record.NoTime
	}
	leg.seconds = Seconds(leg.from.Nanos, leg.to.Nanos)
	isDated := shift == 0 && !k.rules.AnySequenced
	switch timing := k.meetSaved(slot, leg.to.Nanos, isDated); {
	case timing == late && k.rules.Late == StopAtLate:
		return LateError{row, k.saved[slot].nanos}
	case timing == late:
		links.Late.Add(row)
		links.skip(b, row, k.rules.Late.status())
		return nil
	case timing == wrongClock:
		links.WrongClock.Add(row)
		step = Break
	}
	if k.rules.Dedupe && k.instants.At(slot).repeats(leg.to, step == First) {
		links.Duplicates++
		links.skip(b, row, record.Dropped)
		return nil
	}
	if step == Leg && k.rules.isTooNear(leg) {
		links.Thinned++
		links.skip(b, row, record.Dropped)
		return nil
	}
	judged := k.judge(slot, step, leg)
	if judged == Skipped {
		links.Outliers++
		links.noLeg(row, Skipped)
		return nil
	}
	if links.Slots[row] = slot; last.row < 0 {
		links.Tracks++
	}
	if k.goesBack(slot, step, leg) {
		links.Reversed.Add(row)
	}
	if judged == Leg {
		links.Previous[row], links.StartNanos[row] = k.start(b, last), leg.from.Nanos
	} else if links.noLeg(row, judged); step == Leg && k.rules.isGap(leg) {
		links.Gaps = append(links.Gaps, Gap{row, 1, k.rules.metres(leg), math.Abs(leg.seconds)})
	}
	if *last = (fix{leg.to.Lat, leg.to.Lon, leg.to.Nanos, k.rowsDone + int64(row)}); k.ambiguous {
		*k.shifts.At(slot) = shift
	}
	if k.rules.AnySequenced {
		*k.sequenced.At(slot) = isSequenced
	}
	return nil
}

// checkDate returns what reading a row's date month-first would add to its time,
// and whether that time can be compared with the one that starts its leg, if there is such.
func (k *Linker) checkDate(b *record.Batch, row int, slot int32, hasStart bool) (shift int64, agrees bool, err error) {
	if !k.ambiguous {
		return 0, hasStart, nil
	}
	if len(b.Doubt) > 0 {
		shift = b.Doubt[row]
	}
	differs := hasStart && b.Time[row] != record.NoTime && shift != *k.shifts.At(slot)
	if k.rules.Dated && shift != 0 || k.rules.Timed && differs {
		return 0, false, DateOrderError{row}
	}
	return shift, hasStart && !differs, nil
}

// goesBack reports whether a fix is earlier than the last timed one of its
// segment, however many without a time lie between them.
func (k *Linker) goesBack(slot int32, step Step, leg candidate) bool {
	last := k.fixes[slot].time
	switch {
	case step != Leg:
		if leg.to.Nanos == record.NoTime {
			*k.lastTimed.At(slot) = record.NoTime
		}
		return false
	case leg.to.Nanos == record.NoTime:
		if last != record.NoTime {
			*k.lastTimed.At(slot) = last
		}
		return false
	case last == record.NoTime:
		return leg.to.Nanos < *k.lastTimed.At(slot) && !k.ambiguous
	}
	return leg.seconds < 0
}

// start returns the index of a fix in the batch, adding it if it came earlier.
func (k *Linker) start(b *record.Batch, last *fix) int32 {
	if last.row >= k.rowsDone {
		return int32(last.row - k.rowsDone)
	}
	b.Lat, b.Lon = append(b.Lat, last.lat), append(b.Lon, last.lon)
	return int32(len(b.Lat) - 1)
}

// find returns a key's slot, and the step that its next fix takes if no rule says otherwise.
func (k *Linker) find(tag Tag, key []byte) (int32, Step) {
	if isJoined(key) {
		slot, step := k.find(tagOf(soleKey), soleKey)
		if step == Leg && !bytes.Equal(key, k.lineKey) {
			step = Break
		}
		k.lineKey = append(k.lineKey[:0], key...)
		return slot, step
	}
	if key[0] != lineMark {
		return k.findByKey(tag, key)
	}
	if bytes.Equal(key, k.lineKey) {
		return lineSlot, Leg
	}
	step := Break
	if !bytes.Equal(Identity(key), Identity(k.lineKey)) {
		step, k.fixes[lineSlot].row = First, noFix
	}
	k.lineKey = append(k.lineKey[:0], key...)
	return lineSlot, step
}

// findByKey is find for a key that comes from a column. The step is a break unless
// the track's last fix was on the same line, or neither is on any.
func (k *Linker) findByKey(tag Tag, key []byte) (int32, Step) {
	var line [lineSuffixBytes]byte
	if hasLineSuffix(key) {
		copy(line[:], key[len(key)-lineSuffixBytes:])
		key, k.hasLines = Identity(key), true
		tag = tagOf(key)
	}
	slot, added := k.index.slot(tag, key)
	step := Leg
	if k.hasLines && *k.lines.At(slot) != line {
		step, *k.lines.At(slot) = Break, line
	}
	if added {
		step, k.fixes = First, append(k.fixes, fix{row: noFix})
	}
	return slot, step
}

// judge applies the limits on gaps and speed to a step.
func (k *Linker) judge(slot int32, step Step, leg candidate) Step {
	if step == Leg && k.rules.isGap(leg) {
		step = Break
	}
	if k.rules.MaxSpeed > 0 {
		outliers := k.outliers.At(slot)
		if step == Leg && k.rules.isTooFast(leg) {
			if *outliers < mostOutliers {
				*outliers++
				return Skipped
			}
			step = Break
		}
		*outliers = 0
	}
	return step
}
