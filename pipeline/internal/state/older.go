package state

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Versions 1 and 2 are JSON lines: a header, the section "before", the section "after",
// and a checksum. They know only the inputs of the latest run, and not the key's columns.

// olderLine is any line of such a file.
type olderLine struct {
	Version int      `json:"version"`
	Earth   string   `json:"earth"`
	Digests []string `json:"inputs"`

	Section  string `json:"section"`
	Checksum string `json:"sha256"`

	Track    []string `json:"track"`
	Lat      float64  `json:"lat"`
	Lon      float64  `json:"lon"`
	Nanos    int64    `json:"time_ns"`
	Outliers uint8    `json:"outliers"`

	// The running values that version 1 has. What is NaN is left out.
	Metres     float64 `json:"cumulative_m"`
	LostMetres float64 `json:"cumulative_residue_m"`
	Segment    float64 `json:"segment"`
	Heading    float64 `json:"final_bearing_deg"`
	Speed      float64 `json:"speed_mps"`
	Seconds    float64 `json:"duration_s"`

	// Kept is the memory of any other keeper, from version 2.
	Kept map[string]olderMemory `json:"kept"`
}

type olderMemory struct {
	Numbers []olderNumber `json:"numbers"`
	Times   []int64       `json:"times_ns"`
	Texts   []string      `json:"texts"`
}

// olderNumber is a string where JSON has no number for it: "NaN", "+Inf" or "-Inf".
type olderNumber float64

func (n *olderNumber) UnmarshalJSON(text []byte) error {
	x, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*n = olderNumber(x)
	return err
}

// readLines reads the rest of such a file, given its first line.
func readLines(lines *bufio.Reader, text []byte, side Side) (s *State, err error) {
	s = &State{Run: Run{Number: 1}}
	wanted, section, checksum := map[Side]string{After: "after", Before: "before"}[side], "", sha256.New()
	for number := 1; err == nil; number++ {
		nan := math.NaN()
		l := olderLine{Nanos: record.NoTime, Metres: nan, Segment: nan, Heading: nan, Speed: nan, Seconds: nan}
		if section == wanted || !bytes.HasPrefix(text, []byte(`{"track"`)) { // the checksum vouches for the others
			if err := json.Unmarshal(text, &l); err != nil {
				return nil, damaged(fmt.Errorf("line %d: %w", number, err))
			}
		}
		switch {
		case number == 1:
			s.Version, s.Earth = l.Version, l.Earth
			for _, digest := range l.Digests {
				s.Taken = append(s.Taken, Input{Digest: digest, Run: s.Run.Number})
			}
			if side == Before {
				s.undo(Run{})
			}
		case l.Checksum != "":
			if _, err := lines.Peek(1); l.Checksum != hex.EncodeToString(checksum.Sum(nil)) || err == nil {
				return nil, errChecksum
			}
			return s, nil
		case l.Section != "":
			section = l.Section
		case section == wanted:
			s.add(s.recordOf(&l))
		}
		checksum.Write(text)
		text, err = lines.ReadBytes('\n')
	}
	return nil, orCutShort(err)
}

func (s *State) recordOf(l *olderLine) []byte {
	saved := track.Saved{Key: track.KeyOf(l.Track), Outliers: l.Outliers}
	saved.Last.Lat, saved.Last.Lon, saved.Last.Nanos = l.Lat, l.Lon, l.Nanos
	memories := map[string]track.Memory{
		"cumulative": {Numbers: []float64{l.Metres, l.LostMetres}}, "segment": {Numbers: []float64{l.Segment}},
		"turn": {Numbers: []float64{l.Heading}}, "acceleration": {Numbers: []float64{l.Speed, l.Seconds}},
	}
	for name, kept := range l.Kept {
		m := track.Memory{Times: kept.Times, Texts: kept.Texts}
		for _, x := range kept.Numbers {
			m.Numbers = append(m.Numbers, float64(x))
		}
		memories[name] = m
	}
	text := appendTrack(nil, saved)
	for _, name := range slices.Sorted(maps.Keys(memories)) {
		text = appendMemory(text, s.keeperNumber(name), memories[name])
	}
	return text
}
