package shapefile

import (
	"bufio"
	"errors"
	"io"

	"github.com/legwork-geo/legwork/io/record"
)

// input is a .shp or a .dbf, read in order.
type input struct {
	name   string
	stream *bufio.Reader
	offset int64
	taken  []byte
}

func newInput(name string, r io.Reader) *input {
	return &input{name: name, stream: bufio.NewReaderSize(r, 64<<10)}
}

// take returns the next bytes, which are valid until the next call. Its memory grows
// only as they come, so a length that the file cannot hold costs none.
func (in *input) take(length int) ([]byte, error) {
	for in.taken = in.taken[:0]; len(in.taken) < length; {
		more, err := in.stream.Peek(min(length-len(in.taken), in.stream.Size()))
		in.taken, in.offset = append(in.taken, more...), in.offset+int64(len(more))
		if err == io.EOF {
			return nil, in.fail(errors.New("the file is cut short"))
		} else if err != nil {
			return nil, err
		}
		_, _ = in.stream.Discard(len(more)) // they are in the buffer
	}
	return in.taken, nil
}

// fail returns an error at the place that has been reached.
func (in *input) fail(reason error) *record.Error {
	return &record.Error{Problem: record.BadSyntax, File: in.name, Byte: in.offset, Reason: reason.Error()}
}
