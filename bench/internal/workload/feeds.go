package workload

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"time"
)

func (v fix) moment() time.Time { return logStart.Add(time.Duration(v.second) * time.Second) }

// RawAIS is the fleet as a shore station hears it. Every fifth vessel is of
// class B. Of each 50 sentences, two are the parts of a ship's name.
type RawAIS struct {
	Sentences int

	// Tagged puts the time in a tag block before each sentence.
	Tagged bool
}

const sentencesToAName = 50

// Reports returns how many of the sentences are positions.
func (a RawAIS) Reports() int { return a.Sentences - 2*(a.Sentences/sentencesToAName) }

// Write writes it as NMEA.
func (a RawAIS) Write(w io.Writer) error {
	out, reports := bufio.NewWriter(w), 0
	for v := range (Fleet{Rows: a.Reports(), Tracks: FleetTracks}).fixes() {
		var tags string
		if a.Tagged {
			tags = `\` + checked(fmt.Sprintf("s:shore,c:%d", v.moment().Unix())) + `\`
		}
		fmt.Fprintf(out, "%s!%s\r\n", tags, checked("AIVDM,1,1,,A,"+v.positionReport()+",0"))
		if reports++; reports%(sentencesToAName-2) == 0 && reports/(sentencesToAName-2) <= a.Sentences/sentencesToAName {
			const firstPart = 60
			name, sequence := v.staticReport(), reports/sentencesToAName%10
			fmt.Fprintf(out, "%s!%s\r\n", tags, checked(fmt.Sprintf("AIVDM,2,1,%d,B,%s,0", sequence, name[:firstPart])))
			fmt.Fprintf(out, "%s!%s\r\n", tags, checked(fmt.Sprintf("AIVDM,2,2,%d,B,%s,2", sequence, name[firstPart:])))
		}
	}
	return out.Flush()
}

// checked adds the checksum to the body of a sentence or a tag block.
func checked(body string) string {
	var sum byte
	for _, c := range []byte(body) {
		sum ^= c
	}
	return fmt.Sprintf("%s*%02X", body, sum)
}

// aisBits is a message, with a byte for each bit.
type aisBits []byte

func (b aisBits) with(width, value int) aisBits {
	for bit := width - 1; bit >= 0; bit-- {
		b = append(b, byte(value>>bit&1))
	}
	return b
}

// spelled fills the message up to a length, and gives a character for each six bits.
func (b aisBits) spelled(length int) string {
	const alphabet = "0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVW`abcdefghijklmnopqrstuvw"
	text := make([]byte, (length+5)/6)
	for i, bit := range b {
		text[i/6] |= bit << (5 - i%6)
	}
	for i, value := range text {
		text[i] = alphabet[value]
	}
	return string(text)
}

func (v fix) positionReport() string {
	b := aisBits{}.with(6, 1).with(2, 0).with(30, v.mmsi()).with(4, v.track%9).with(8, 0)
	if v.track%5 == 0 {
		b = aisBits{}.with(6, 18).with(2, 0).with(30, v.mmsi()).with(8, 0)
	}
	units := func(degrees float64) int { return int(math.Round(degrees * 600_000)) }
	return b.with(10, int(10*v.knots)).with(1, 0).with(28, units(v.lon)).with(27, units(v.lat)).
		with(12, int(10*v.course)).with(9, int(v.course)).with(6, v.second%60).spelled(168)
}

func (v fix) staticReport() string {
	b := aisBits{}.with(6, 5).with(2, 0).with(30, v.mmsi()).with(32, 0).with(42, 0)
	for _, c := range []byte(fmt.Sprintf("%-20s", fmt.Sprint("VESSEL ", v.track))) {
		b = b.with(6, int(c))
	}
	return b.with(8, 60+v.track%30).spelled(424)
}

// Receiver is one track as a satellite receiver sends it: a GGA and an RMC sentence each second.
type Receiver struct{ Fixes int }

// Write writes it as NMEA.
func (r Receiver) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	for v := range (Fleet{Rows: r.Fixes, Tracks: 1}).fixes() {
		clock, position := v.moment().Format("150405.00"), degreesAndMinutes(v.lat, 2, "NS")+","+degreesAndMinutes(v.lon, 3, "EW")
		fmt.Fprintf(out, "$%s\r\n", checked(fmt.Sprintf("GPGGA,%s,%s,1,%02d,0.9,%.1f,M,46.9,M,,", clock, position, 5+v.second%7, 200+v.course)))
		fmt.Fprintf(out, "$%s\r\n", checked(fmt.Sprintf("GPRMC,%s,A,%s,%.2f,%.2f,%s,,,A", clock, position, v.knots, v.course, v.moment().Format("020106"))))
	}
	return out.Flush()
}

func degreesAndMinutes(degrees float64, digits int, hemispheres string) string {
	const unitsInMinute = 10_000
	units, side := int(math.Round(math.Abs(degrees)*60*unitsInMinute)), math.Float64bits(degrees)>>63
	return fmt.Sprintf("%0*d%02d.%04d,%c", digits, units/unitsInMinute/60, units/unitsInMinute%60, units%unitsInMinute, hemispheres[side])
}
