//go:build !linux

package fileio

import (
	"context"
	"io"
)

func pollingReader(context.Context, systemFile) io.Reader { return nil }
