package fileio

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/legwork-geo/legwork/io/store"
)

// compressions maps an extension to the compression that it names.
var compressions = map[string]string{".gz": "gzip", ".gzip": "gzip", ".zst": "zstd", ".zstd": "zstd"}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

// TrimCompression returns name without a last .gz or .zst, in either case.
func TrimCompression(name string) string {
	if compressions[extension(name)] == "" {
		return name
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// SamePath reports whether a and b are one regular file on disk, or would be once
// it was created. Devices and pipes, which can take two writers, never are.
func SamePath(a, b string) bool {
	ctx, disk := context.Background(), store.Disk{}
	infoA, errA := disk.Stat(ctx, a)
	infoB, errB := disk.Stat(ctx, b)
	if errA == nil || errB == nil {
		return infoA.SameFile(infoB)
	}
	return a != "" && disk.Resolve(a) == disk.Resolve(b)
}
