package parquet

import (
	"errors"
	"fmt"
	"io"

	"github.com/legwork-geo/legwork/io/record"
)

// What is wrong with a file is a *record.Error, which the caller gives its name and row.

func damaged(format string, args ...any) *record.Error {
	return &record.Error{Problem: record.BadSyntax, Reason: "the Parquet file is damaged: " + fmt.Sprintf(format, args...)}
}

func overLimit(format string, args ...any) *record.Error {
	return &record.Error{Problem: record.OverLimit, Reason: fmt.Sprintf(format, args...)}
}

func unread(what string) *record.Error {
	return &record.Error{Problem: record.BadSyntax, Reason: "the Parquet file " + what + ", which Legwork does not read"}
}

// inColumn names the column of an error of the file, and returns any other as it is.
func inColumn(leaf *Node, err error) error {
	if fault, ok := errors.AsType[*record.Error](err); ok {
		named := *fault
		named.Column = leaf.Path()
		return &named
	}
	return err
}

// appendAt appends a range of a file, whose length must have been checked.
func appendAt(dst []byte, file io.ReaderAt, offset int64, length int) ([]byte, error) {
	start := len(dst)
	dst = record.Resize(dst, start+length)
	switch n, err := file.ReadAt(dst[start:], offset); {
	case n == length:
		return dst, nil
	case errors.Is(err, io.EOF):
		return dst[:start], damaged("it ends too soon")
	default:
		return dst[:start], err
	}
}
