package csvio

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

const benchRows = 20_000 // more than any batch holds

// workload is a log whose first four columns are selected.
type workload struct {
	name, header string
	rows         []byte
	delimiter    rune
}

func workloads() []workload {
	random := rand.New(rand.NewPCG(9, 10))
	var fleet, twin, wide, textual []byte
	for i := range benchRows {
		ship := random.IntN(2000)
		row := fmt.Sprintf("%d,2024-03-01T00:%02d:%02dZ,%.6f,%.6f,%.1f,VESSEL %d",
			211000000+37*ship, i/600, i%60, random.Float64()*120-60, random.Float64()*360-180, random.Float64()*22, ship)
		fleet = fmt.Appendf(fleet, "%s\n", row)
		twin = fmt.Appendf(twin, "\"%s\"\r\n", strings.NewReplacer(",", `";"`, ".", ",").Replace(row))
		textual = fmt.Appendf(textual, "V%d,March 1,N%.6f,E%.6f\n", ship, random.Float64()*90, random.Float64()*180)
		wide = fmt.Appendf(wide, "%s,%.1f,%d,IMO%d,C4SQ2,70,0,%d,25,9.5,,A\n", row, random.Float64()*360, random.IntN(360), 9395044+ship, ship/7)
	}
	return []workload{
		{"fleet", "mmsi,time,lat,lon,sog,name\n", fleet, ','},
		{"quoted", "mmsi;time;lat;lon;sog;name\r\n", twin, ';'},
		{"textual", "name,date,lat,lon\n", textual, ','},
		{"wide", "mmsi,time,lat,lon,sog,name,cog,heading,imo,call,type,status,length,width,draft,cargo,class\n", wide, ','},
	}
}

// open returns a reader of the workload's rows, repeated for ever.
func (w workload) open(tb testing.TB) *Reader {
	r, err := NewReader(w.name, io.MultiReader(strings.NewReader(w.header), &endless{text: string(w.rows)}), Options{})
	if err != nil {
		tb.Fatal(err)
	}
	r.Select([]record.Field{{Index: 0}, {Index: 1}, {Index: 2}, {Index: 3}})
	return r
}

func next(tb testing.TB, r *Reader, batch *record.Batch) {
	if err := r.Read(batch); err != nil {
		tb.Fatal(err)
	}
	if err := r.Parse(batch); err != nil {
		tb.Fatal(err)
	}
	r.Place(batch)
}

// perRow times a pass that returns how many rows it handled.
func perRow(b *testing.B, pass func() int) {
	b.ReportAllocs()
	rows := 0
	for b.Loop() {
		rows += pass()
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(rows), "ns/row")
}

// BenchmarkRead includes one copy of the input, in place of the system call.
func BenchmarkRead(b *testing.B) {
	for _, w := range workloads() {
		b.Run(w.name+"/csvio", func(b *testing.B) {
			r, batch := w.open(b), new(record.Batch)
			perRow(b, func() int {
				next(b, r, batch)
				return batch.Len()
			})
		})
		b.Run(w.name+"/encoding-csv", func(b *testing.B) {
			perRow(b, func() (rows int) {
				r := csv.NewReader(bytes.NewReader(w.rows))
				r.Comma, r.ReuseRecord = w.delimiter, true
				for _, err := r.Read(); err == nil; _, err = r.Read() {
					rows++
				}
				return rows
			})
		})
	}
}

// legColumns are like those of distance, bearing, rhumb and cross-track.
func legColumns(rows int) []record.Column {
	random := rand.New(rand.NewPCG(11, 12))
	columns := []record.Column{{Places: 3}, {Places: 6, Circular: true}, {Places: 3}, {Places: 6, Circular: true}, {Places: 3}}
	for i, spread := range [][2]float64{{0, 2000}, {0, 360}, {0, 2000}, {0, 360}, {-1e7, 2e7}} {
		for range rows {
			x := spread[0] + random.Float64()*spread[1]
			if random.IntN(50) == 0 {
				x = math.NaN()
			}
			columns[i].Numbers = append(columns[i].Numbers, x)
		}
	}
	return columns
}

func BenchmarkWrite(b *testing.B) {
	for _, w := range workloads() {
		r, batch := w.open(b), new(record.Batch)
		selectAll(r)
		next(b, r, batch)
		batch.Columns = legColumns(batch.Len())
		size := len(batch.Text)
		for name, fromCells := range map[string]bool{"copied": false, "cells": true} {
			b.Run(w.name+"/"+name, func(b *testing.B) {
				writer := NewWriter(io.Discard, record.Output{Names: r.Source().Columns}, WriterOptions{Dialect: r.Source().Dialect, FromCells: fromCells})
				perRow(b, func() int {
					batch.Text = batch.Text[:size]
					if err := writer.Frame(batch); err != nil {
						b.Fatal(err)
					}
					writer.Fill(batch)
					return batch.Len()
				})
			})
		}
		b.Run(w.name+"/strconv", func(b *testing.B) {
			perRow(b, func() int {
				batch.Out = batch.Out[:0]
				for row, text := range batch.Records {
					batch.Out = append(batch.Out, batch.Bytes(text)...)
					for _, column := range batch.Columns {
						batch.Out = strconv.AppendFloat(append(batch.Out, ','), column.Numbers[row], 'f', column.Places, 64)
					}
					batch.Out = append(batch.Out, '\n')
				}
				return batch.Len()
			})
		})
	}
}

// trip takes one batch through all that this package does, and reads its positions.
func trip(tb testing.TB, r *Reader, w *Writer, batch *record.Batch, columns []record.Column) {
	next(tb, r, batch)
	batch.Lat, batch.Lon = record.Resize(batch.Lat, batch.Len()), record.Resize(batch.Lon, batch.Len())
	number.ParseColumn(batch.Text, batch.Cells[2], true, batch.Lat)
	number.ParseColumn(batch.Text, batch.Cells[3], true, batch.Lon)
	batch.Columns = columns
	if err := w.Frame(batch); err != nil {
		tb.Fatal(err)
	}
	w.Fill(batch)
}

func BenchmarkChunkSize(b *testing.B) {
	fleet, columns := workloads()[0], legColumns(benchRows)
	for kibibytes := 16; kibibytes <= 1024; kibibytes *= 2 {
		b.Run(fmt.Sprint(kibibytes, "KiB"), func(b *testing.B) {
			r, w, batch := fleet.open(b), NewWriter(io.Discard, record.Output{}, WriterOptions{}), new(record.Batch)
			r.chunkBytes = kibibytes << 10
			perRow(b, func() int {
				trip(b, r, w, batch, columns)
				return batch.Len()
			})
		})
	}
}

func TestRowsCostNoAllocation(t *testing.T) {
	columns := legColumns(benchRows)
	for _, load := range workloads() {
		r, w, batch := load.open(t), NewWriter(io.Discard, record.Output{}, WriterOptions{}), new(record.Batch)
		// The race detector makes pools forget, at a few allocations a batch.
		if got := testing.AllocsPerRun(40, func() { trip(t, r, w, batch, columns) }); got > 3 {
			t.Errorf("%s: got %v allocations for %d rows, want none", load.name, got, batch.Len())
		}
	}
}
