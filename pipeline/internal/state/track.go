package state

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Tracks is all that a job remembers of its tracks.
type Tracks struct {
	linker  *track.Linker
	keepers []track.Keeper
	names   []string // under which the keepers are saved
}

// NewTracks tells apart keepers of one name, as several results may each follow stops by
// rules of their own. The first has the plain name, and the later ones a number after it.
func NewTracks(linker *track.Linker, keepers []track.Keeper) Tracks {
	t, uses := Tracks{linker: linker, keepers: keepers}, map[string]int{}
	for _, keeper := range keepers {
		name := keeper.Name
		if uses[name]++; uses[name] > 1 {
			name += " #" + strconv.Itoa(uses[name])
		}
		t.names = append(t.names, name)
	}
	return t
}

// trackLine is one track. Users hold files of these, so its keys never change.
type trackLine struct {
	Track    []string `json:"track"`
	Lat      float64  `json:"lat"`
	Lon      float64  `json:"lon"`
	Nanos    *int64   `json:"time_ns,omitempty"`
	Outliers uint8    `json:"outliers,omitempty"`

	// The memory of the keepers that version 1 has. What is NaN is left out.
	Metres     *float64 `json:"cumulative_m,omitempty"`
	LostMetres float64  `json:"cumulative_residue_m,omitempty"`
	Segment    *float64 `json:"segment,omitempty"`
	Heading    *float64 `json:"final_bearing_deg,omitempty"`
	Speed      *float64 `json:"speed_mps,omitempty"`
	Seconds    *float64 `json:"duration_s,omitempty"`

	// Kept is that of any other keeper, by its name.
	Kept map[string]memory `json:"kept,omitempty"`
}

type memory struct {
	Numbers []number `json:"numbers,omitempty"`
	Times   []int64  `json:"times_ns,omitempty"`
	Texts   []string `json:"texts,omitempty"`
}

// The keepers that version 1 has, which are the running values of built-in operations.
const (
	cumulative   = "cumulative"
	segment      = "segment"
	turn         = "turn"
	acceleration = "acceleration"
)

func (t Tracks) lineOf(slot int32, saved track.Saved) trackLine {
	l := trackLine{Track: append([]string{}, saved.Key...), Lat: saved.Last.Lat, Lon: saved.Last.Lon, Outliers: saved.Outliers}
	if saved.Last.Nanos != record.NoTime {
		l.Nanos = &saved.Last.Nanos
	}
	for i, keeper := range t.keepers {
		l.keep(t.names[i], keeper.Save(slot))
	}
	return l
}

func (l *trackLine) keep(name string, m track.Memory) {
	switch n := m.Numbers; {
	case name == cumulative && len(n) == 2:
		if l.Metres = finite(&n[0]); finite(&n[1]) != nil {
			l.LostMetres = n[1]
		}
	case name == segment && len(n) == 1:
		l.Segment = finite(&n[0])
	case name == turn && len(n) == 1:
		l.Heading = finite(&n[0])
	case name == acceleration && len(n) == 2:
		l.Speed, l.Seconds = finite(&n[0]), finite(&n[1])
	case len(n)+len(m.Times)+len(m.Texts) > 0:
		if l.Kept == nil {
			l.Kept = map[string]memory{}
		}
		l.Kept[name] = memory{converted[number](n), m.Times, m.Texts}
	}
}

func (l *trackLine) memoryOf(name string) track.Memory {
	if m, found := l.Kept[name]; found {
		return track.Memory{Numbers: converted[float64](m.Numbers), Times: m.Times, Texts: m.Texts}
	}
	switch name {
	case cumulative:
		return track.Memory{Numbers: []float64{orNaN(l.Metres), l.LostMetres}}
	case segment:
		return track.Memory{Numbers: []float64{orNaN(l.Segment)}}
	case turn:
		return track.Memory{Numbers: []float64{orNaN(l.Heading)}}
	case acceleration:
		return track.Memory{Numbers: []float64{orNaN(l.Speed), orNaN(l.Seconds)}}
	}
	return track.Memory{}
}

// restore adds a track, and to lacking the names of the keepers that it has too little for.
func (t Tracks) restore(l trackLine, lacking []string) ([]string, error) {
	last := track.Fix{Point: geodesy.Point{Lat: l.Lat, Lon: l.Lon}, Nanos: record.NoTime}
	if l.Nanos != nil {
		last.Nanos = *l.Nanos
	}
	slot, err := t.linker.Restore(track.Saved{Key: l.Track, Last: last, Outliers: l.Outliers})
	if err != nil {
		return lacking, err
	}
	for i, keeper := range t.keepers {
		name := t.names[i]
		if _, found := l.Kept[name]; !found {
			name = keeper.Name // a result that is new to the job goes on from the first one's
		}
		if !keeper.Restore(slot, last, l.memoryOf(name)) && !slices.Contains(lacking, keeper.Name) {
			lacking = append(lacking, keeper.Name)
		}
	}
	return lacking, nil
}

func finite(x *float64) *float64 {
	if math.Abs(*x) <= math.MaxFloat64 {
		return x
	}
	return nil
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

func converted[To, From ~float64](numbers []From) []To {
	list := make([]To, len(numbers))
	for i, x := range numbers {
		list[i] = To(x)
	}
	return list
}

// number is written as a string where JSON has no number for it: "NaN", "+Inf" or "-Inf".
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if x := float64(n); finite(&x) != nil {
		return json.Marshal(x)
	}
	return json.Marshal(strconv.FormatFloat(float64(n), 'g', -1, 64))
}

func (n *number) UnmarshalJSON(text []byte) error {
	x, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*n = number(x)
	return err
}
