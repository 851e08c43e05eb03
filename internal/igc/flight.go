package igc

import (
	"bytes"
	"strconv"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// flight takes the lines of a log, in order.
type flight struct {
	outline    *Outline
	extensions []extension

	dateNanos  int64 // or record.NoTime
	clockNanos int64 // of the latest fix
}

func (f *flight) take(t *rowwise.Table, number int64, line []byte) {
	switch {
	case isOfType(line, 'B'):
		t.Add(number)
		if fix, ok := parseFix(line); ok {
			f.setFix(t, fix, line)
		} else {
			err := record.Error{Problem: record.DamagedRecord, Value: string(line), Reason: record.Quote(line) + " is cut short, or is not a fix"}
			t.SetFault(line, record.Fault{Err: err, Unaligned: true})
		}
	case isOfType(line, 'A'): // the next flight, which may have no I record
		f.extensions = nil
	case isOfType(line, 'I'):
		f.extensions, _ = parseExtensions(line) // the outline has checked it
		for i := range f.extensions {
			f.extensions[i].column = f.outline.columnOf(f.extensions[i].code)
		}
	case isDateHeader(line) && f.outline.hasDate:
		f.dateNanos, f.clockNanos = record.NoTime, 0
		if nanos, ok := parseDateHeader(line); ok {
			f.dateNanos = nanos
		}
	}
}

func (f *flight) setFix(t *rowwise.Table, fix fix, line []byte) {
	for _, e := range f.extensions {
		switch value := e.in(line); {
		case e.code == latDigits:
			fix.lat.refine(value)
		case e.code == lonDigits:
			fix.lon.refine(value)
		case e.column >= 0:
			t.SetText(e.column, plainValue(value))
		}
	}
	hasPosition := fix.isValid || fix.lat.units != 0 || fix.lon.units != 0
	if hasPosition {
		t.SetFloat(latColumn, fix.lat.degrees())
		t.SetFloat(lonColumn, fix.lon.degrees())
	}
	t.SetInt(timeColumn, f.timeOf(fix.clockNanos, hasPosition))
	t.SetInt(pressureColumn, fix.pressureMetres)
	if !fix.isValid {
		t.SetText(validColumn, []byte("false"))
		return
	}
	t.SetInt(eleColumn, fix.eleMetres)
	t.SetText(validColumn, []byte("true"))
}

// timeOf moves on a day at midnight. A logger that has no position may have no clock either, so only a fix moves the date for good.
func (f *flight) timeOf(clockNanos int64, isFix bool) int64 {
	if f.dateNanos == record.NoTime {
		return record.NoTime
	}
	dateNanos := f.dateNanos
	if f.clockNanos-clockNanos > timestamp.DayNanos/2 {
		dateNanos += timestamp.DayNanos
	}
	if isFix {
		f.dateNanos, f.clockNanos = dateNanos, clockNanos
	}
	return dateNanos + clockNanos
}

// plainValue returns a number less the zeros that pad it, and any other value as it is.
func plainValue(value []byte) []byte {
	if n, ok := parseSigned(value); ok {
		return strconv.AppendInt(nil, n, 10)
	}
	return bytes.TrimSpace(value)
}
