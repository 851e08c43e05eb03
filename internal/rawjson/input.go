package rawjson

import "io"

// Input is a stream into which bytes can be put back.
type Input struct {
	Stream io.Reader
	err    error // why the stream has stopped

	Held  []byte // Held[next:] comes before the stream; it is only read
	next  int
	spare []byte // the memory for putBack
}

// Fill appends to text until it has size bytes. If it cannot, it returns why:
// io.EOF, or the stream's error as it came.
func (in *Input) Fill(text []byte, size int) ([]byte, error) {
	if size > cap(text) { // unlike slices.Grow, this leaves untouched what the stream may not fill
		text = append(make([]byte, 0, size), text...)
	}
	n := copy(text[len(text):size], in.Held[in.next:])
	text, in.next = text[:len(text)+n], in.next+n
	for len(text) < size {
		if in.err != nil {
			return text, in.err
		}
		n, in.err = in.Stream.Read(text[len(text):size])
		text = text[:len(text)+n]
	}
	return text, nil
}

// putBack returns the last bytes that were filled.
func (in *Input) putBack(rest []byte) {
	if in.next < len(in.Held) {
		in.next -= len(rest)
		return
	}
	in.spare = append(in.spare[:0], rest...)
	in.Held, in.next = in.spare, 0
}

// Doubled returns the next size to try for text that does not fit. Doubling
// keeps the time for scanning it again and again linear.
func Doubled(size int) int { return min(2*size, MaxBytes+1) }

// IsEnd reports whether a stream stopped because it was complete. An error that
// only wraps io.EOF tells of a failure.
func IsEnd(stop error) bool { return stop == io.EOF } //nolint:errorlint // see above
