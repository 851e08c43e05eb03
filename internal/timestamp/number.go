package timestamp

import "math"

// The seconds from 1970 to the starts of 1980 and of 2101. They are less than
// a thousandfold apart, so a count falls between them in at most one unit.
const (
	firstLikelySecond = 315532800
	endLikelySecond   = 4133980800
)

// epochUnit is a unit in which time since 1970 is counted.
type epochUnit struct {
	name      string
	digits    int // the unit is 10^digits nanoseconds
	perSecond int64
}

var epochUnits = [...]epochUnit{
	{"seconds", 9, 1},
	{"milliseconds", 6, 1e3},
	{"microseconds", 3, 1e6},
	{"nanoseconds", 0, 1e9},
}

// number is a decimal kept as digits, because a float64 would round a count of
// nanoseconds.
type number struct {
	whole, fraction []byte
	exponent        int
	negative        bool
}

// scan reports whether all of text is a number, with a point or a comma.
func (n *number) scan(text []byte) bool {
	r := reader{text: text}
	n.negative = r.sign() < 0
	if n.whole = r.digits(); len(n.whole) == 0 {
		return false
	}
	if r.skip('.') || r.skip(',') {
		n.fraction = r.digits()
	}
	if r.skip('e') || r.skip('E') {
		sign := r.sign()
		value, width := r.integer()
		if width == 0 || width > 3 {
			return false
		}
		if n.exponent = value; sign < 0 {
			n.exponent = -value
		}
	}
	return r.done()
}

// scaled returns n times 10^power without its fraction, and whether that fits.
func (n *number) scaled(power int) (value int64, ok bool) {
	for i := range len(n.whole) + n.exponent + power {
		var digit int64
		if i < len(n.whole) {
			digit = int64(n.whole[i] - '0')
		} else if i-len(n.whole) < len(n.fraction) {
			digit = int64(n.fraction[i-len(n.whole)] - '0')
		}
		if value >= math.MaxInt64/10 {
			return 0, false
		}
		value = value*10 + digit
	}
	if n.negative {
		return -value, true
	}
	return value, true
}

// isCompactDate reports whether n has the shape of YYYYMMDD, alone or with
// hhmmss and milliseconds, in the 1900s or 2000s. No likely epoch count has.
func (n *number) isCompactDate() bool {
	if width := len(n.whole); width != 8 && width != 14 && width != 17 || n.exponent != 0 {
		return false
	}
	century := atoi(n.whole[:2])
	return century == 19 || century == 20
}

// isHourStamp reports whether n could be YYYYMMDDhh, as storm tracks are dated.
// As epoch seconds such numbers lie between 2030 and 2036.
func (n *number) isHourStamp() bool {
	if len(n.whole) != 10 || len(n.fraction) > 0 {
		return false
	}
	year := atoi(n.whole[:4])
	return 1900 <= year && year < 2100 && isDate(year, atoi(n.whole[4:6]), atoi(n.whole[6:8])) && atoi(n.whole[8:]) < 24
}

// likelyUnit returns the index of the unit in which n is a time from 1980 to 2100.
func (n *number) likelyUnit() (index int, ok bool) {
	count, _ := n.scaled(0)
	for i, unit := range epochUnits {
		if firstLikelySecond*unit.perSecond <= count && count < endLikelySecond*unit.perSecond {
			return i, true
		}
	}
	return 0, false
}

// parseEpoch reads a count whose unit nobody stated.
func (f *Format) parseEpoch(n *number) (Time, error) {
	index, ok := n.likelyUnit()
	switch {
	case !ok && onlyZeros(n.whole) && onlyZeros(n.fraction) && !f.unreadable:
		return Time{}, nil
	case !ok && n.isYearOne():
		return Time{}, ErrPlaceholder
	case !ok:
		return Time{}, errEpoch
	case f.maybeHourStamps:
		return Time{}, errHourStamp
	case f.rounded:
		return Time{}, errRounded
	case f.unit != nil && f.unit != &epochUnits[index]:
		return Time{}, ErrUnit
	}
	return n.epochTime(&epochUnits[index])
}

func (n *number) epochTime(unit *epochUnit) (Time, error) {
	nanos, ok := n.scaled(unit.digits)
	if !ok {
		return Time{}, ErrRange
	}
	return Time{Nanos: nanos}, nil
}
