// Package rig is for the tests of the rooms. It takes a small log as far as a room needs it.
package rig

import (
	"math"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/decode"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Settings returns those of a job that measures legs, on an earth where a degree
// is 1 km. Its inputs are the given texts, in memory under the names a, b and so on.
func Settings(texts ...string) *spec.Settings {
	files := new(store.Memory)
	s := &spec.Settings{
		Store: files, Earth: spec.NewEarth("", 180/math.Pi*1000, ""), Choice: columns.Choice{Zone: time.UTC},
		Needs: spec.Needs{Legs: true}, Workers: 2, MemoryBytes: 1 << 20,
	}
	for i, text := range texts {
		s.Inputs = append(s.Inputs, spec.Input{Name: string(rune('a' + i))})
		files.Put(s.Inputs[i].Name, []byte(text))
	}
	return s
}

// Choose opens the inputs until the end of the test, and chooses their columns.
func Choose(t *testing.T, s *spec.Settings, notices *notice.Log) (schema.Columns, error) {
	files := input.NewSet(t.Context(), s)
	t.Cleanup(files.Close)
	return schema.Choose(t.Context(), s, files, func(_, _ *format.Format) input.Use { return input.Use{} }, notices)
}

// Link returns the first batch of the inputs, decoded and linked.
func Link(t *testing.T, s *spec.Settings) (*ops.Batch, schema.Columns, error) {
	t.Helper()
	c, err := Choose(t, s, new(notice.Log))
	Check(t, err)
	decoder, err := decode.New(s, c, nil, false, nil)
	Check(t, err)
	b, reading := new(ops.Batch), new(decode.Reading)
	_, err = decoder.Read(&b.Decoded, reading)
	Check(t, err)
	decoder.Parse(&b.Decoded, reading)
	if err := decoder.Place(&b.Decoded, reading); err != nil {
		return b, c, err
	}
	return b, c, b.Link(decode.NewLinker(s.Rules(c.OwnLegs), c))
}

// Check ends the test at an error.
func Check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
