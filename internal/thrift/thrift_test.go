package thrift

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	library "github.com/parquet-go/parquet-go/encoding/thrift"
)

// sample has a field of every kind that a footer does, and numbers that are far apart.
type sample struct {
	Flag  bool     `thrift:"1,required"`
	Small int32    `thrift:"2,required"`
	Name  string   `thrift:"3,required"`
	Flags []bool   `thrift:"4,required"`
	Many  []int64  `thrift:"40,required"`
	Ratio float64  `thrift:"41,required"`
	Inner []nested `thrift:"300,required"`
}

type nested struct {
	Nulls *int64 `thrift:"3,optional"`
}

func encodedSample(t testing.TB) (sample, []byte) {
	s := sample{true, -7, strings.Repeat("é", 100), []bool{true, false}, slices.Repeat([]int64{1 << 60}, 20), 0.5, []nested{{}, {new(int64(9))}}}
	data, err := library.Marshal(new(library.CompactProtocol), &s)
	if err != nil {
		t.Fatal(err)
	}
	return s, data
}

func TestAnEditChangesOnlyItsFieldsForTheLibrary(t *testing.T) {
	want, data := encodedSample(t)
	s, length, err := Parse(append(data, "more"...))
	if err != nil || length != len(data) || !bytes.Equal(s.Append(nil), data) {
		t.Fatalf("got %x of %d bytes (%v), want %x", s.Append(nil), length, err, data)
	}
	inner := slices.Collect(s.Get(300).Elements())
	if !s.Get(1).Bool() || s.Get(2).Int() != -7 || string(s.Get(3).Bytes()) != want.Name || inner[0].Struct().Has(3) || inner[1].Struct().Get(3).Int() != 9 {
		t.Errorf("got the fields %v, want those of %+v", s, want)
	}
	want.Flag, want.Name, want.Flags, want.Many = false, "x", []bool{false, true, true}, []int64{-1}
	edited := s.With(1, Bool(false)).With(3, Binary("x")).With(4, List(Bool(false), Bool(true), Bool(true))).Without(40).With(40, List(Int64(-1)))
	var got sample
	if err := library.Unmarshal(new(library.CompactProtocol), edited.Append(nil), &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v (%v), want %+v", got, err, want)
	}
}

func TestACutStructEndsTooSoon(t *testing.T) {
	_, data := encodedSample(t)
	for length := range data {
		if _, _, err := Parse(data[:length]); !errors.Is(err, ErrShort) {
			t.Fatalf("%d of %d bytes: got %v, want %v", length, len(data), err, ErrShort)
		}
	}
}

func FuzzParse(f *testing.F) {
	_, data := encodedSample(f)
	f.Add(data)
	f.Add([]byte("\x19\xfc\xff\xff\xff\xff\x0f"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, _, err := Parse(data)
		if err != nil {
			return
		}
		for _, field := range s {
			_, _, _ = field.Value.Int(), field.Value.Bytes(), field.Value.Struct()
			for element := range field.Value.Elements() {
				_, _, _ = element.Int(), element.Bytes(), element.Struct()
			}
		}
		if again, _, err := Parse(s.Append(nil)); err != nil || !bytes.Equal(again.Append(nil), s.Append(nil)) {
			t.Errorf("%x is written as %x, which is read as %v (%v)", data, s.Append(nil), again, err)
		}
	})
}
