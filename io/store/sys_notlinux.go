//go:build !linux

package store

import (
	"errors"
	"io/fs"
	"os"
)

func createUnnamed(string, fs.FileMode) *os.File { return nil }

func keepAttributes(*os.File, string) {}

func linkUnnamed(*os.File, string) error { return errors.ErrUnsupported }
