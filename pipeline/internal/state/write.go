package state

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Next is the run that has gone on from a state.
type Next struct {
	Key     *Key
	Outputs []string

	// Inputs are those that it took. Copies are inputs of earlier runs that it has met under other stamps.
	Inputs, Copies []Input

	// Expiry is how far from the present a track may be and not be forgotten, or 0.
	Expiry time.Duration
}

// Write writes the state as the run leaves it, and returns how many tracks it forgot.
func (t *Tracks) Write(w io.Writer, next Next) (expired int64, err error) {
	before := t.saved.Run
	latest := Run{Number: before.Number + 1, Key: cmp.Or(next.Key, before.Key), Outputs: next.Outputs, MedianNanos: before.MedianNanos}
	isExpired := func(int64) bool { return false }
	if times := t.linker.LastTimes(); len(times) > 0 {
		slices.Sort(times)
		if latest.MedianNanos = &times[len(times)/2]; next.Expiry > 0 && before.MedianNanos != nil {
			isExpired = farFromBoth(*latest.MedianNanos, *before.MedianNanos, next.Expiry)
		}
	}
	out := &blockWriter{w: w}
	out.writeHead(header{formatName, latestVersion, t.saved.Earth, latest, before, 0, t.saved.keepers}, t.taken(next, latest.Number))

	// A track that is new and far from the present is forgotten at once, and so has no entry.
	put := func(after []byte, lastNanos int64, old []byte) {
		if isExpired(lastNanos) {
			after, expired = nil, expired+1
		}
		if len(after)+len(old) > 0 {
			out.writeEntry(after, old)
		}
	}
	copied, record := 0, []byte(nil) // of the saved tracks
	copyUntil := func(end int) {
		for ; copied < min(end, t.saved.count); copied++ {
			old := t.saved.records.At(int32(copied))
			put(old, t.saved.Track(copied).Last.Nanos, old)
		}
	}
	for slot, saved := range t.linker.Changed() {
		var old []byte
		if copyUntil(int(slot) - 1); copied < t.saved.count {
			old, copied = t.saved.records.At(int32(copied)), copied+1
		}
		record = t.appendRecord(record[:0], slot, saved)
		put(record, saved.Last.Nanos, old)
	}
	copyUntil(t.saved.count)
	out.writeEntry(nil, nil)
	return expired, out.endBlock()
}

// farFromBoth takes two runs' word for what the present is, so that one with a wrong clock wipes nothing.
func farFromBoth(nowNanos, lastRunNanos int64, expiry time.Duration) func(nanos int64) bool {
	return func(nanos int64) bool {
		return math.Abs(track.Seconds(nanos, nowNanos)) > expiry.Seconds() && math.Abs(track.Seconds(nanos, lastRunNanos)) > expiry.Seconds()
	}
}

func (t *Tracks) taken(next Next, run int64) []Input {
	type file struct{ digest, name string }
	restamped := map[file]bool{}
	for _, in := range next.Copies {
		restamped[file{in.Digest, in.Name}] = true
	}
	taken := slices.DeleteFunc(slices.Clone(t.saved.Taken), func(in Input) bool { return restamped[file{in.Digest, in.Name}] })
	taken = append(taken, next.Copies...)
	for _, in := range next.Inputs {
		in.Run = run
		taken = append(taken, in)
	}
	return taken
}

// blockWriter gathers entries into blocks. After an error it writes no more.
type blockWriter struct {
	w        io.Writer
	block    []byte // after room for its length
	checksum uint32
	err      error
}

const lengthBytes = 4

func (b *blockWriter) writeHead(h header, taken []Input) {
	var text bytes.Buffer
	lines := json.NewEncoder(&text)
	h.Taken = len(taken)
	b.err = lines.Encode(h)
	for _, in := range taken {
		b.err = cmp.Or(b.err, lines.Encode(in))
	}
	b.write(text.Bytes())
	b.block = make([]byte, lengthBytes)
}

func (b *blockWriter) writeEntry(after, before []byte) {
	const blockBytes = 256 << 10
	if len(b.block) >= blockBytes {
		_ = b.endBlock() // the last call returns the error
	}
	switch b.block = appendBytes(b.block, after); {
	case bytes.Equal(after, before):
		b.block = append(b.block, unchanged)
	case len(before) == 0:
		b.block = append(b.block, added)
	default:
		b.block = appendBytes(append(b.block, changed), before)
	}
}

func (b *blockWriter) endBlock() error {
	binary.LittleEndian.PutUint32(b.block, uint32(len(b.block)-lengthBytes))
	b.checksum = crc32.Update(b.checksum, castagnoli, b.block)
	if b.block = binary.LittleEndian.AppendUint32(b.block, b.checksum); b.err == nil {
		_, b.err = b.w.Write(b.block)
	}
	b.block = b.block[:lengthBytes]
	return b.err
}

func (b *blockWriter) write(text []byte) {
	if b.checksum = crc32.Update(b.checksum, castagnoli, text); b.err == nil {
		_, b.err = b.w.Write(text)
	}
}
