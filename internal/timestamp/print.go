package timestamp

import "time"

// Append prints nanoseconds from 1970 as time.RFC3339Nano does in UTC, in a third of the time for whole seconds.
func Append(dst []byte, nanos int64) []byte {
	if nanos < 0 || nanos%1e9 != 0 {
		return time.Unix(0, nanos).UTC().AppendFormat(dst, time.RFC3339Nano)
	}
	seconds := uint64(nanos) / 1e9
	year, month, day := dateOf(uint32(seconds / secondsPerDay))
	clock := uint32(seconds % secondsPerDay)
	dst = append(dst, "0000-00-00T00:00:00Z"...)
	text := (*[20]byte)(dst[len(dst)-20:])
	put := func(at int, pair uint32) { text[at], text[at+1] = '0'+byte(pair/10), '0'+byte(pair%10) }
	put(0, year/100)
	put(2, year%100)
	put(5, month)
	put(8, day)
	put(11, clock/3600)
	put(14, clock/60%60)
	put(17, clock%60)
	return dst
}

// dateOf undoes midnight, for days from 1970. In quarter days, every century and every year has the same length.
func dateOf(days uint32) (year, month, day uint32) {
	const daysOf400Years, daysOf4Years = 146097, 1461
	quarters := 4*(days+daysBefore1970) + 3
	century, ofCentury := quarters/daysOf400Years, quarters%daysOf400Years|3
	year, ofYear := 100*century+ofCentury/daysOf4Years, ofCentury%daysOf4Years/4
	if month = (5*ofYear+2)/153 + 3; month > 12 {
		year, month = year+1, month-12
	}
	return year, month, ofYear - uint32(daysFromMarch[month]) + 1
}
