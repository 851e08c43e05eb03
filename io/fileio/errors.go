// Package fileio opens the files of a store as plain UTF-8 text, whatever their compression
// and encoding, and replaces outputs whole or not at all.
//
// It knows no data format beyond recognising the binary ones that it refuses.
// Its errors name the file as the user gave it.
package fileio

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

var (
	// ErrTruncated means that a compressed or streamed input ends too soon. It
	// does not match [io.ErrUnexpectedEOF], which callers of [io.ReadFull] take
	// for an ordinary end.
	ErrTruncated = errors.New("is cut short")
	// ErrDamaged means that compressed data cannot be expanded.
	ErrDamaged = errors.New("is damaged")
	// ErrUnknownEncoding means that [Options.Encoding] names no encoding.
	ErrUnknownEncoding = errors.New("unknown text encoding")
	// ErrZipStream means that a zip came as a stream. See [Sniff] and [Spool].
	ErrZipStream = errors.New("is a zip, which can be read only from a file")
	// ErrOutputCompression means that an output's name asks for a compression
	// that cannot be written.
	ErrOutputCompression = errors.New("only .gz and .zst compression can be written")
)

// RefusedError reports a file or a directory that cannot be read for what it is.
// Its message has the command that converts a known format of positions.
type RefusedError struct {
	Name string
	Kind string // with its article, such as "an Excel workbook"
}

func (e *RefusedError) Error() string { return e.Name + ": is " + e.Kind + whyRefused(e.Kind) }

// EncodingError reports bytes that are not UTF-8 in text that was declared, or
// had already proved, to be UTF-8.
type EncodingError struct {
	Name   string
	Offset int64 // from 0, in the decompressed bytes
	Line   int64 // from 1, by line feeds; 0 if none came before
	Byte   byte
}

func (e *EncodingError) Error() string {
	place := e.Name
	if e.Line > 0 {
		place = fmt.Sprintf("%s:%d", e.Name, e.Line)
	}
	return fmt.Sprintf("%s: byte 0x%02X at offset %d is not UTF-8, which the text before it is", place, e.Byte, e.Offset)
}

// pathError puts the user's path on an error in place of any other.
func pathError(op, path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}
