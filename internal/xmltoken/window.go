package xmltoken

import (
	"errors"
	"io"
	"slices"
)

const (
	readBytes  = 32 << 10
	aheadBytes = 4 << 10
)

var errTooLong = errors.New("too long to hold")

// window feeds the XML decoder, and holds on to the text since a mark. That
// gives each point its original text, and bounds what the decoder can gather.
type window struct {
	stream io.Reader
	err    error // why the stream has stopped
	gave   error // what the decoder was told in place of a byte

	text  []byte
	start int64 // the offset of text in the stream
	next  int   // in text
	mark  int64 // an offset; what is before it may go

	masked []byte // the bytes for which the decoder has got a mask, in order
}

// ReadByte keeps the decoder from reading ahead into a buffer of its own.
func (w *window) ReadByte() (byte, error) {
	for w.next == len(w.text) {
		if w.gave = w.refill(); w.gave != nil {
			return 0, w.gave
		}
	}
	c := w.text[w.next]
	if w.next++; isMasked[c] {
		w.masked = append(w.masked, c)
		return mask, nil
	}
	return c, nil
}

// Read makes the window an io.Reader, which the decoder asks for but does not use.
func (w *window) Read(p []byte) (n int, err error) {
	for ; n < len(p); n++ {
		if p[n], err = w.ReadByte(); err != nil {
			break
		}
	}
	return n, err
}

func (w *window) refill() error {
	if w.err != nil {
		return w.err
	}
	if gone := int(w.mark - w.start); gone > 0 {
		w.text, w.start, w.next = w.text[:copy(w.text, w.text[gone:])], w.mark, w.next-gone
	}
	held := len(w.text)
	if held >= maxHeldBytes {
		return errTooLong
	}
	var n int
	size := min(max(held+readBytes/2, readBytes), maxHeldBytes)
	w.text = slices.Grow(w.text, size-held)
	n, w.err = w.stream.Read(w.text[held:size])
	w.text = w.text[:held+n]
	return nil
}

// ahead returns the text that the decoder has yet to get. If the stream has failed, it learns of that in its turn.
func (w *window) ahead() []byte {
	for len(w.text)-w.next < aheadBytes && w.refill() == nil {
		continue
	}
	return w.text[w.next:]
}

// sinceMark returns the text from the mark to an offset that has been read.
func (w *window) sinceMark(end int64) []byte { return w.text[w.mark-w.start : end-w.start] }
