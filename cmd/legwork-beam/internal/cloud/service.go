// Package cloud is the store that reaches objects in Amazon S3 and Google Cloud Storage by their URLs.
//
// All that follows the bucket in a URL is the key, letter for letter, as the
// stores' own commands have it. Beam's file systems unescape it, list by too long
// a prefix, and cannot read a part of an object.
package cloud

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"sync"

	"github.com/legwork-geo/legwork/io/store"
)

// ErrUnknownScheme is the error for a URL of no store.
var ErrUnknownScheme = errors.New("no file system can reach it")

var (
	errReplaced    = errors.New("it was replaced while it was read")
	errWrongLength = errors.New("the store gave no length, or not the one asked for")
)

// service is one kind of store.
type service interface {
	// list yields the objects whose keys start with that of prefix.
	list(ctx context.Context, prefix place) iter.Seq2[listed, error]

	// stat returns an error that matches fs.ErrNotExist if there is no such object, as read does.
	stat(ctx context.Context, object place) (version, error)

	// read starts on a part of an object. It fails if that is not of the given version, unless that is zero.
	read(ctx context.Context, object place, of version, part span) (io.ReadCloser, version, error)

	// write shows the object only once it is whole.
	write(ctx context.Context, object place, content *os.File) error

	remove(ctx context.Context, object place) error
}

type place struct{ bucket, key string }

// version is the content that an object has at one time.
type version struct {
	tag       string
	sizeBytes int64
}

func (v version) infoOf(url string) store.Info {
	return store.Info{Name: url, Kind: store.Regular, SizeBytes: v.sizeBytes, Version: v.tag}
}

type listed struct {
	key string
	version
}

// span is some bytes of an object. The zero value is all of them.
type span struct{ offset, length int64 }

// services keeps each for the life of the process, since a new one means new credentials and connections.
var services = map[string]func() (service, error){
	"s3": sync.OnceValues(newS3),
	"gs": sync.OnceValues(newGCS),
}

// Check returns an error if no store could be asked for a URL.
func Check(url string) error {
	_, _, err := locate(url)
	return err
}

func locate(url string) (service, place, error) {
	scheme, rest, _ := strings.Cut(url, "://")
	connect, known := services[scheme]
	if !known {
		return nil, place{}, ErrUnknownScheme
	}
	bucket, key, _ := strings.Cut(rest, "/")
	if bucket == "" || fixedStart(bucket) != bucket {
		return nil, place{}, errors.New("it must name one bucket")
	}
	s, err := connect()
	return s, place{bucket, key}, err
}

func failure(op, url string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: op, Path: url, Err: err}
}
