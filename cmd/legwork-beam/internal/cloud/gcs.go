package cloud

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"strconv"

	"cloud.google.com/go/storage"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/gcsx"
	"google.golang.org/api/iterator"
)

type google struct{ client *storage.Client }

// newGCS connects as Beam does, so that its --gcs_endpoint holds. Without credentials it can read public buckets.
func newGCS() (service, error) {
	client, err := gcsx.NewClient(context.Background(), storage.ScopeReadWrite)
	if err != nil {
		client, err = gcsx.NewUnauthenticatedClient(context.Background())
	}
	return google{client}, err
}

func (g google) handle(object place) *storage.ObjectHandle {
	return g.client.Bucket(object.bucket).Object(object.key)
}

func (g google) list(ctx context.Context, prefix place) iter.Seq2[listed, error] {
	return func(yield func(listed, error) bool) {
		objects := g.client.Bucket(prefix.bucket).Objects(ctx, &storage.Query{Prefix: prefix.key, Projection: storage.ProjectionNoACL})
		objects.PageInfo().MaxSize = 1000 // the most that the service recommends
		object, err := objects.Next()
		for ; err == nil; object, err = objects.Next() {
			if !yield(listed{object.Name, versionOf(object)}, nil) {
				return
			}
		}
		if !errors.Is(err, iterator.Done) {
			yield(listed{}, err)
		}
	}
}

func versionOf(object *storage.ObjectAttrs) version {
	return version{strconv.FormatInt(object.Generation, 10), object.Size}
}

func (g google) stat(ctx context.Context, object place) (version, error) {
	found, err := g.handle(object).Attrs(ctx)
	if err != nil {
		return version{}, gcsError(err)
	}
	return versionOf(found), nil
}

func gcsError(err error) error {
	if errors.Is(err, storage.ErrObjectNotExist) {
		return fs.ErrNotExist
	}
	return err
}

func (g google) read(ctx context.Context, object place, of version, part span) (io.ReadCloser, version, error) {
	if part == (span{}) {
		part.length = -1
	}
	// An object that is stored gzipped would otherwise come inflated, with no length and no ranges.
	body, err := g.handle(object).ReadCompressed(true).NewRangeReader(ctx, part.offset, part.length)
	if err != nil {
		return nil, version{}, gcsError(err)
	}
	got := version{strconv.FormatInt(body.Attrs.Generation, 10), body.Attrs.Size}
	switch {
	case of != version{} && got != of:
		err = errReplaced
	case got.sizeBytes < 0:
		err = errWrongLength
	default:
		return body, got, nil
	}
	_ = body.Close()
	return nil, version{}, err
}

func (g google) write(ctx context.Context, object place, content *os.File) error {
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	// Every attempt at a file writes the same, so a request may be repeated.
	upload := g.handle(object).Retryer(storage.WithPolicy(storage.RetryAlways), storage.WithMaxAttempts(mostFailures)).NewWriter(ctx)
	if _, err := io.Copy(upload, content); err != nil {
		return err
	}
	return upload.Close()
}

func (g google) remove(ctx context.Context, object place) error { return g.handle(object).Delete(ctx) }
