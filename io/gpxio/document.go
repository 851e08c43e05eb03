package gpxio

import (
	"bufio"
	"io"
	"math"
	"sync/atomic"
	"time"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// Programs that read Garmin's extension look for its usual prefix, and not its namespace.
const (
	garminPrefix = "gpxtpx"
	ownPrefix    = "legwork"

	documentHead = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="Legwork" xmlns="http://www.topografix.com/GPX/1/1"
  xmlns:` + garminPrefix + `="http://www.garmin.com/xmlschemas/TrackPointExtension/v1"
  xmlns:` + ownPrefix + `="https://github.com/legwork-geo/legwork/gpx/v1">
`
)

// document is what the writers of tracks and of waypoints share.
type document struct {
	out     *bufio.Writer
	started bool

	// added is by new column. It is zero for one that is not written as an extension.
	added []tags

	replaced atomic.Int64
}

func (d *document) init(w io.Writer, added []string, uses extensionNames) {
	const bufferBytes = 256 << 10
	d.out = bufio.NewWriterSize(w, bufferBytes)
	for _, name := range added {
		d.added = append(d.added, uses.tagsFor(name))
	}
}

// write sends text, after the head if that is still due.
func (d *document) write(text []byte) error {
	if !d.started {
		d.started = true
		_, _ = d.out.WriteString(documentHead) // an error sticks
	}
	_, err := d.out.Write(text)
	return err
}

func (d *document) end(closing string) error {
	if err := d.write([]byte(closing + "</gpx>\n")); err != nil {
		return err
	}
	return d.out.Flush()
}

// Notes counts the characters that XML cannot hold. Call it after Close.
func (d *document) Notes() []record.Note {
	if count := d.replaced.Load(); count > 0 {
		return []record.Note{{Topic: record.ReplacedText, Count: count}}
	}
	return nil
}

func (d *document) appendText(dst, text []byte) []byte {
	dst, replaced := appendText(dst, text)
	if replaced > 0 {
		d.replaced.Add(replaced)
	}
	return dst
}

// appendFix follows the name of a point's element with its position, elevation and time.
func appendFix(dst []byte, v record.Vertex) []byte {
	if v.Lon == 180 { // which the schema leaves out
		v.Lon = -180
	}
	dst = number.Append(append(dst, ` lat="`...), v.Lat, record.FullPrecision, false)
	dst = append(number.Append(append(dst, `" lon="`...), v.Lon, record.FullPrecision, false), `">`...)
	if !math.IsNaN(v.ElevationMetres) {
		dst = append(number.Append(append(dst, "<ele>"...), v.ElevationMetres, record.FullPrecision, false), "</ele>"...)
	}
	if v.Nanos != record.NoTime {
		dst = append(time.Unix(0, v.Nanos).UTC().AppendFormat(append(dst, "<time>"...), time.RFC3339Nano), "</time>"...)
	}
	return dst
}

// appendExtensions appends the framed ones and then a row's new values, if there are any of either.
func (d *document) appendExtensions(dst, framed []byte, b *record.Batch, row int) []byte {
	const open = "<extensions>"
	start := len(dst)
	dst = append(append(dst, open...), framed...)
	for i, t := range d.added {
		switch c := &b.Columns[i]; {
		case t.open == "":
		case c.IsText:
			if text := b.Bytes(c.Texts[row]); len(text) > 0 {
				dst = append(d.appendText(append(dst, t.open...), text), t.close...)
			}
		case math.Abs(c.Numbers[row]) <= math.MaxFloat64: // neither NaN nor infinite
			dst = append(number.Append(append(dst, t.open...), c.Numbers[row], c.Places, c.Circular), t.close...)
		}
	}
	if len(dst) == start+len(open) {
		return dst[:start]
	}
	return append(dst, "</extensions>"...)
}
