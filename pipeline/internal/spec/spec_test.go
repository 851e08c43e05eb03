package spec

import (
	"reflect"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// A need that With forgot would be lost as soon as a job had two results.
func TestNeedsThatAreJoinedLoseNothing(t *testing.T) {
	var all Needs
	for field, value := range reflect.ValueOf(&all).Elem().Fields() {
		switch field.Type.Kind() {
		case reflect.Bool:
			value.SetBool(true)
		case reflect.Slice:
			value.Set(reflect.MakeSlice(field.Type, 1, 1))
		default:
			value.Set(reflect.ValueOf(phrase.Of("something")))
		}
	}
	for _, got := range []Needs{all.With(Needs{}), Needs{}.With(all)} {
		if !reflect.DeepEqual(got, all) {
			t.Errorf("got %+v, want %+v", got, all)
		}
	}
}

func TestABoxHoldsItsEdgesOnEitherSideOfTheAntimeridian(t *testing.T) {
	box := Box{West: 170, South: -1, East: -170, North: 1}
	for lon, want := range map[float64]bool{170: true, 180: true, -180: true, -170: true, 190: true, 169.9: false, 0: false, 190.1: false} {
		if got := box.Holds(1, lon); got != want || box.Holds(1.1, lon) {
			t.Errorf("at %v: got %v, want %v", lon, got, want)
		}
	}
}

func TestAZoneIsANameOrAnOffset(t *testing.T) {
	for name, want := range map[string]int{"": 0, "+05:30": 19800, "-0800": -28800, "+02": 7200} {
		zone, err := ParseZone(name)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := time.Unix(0, 0).In(zone).Zone(); got != want {
			t.Errorf("%q: got %d s, want %d", name, got, want)
		}
	}
	if _, err := ParseZone("Mars/Olympus"); err == nil {
		t.Error("got no error for a zone that does not exist")
	}
}
