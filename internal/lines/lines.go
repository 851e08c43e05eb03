// Package lines reads the lines of a log that may hold noise, in constant memory.
package lines

import (
	"bytes"
	"io"
)

// longestBytes is far more than any record. A longer line comes in pieces.
const longestBytes = 64 << 10

// Reader gives lines that end in LF or CRLF, or else in CR if the start of the input has no LF.
type Reader struct {
	// Number is that of the latest line, from 1.
	Number int64

	stream     io.Reader
	err        error // why the stream has stopped
	buffer     [longestBytes]byte
	rest       []byte // of buffer
	terminator byte
	isMidLine  bool
}

// NewReader returns a reader of the lines of r.
func NewReader(r io.Reader) *Reader {
	l := &Reader{stream: r, terminator: '\n'}
	if l.refill(); bytes.IndexByte(l.rest, '\n') < 0 && bytes.IndexByte(l.rest, '\r') >= 0 {
		l.terminator = '\r'
	}
	return l
}

// Next returns a line without its end, which is valid until the next call. After the last it returns io.EOF.
func (l *Reader) Next() (line []byte, err error) {
	end := bytes.IndexByte(l.rest, l.terminator)
	if end < 0 {
		l.refill()
		end = bytes.IndexByte(l.rest, l.terminator)
	}
	if !l.isMidLine {
		l.Number++
	}
	switch l.isMidLine = end < 0; {
	case end >= 0:
		line, l.rest = l.rest[:end], l.rest[end+1:]
	case l.err == nil || l.err == io.EOF && len(l.rest) > 0: //nolint:errorlint // one that wraps it is a failure
		line, l.rest = l.rest, nil
	default:
		return nil, l.err
	}
	for len(line) > 0 && line[len(line)-1] == '\r' {
		line = line[:len(line)-1]
	}
	return line, nil
}

// NextBlock is Next for as many whole lines as are at hand, with their ends. It does not count them.
func (l *Reader) NextBlock() ([]byte, error) {
	l.refill()
	end := bytes.LastIndexByte(l.rest, l.terminator) + 1
	if end == 0 {
		return l.Next()
	}
	block := l.rest[:end]
	l.rest = l.rest[end:]
	return block, nil
}

// refill fills all of the buffer, so that nothing depends on the sizes of a pipe's reads.
func (l *Reader) refill() {
	size := copy(l.buffer[:], l.rest)
	for size < len(l.buffer) && l.err == nil {
		var more int
		more, l.err = l.stream.Read(l.buffer[size:])
		size += more
	}
	l.rest = l.buffer[:size]
}
