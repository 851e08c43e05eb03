package cloud

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/legwork-geo/legwork/io/store"
)

// mostFailures is how many requests in a row may give nothing before a read fails.
const mostFailures = 3

// Object reads one version of an object. A transfer that breaks off is taken up
// where it stopped, and it is an error if the object has been replaced by then.
type Object struct {
	transfer

	// The reading by range. A zip's member is read so, a little at a time from start to end.
	lock    sync.Mutex
	nextAt  int64    // where the last range ended
	streak  int      // how many ranges in a row have each begun where the one before ended
	onwards transfer // to the end of the object, once the streak is long
}

func open(ctx context.Context, url string) (store.File, error) {
	s, at, err := locate(url)
	t := transfer{ctx: ctx, url: url, service: s, object: at}
	if err == nil {
		t.body, t.version, err = s.read(ctx, at, version{}, span{})
	}
	if err != nil {
		return nil, failure("open", url, err)
	}
	t.left = span{0, t.version.sizeBytes}
	return &Object{transfer: t}, nil
}

// Info implements store.File.
func (o *Object) Info() store.Info { return o.version.infoOf(o.url) }

// ReadAt implements io.ReaderAt. Each call is a request of its own, until the calls prove to run on from each other.
func (o *Object) ReadAt(p []byte, offset int64) (int, error) {
	const longStreak = 4
	o.lock.Lock()
	defer o.lock.Unlock()
	if o.streak++; offset != o.nextAt {
		o.streak = 0
	}
	rest := max(o.version.sizeBytes-offset, 0)
	wanted := min(int64(len(p)), rest)
	if o.streak <= longStreak {
		_ = o.onwards.Close()
		o.onwards = transfer{ctx: o.ctx, url: o.url, service: o.service, object: o.object, version: o.version, left: span{offset, wanted}}
	}
	if o.streak == longStreak {
		o.onwards.left.length = rest
	}
	n, err := io.ReadFull(&o.onwards, p[:wanted])
	if o.nextAt = offset + int64(n); err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

// Close implements io.Closer.
func (o *Object) Close() error { return errors.Join(o.transfer.Close(), o.onwards.Close()) }

// transfer is the reading of a span.
type transfer struct {
	ctx     context.Context
	url     string
	service service
	object  place
	version version

	left span
	body io.ReadCloser // nil between requests
}

// Read implements io.Reader.
func (t *transfer) Read(p []byte) (n int, err error) {
	if t.left.length == 0 && t.body == nil {
		return 0, io.EOF
	}
	for range mostFailures {
		if t.body == nil {
			if t.body, _, err = t.service.read(t.ctx, t.object, t.version, t.left); err != nil {
				break // the stores' clients have tried again already
			}
		}
		n, err = t.body.Read(p)
		t.left = span{t.left.offset + int64(n), t.left.length - int64(n)}
		if err == nil || errors.Is(err, io.EOF) && t.left.length == 0 {
			return n, err
		}
		_ = t.Close()
		if t.left.length <= 0 {
			break // all has come, and it fails its checksum
		} else if n > 0 {
			return n, nil
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the transfer broke off") // and not the object
	}
	return 0, failure("read", t.url, fmt.Errorf("at byte %d of %d: %w", t.left.offset, t.version.sizeBytes, err))
}

// Close implements io.Closer.
func (t *transfer) Close() error {
	if t.body == nil {
		return nil
	}
	body := t.body
	t.body = nil
	return body.Close()
}
