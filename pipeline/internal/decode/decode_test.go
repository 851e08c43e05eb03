package decode_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/legwork-geo/legwork/io/record"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

const log = "mmsi,lat,lon,hdop\n1,1,2,1\n1,,,1\n2,3,4,9\n2,0,0,1\n1,north,2,1\n"

func TestEachRowGetsItsStatus(t *testing.T) {
	for onError, last := range map[spec.OnError]record.Status{spec.Keep: record.Kept, spec.Drop: record.Dropped} {
		s := rig.Settings(log)
		s.Reading.OnError, s.Reading.NoFix = onError, []geodesy.Point{{}}
		s.Reading.Ignore, _ = spec.ParseConditions("Ignore", []string{"hdop>5"})
		b, _, err := rig.Link(t, s)
		rig.Check(t, err)
		if want := []record.Status{record.Positioned, record.NoPosition, record.Ignored, record.NoPosition, last}; !slices.Equal(b.Status, want) {
			t.Errorf("got %v, want %v", b.Status, want)
		}
		if b.Lat[0] != 1 || b.Lon[0] != 2 || string(b.Track(2)) != "2" {
			t.Errorf("got %v, %v and the key %q", b.Lat, b.Lon, b.Track(2))
		}
	}
}

func TestABadRowStopsTheJobWithItsPlace(t *testing.T) {
	_, _, err := rig.Link(t, rig.Settings(log))
	if fault, ok := errors.AsType[*record.Error](err); !ok || fault.File != "a" || fault.Line != 6 {
		t.Errorf("got %v, want an error at a:6", err)
	}
}
