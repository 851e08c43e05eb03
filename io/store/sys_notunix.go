//go:build !unix

package store

import (
	"context"
	"errors"
	"io/fs"
	"os"
)

func openFile(_ context.Context, path string, flag int) (*os.File, error) {
	return os.OpenFile(path, flag, 0)
}

func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }

func keepOwner(*os.File, fs.FileInfo) {}
